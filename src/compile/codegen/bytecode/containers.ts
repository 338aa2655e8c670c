// Interfaces, maps, ranges, and the common built-in functions of slices.
import { at, isOneOf, typeIdOf } from "../../frontend/inspect.ts";
import { type Instruction, type InstructionOf, referenceKinds } from "../../frontend/ir.ts";
import { wordsOf } from "../emitter.ts";
import type { Assembler } from "./assembler.ts";
import { after, inIO, inView } from "./bytecode.ts";
import { assembleOutlined } from "./outlining.ts";

export function assembleBox(a: Assembler, instruction: InstructionOf<"box">): void {
  a.emit("Box", a.result(instruction), a.argument(instruction, 0), instruction.type);
}

export function assembleAssert(a: Assembler, instruction: InstructionOf<"assert">): void {
  const operand = at(instruction.args, 0);
  const [boxed, wanted, to] = [a.place(operand), a.type(instruction.type), instruction.to ?? 0];
  if (instruction.commaOk) a.clear(to);
  const holds = instruction.commaOk ? a.part(to, 1) : a.temporary();
  if (wanted.kind === "interface") a.emit("Implements", holds, boxed, instruction.type);
  else a.emit("Equal", holds, boxed, a.number(instruction.type));
  const unbox = (): void => {
    if (wanted.kind === "interface") {
      a.move(a.place(to), boxed, wanted.size);
    } else if (isOneOf(wanted, referenceKinds)) {
      a.move(a.place(to), after(boxed, 8), wanted.size);
    } else {
      a.emit("View", after(boxed, 8));
      a.get(a.place(to), inView(0), wanted.size);
    }
  };
  if (instruction.commaOk) {
    a.unless(holds, false, unbox);
    return;
  }
  const site = a.plainSite(instruction);
  a.unless(holds, true, () => a.emit("AssertionFault", boxed, typeIdOf(a.func, operand), instruction.type, site));
  unbox();
}

export function assembleMapAccess(a: Assembler, instruction: InstructionOf<"lookup" | "mapSet">): void {
  const [map, key, to] = [at(instruction.args, 0), at(instruction.args, 1), instruction.to ?? 0];
  const [{ size }, offset] = [a.type(a.typeOf(map).elem), 8 * wordsOf(a.typeOf(key).size)];
  a.reserve(offset + size);
  a.repeatable(instruction, (site) => {
    a.pass(inIO(0), instruction.op === "lookup" ? [key] : [key, at(instruction.args, 2)]);
    if (instruction.op === "mapSet") a.emit("MapSet", a.place(map), offset, site);
    else
      a.emit(
        "MapGet",
        instruction.commaOk ? a.part(to, 1) : a.temporary(),
        a.place(map),
        typeIdOf(a.func, map),
        offset,
        site,
      );
  });
  if (instruction.op === "lookup") a.get(a.place(to), inIO(offset), size);
}

/** The result is (ok, key, value), where a part that is not used has no size. */
export function assembleNext(a: Assembler, instruction: Instruction): void {
  const [iterator, to] = [at(instruction.args, 0), instruction.to ?? 0];
  const isUsed = (index: number): boolean => a.type(at(a.typeOf(to).fields ?? [], index).type).size > 0;
  if (a.type(at(a.typeOf(iterator).fields ?? [], 0).type).kind === "string") {
    a.emit(
      "NextRune",
      ...[0, 1, 2].map((index) => (isUsed(index) ? a.part(to, index) : a.temporary())),
      a.place(iterator),
    );
    return;
  }
  a.repeatable(instruction, (site) => {
    a.clear(to);
    a.emit("MapNext", ...[0, 1, 2].map((index) => (isUsed(index) ? a.part(to, index) : -1)), a.place(iterator), site);
  });
}

export function assembleBuiltin(a: Assembler, instruction: InstructionOf<"builtin">): void {
  const [{ name }, [first]] = [instruction, instruction.args];
  const type = first === undefined || first === null ? undefined : a.typeOf(first);
  if ((name === "len" || name === "cap") && type && isOneOf(type, ["string", "slice"])) {
    a.move(a.result(instruction), after(a.argument(instruction, 0), name === "len" ? 8 : 16), 8);
  } else if (name === "append" && type) {
    const grown = a.tables.addClass({ form: "value", types: [type.elem ?? 0] });
    const operands = [a.result(instruction), a.argument(instruction, 0), a.argument(instruction, 1)];
    a.repeatable(instruction, (site) => a.emit("Append", ...operands, grown, a.number(a.type(type.elem).size), site));
  } else {
    assembleOutlined(a, instruction);
  }
}
