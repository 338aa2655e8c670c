// A send or a receive is a select with one case. Its operands are a record: a word for the outcome, then each case's
// channel and value.
import { at } from "../frontend/inspect.ts";
import { type InstructionOf, intType, pointerType, type SelectCase } from "../frontend/ir.ts";
import { type Emitter, wordsOf } from "./emitter.ts";
import type { Case, Site } from "./tables.ts";
import type { Writer } from "./writer.ts";

export type ChannelOperation = InstructionOf<"send" | "receive" | "select">;

function casesOf(instruction: ChannelOperation): SelectCase[] {
  if (instruction.op === "select") return instruction.cases ?? [];
  return [
    { send: instruction.op === "send", subject: instruction.subject ?? "a channel", line: instruction.line ?? 0 },
  ];
}

export interface Selection {
  cases: Case[];
  site: Site;
  /** The result has the chosen case, or else only a flag, besides the values. */
  isTuple: boolean;
  isRead: boolean;
  /** The cases whose values are read, each with its part of the result. */
  received: [number, Case][];
}

export function selectionOf(w: Emitter, instruction: ChannelOperation): Selection {
  const { to } = instruction;
  const uses = to === undefined ? [] : w.readersOf(to);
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
  return {
    cases,
    site: { class: record, cases, default: instruction.op === "select" && !instruction.blocking },
    isTuple,
    isRead: uses.length > 0,
    received: received.filter(([, { used, elem }]) => used && w.type(elem).size > 0),
  };
}

export function writeChannelOperation(w: Writer, instruction: ChannelOperation): void {
  const { to } = instruction;
  const { cases, site: described, isTuple, isRead, received } = selectionOf(w, instruction);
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
  const site = w.resumable(instruction, start, described);
  w.line(`at = m.Selected(${site})`);
  if (to === undefined || !isRead) return;
  if (instruction.op === "select") w.line(`${w.part(to, 0)} = int(*(*int32)(at))`);
  if (isTuple) w.line(`${w.part(to, 1)} = *(*bool)(unsafe.Add(at, 4))`);
  for (const [index, { elem, offset: place }] of received) {
    w.line(`${isTuple ? w.part(to, index) : w.register(to)} = ${w.place(w.type(elem), "at", place + 8)}`);
  }
}
