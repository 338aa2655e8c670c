// Marks the user's concurrent operations as they are reached, so that a report can name those that no entry came to.
import type { Instruction } from "../frontend/ir.ts";
import type { Emitter } from "./emitter.ts";

/** A callee is known here by its name alone. src/findings/unreached.ts asks about some of these calls, and no others. */
const atomicName = /(?:^|\.)(?:Add|And|CompareAndSwap|Load|Or|Store|Swap)/;

function isConcurrent({ op, callee }: Instruction): boolean {
  if (op === "go" || op === "send" || op === "receive" || op === "select") return true;
  return callee !== undefined && (callee.role !== undefined || callee.name === "Go" || atomicName.test(callee.name));
}

/** The sites to mark before an instruction. */
export function sitesReached({ program, tables, id }: Emitter, instruction: Instruction): number[] {
  const { file = 0, line = 0 } = instruction;
  const { own, path = "" } = program.files[file] ?? {};
  if (!own || path.endsWith("_test.go") || !isConcurrent(instruction)) return [];
  const cases = instruction.op === "select" ? (instruction.cases ?? []) : [];
  const lines = new Set([line, ...cases.map((written) => written.line)]);
  return [...lines].map((each) => tables.plainSite({ file, line: each, function: id }));
}
