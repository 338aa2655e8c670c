// A send or a receive is a select with one case. Its operands are a record: a word for the outcome, then each case's
// channel and value.
import { at, registersRead } from "../frontend/inspect.ts";
import { type Instruction, type InstructionOf, intType, pointerType, type SelectCase } from "../frontend/ir.ts";
import type { Case } from "./tables.ts";
import { type Writer, wordsOf } from "./writer.ts";

type ChannelOperation = InstructionOf<"send" | "receive" | "select">;

function casesOf(instruction: ChannelOperation): SelectCase[] {
  if (instruction.op === "select") return instruction.cases ?? [];
  return [
    { send: instruction.op === "send", subject: instruction.subject ?? "a channel", line: instruction.line ?? 0 },
  ];
}

export function writeChannelOperation(w: Writer, instruction: ChannelOperation, all: Instruction[]): void {
  const { to } = instruction;
  const uses = all.filter((other) => to !== undefined && registersRead(other).includes(to));
  const isTuple = instruction.op === "select" || (instruction.op === "receive" && instruction.commaOk === true);
  const fields = isTuple && to !== undefined ? (w.typeOf(to).fields ?? []) : [];
  const isUsed = (part: number): boolean =>
    uses.some((use) => !isTuple || use.op !== "field" || use.offset === fields[part]?.offset);

  let offset = 8;
  let part = instruction.op === "select" ? 2 : 0;
  const received: [number, Case][] = [];
  const cases = casesOf(instruction).map((written, index): Case => {
    const { elem = 0 } = w.typeOf(at(instruction.args, 2 * index));
    const described = { ...written, used: !written.send && isUsed(part), offset, elem };
    if (!written.send) received.push([part++, described]);
    offset += 8 + 8 * wordsOf(w.type(elem).size);
    return described;
  });
  const record = w.tables.addClass({
    form: "record",
    types: [intType, ...cases.flatMap(({ elem }) => [pointerType, elem])],
  });

  const start = (site: number): void => {
    w.line(`at = m.Operands(${site})`);
    cases.forEach(({ send, offset: place }, index) => {
      const operands = [2 * index, ...(send ? [2 * index + 1] : [])].map((position) =>
        w.typed(at(instruction.args, position)),
      );
      w.pass(operands, "at", place);
    });
    w.line(`m.Select(${site})`);
  };
  const site = w.resumable(instruction, start, {
    class: record,
    cases,
    default: instruction.op === "select" && !instruction.blocking,
  });
  w.line(`at = m.Selected(${site})`);
  if (to === undefined || uses.length === 0) return;
  if (instruction.op === "select") w.line(`${w.part(to, 0)} = int(*(*int32)(at))`);
  if (isTuple) w.line(`${w.part(to, 1)} = *(*bool)(unsafe.Add(at, 4))`);
  for (const [index, { elem, offset: place, used }] of received) {
    if (used && w.type(elem).size > 0)
      w.line(`${isTuple ? w.part(to, index) : w.register(to)} = ${w.place(w.type(elem), "at", place + 8)}`);
  }
}
