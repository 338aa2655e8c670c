// Marks the user's concurrent operations as they are reached, so that a report can name those that no entry came to.
import type { Instruction } from "../frontend/ir.ts";
import type { Writer } from "./writer.ts";

/** A callee is known here by its name alone. src/findings/unreached.ts asks about some of these calls, and no others. */
const atomicName = /^(?:Add|And|CompareAndSwap|Load|Or|Store|Swap)/;

function isConcurrent({ op, callee }: Instruction): boolean {
  if (op === "go" || op === "send" || op === "receive" || op === "select") return true;
  return callee !== undefined && (callee.role !== undefined || callee.name === "Go" || atomicName.test(callee.name));
}

export function writeReach(w: Writer, instruction: Instruction): void {
  const { file = 0, line = 0 } = instruction;
  const { own, path = "" } = w.program.files[file] ?? {};
  if (!own || path.endsWith("_test.go") || !isConcurrent(instruction)) return;
  const cases = instruction.op === "select" ? (instruction.cases ?? []) : [];
  for (const each of new Set([line, ...cases.map((written) => written.line)]))
    w.line(`m.Reach(${w.tables.plainSite({ file, line: each, function: w.id })})`);
}
