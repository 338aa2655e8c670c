// Maps, and ranges over maps and strings. Keys and values go through the machine's IO buffer.
import { at, typeIdOf } from "../frontend/inspect.ts";
import type { Instruction, InstructionOf, Register } from "../frontend/ir.ts";
import { wordsOf } from "./emitter.ts";
import type { Writer } from "./writer.ts";

const partAddress = (w: Writer, tuple: Register, index: number): string =>
  `unsafe.Add(${w.addressOf(tuple)}, ${at(w.typeOf(tuple).fields ?? [], index).offset})`;

export function writeLookup(w: Writer, instruction: InstructionOf<"lookup">): void {
  const [map, key, to] = [at(instruction.args, 0), at(instruction.args, 1), instruction.to ?? 0];
  const elem = w.type(w.typeOf(map).elem);
  const offset = 8 * wordsOf(w.typeOf(key).size);
  w.reserve(offset + elem.size);
  w.repeatable(instruction, (site) => {
    w.pass([w.typed(key)]);
    const get = `m.MapGet(${w.value(map)}, ${typeIdOf(w.func, map)}, io, unsafe.Add(io, ${offset}), ${site})`;
    w.line(instruction.commaOk ? `${w.part(to, 1)} = ${get}` : get);
  });
  w.line(`${instruction.commaOk ? w.part(to, 0) : w.register(to)} = ${w.place(elem, "io", offset)}`);
}

export function writeMapSet(w: Writer, instruction: Instruction): void {
  w.repeatable(instruction, (site) => {
    const [, offset] = w.pass([w.typed(at(instruction.args, 1)), w.typed(at(instruction.args, 2))]);
    w.line(`m.MapSet(${w.value(at(instruction.args, 0))}, io, unsafe.Add(io, ${offset}), ${site})`);
  });
}

export function writeRange(w: Writer, instruction: Instruction): void {
  const [over, iterator] = [at(instruction.args, 0), w.addressOf(instruction.to ?? 0)];
  if (w.typeOf(over).kind === "string") {
    w.line(`*(*StringIterator)(${iterator}) = StringIterator{S: ${w.value(over)}}`);
  } else {
    w.repeatable(instruction, (site) => {
      w.line(`*(*MapIterator)(${iterator}) = m.MapRange(${w.value(over)}, ${instruction.unwatched ? 0 : site})`);
    });
  }
}

/** The result is (ok, key, value), where a part that is not used has no size. */
export function writeNext(w: Writer, instruction: Instruction): void {
  const [iterator, to] = [Number(instruction.args[0]), instruction.to ?? 0];
  const isUsed = (index: number): boolean => w.type(at(w.typeOf(to).fields ?? [], index).type).size > 0;
  if (w.type(at(w.typeOf(iterator).fields ?? [], 0).type).kind === "string") {
    const targets = [0, 1, 2].map((index) => (isUsed(index) ? w.part(to, index) : "_"));
    w.line(`${targets.join(", ")} = m.NextRune((*StringIterator)(${w.addressOf(iterator)}))`);
    return;
  }
  const [key, value] = [1, 2].map((index) => (isUsed(index) ? partAddress(w, to, index) : "nil"));
  w.repeatable(instruction, (site) => {
    w.line(`clear(${w.register(to)}[:])`);
    w.line(`${w.part(to, 0)} = m.MapNext((*MapIterator)(${w.addressOf(iterator)}), ${key}, ${value}, ${site})`);
  });
}
