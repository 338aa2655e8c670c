// Removes instructions whose result is not used and that can neither panic nor be seen.
import { functionsOf, instructionsOf, operandsOf, rewrite } from "../frontend/inspect.ts";
import type { Instruction, Program, Register } from "../frontend/ir.ts";

const harmless = ["alloc", "copy", "field", "box", "closure", "phi", "makeMap", "unary"];

const isHarmless = (instruction: Instruction): boolean =>
  harmless.includes(instruction.op) || (instruction.op === "binary" && ["+", "-", "*", "<"].includes(instruction.name));

export function removeDeadCode(program: Program): void {
  for (const [, func] of functionsOf(program)) {
    const definitions = new Map<Register | undefined, Instruction[]>();
    const needed: Instruction[] = [];
    for (const instruction of instructionsOf(func)) {
      if (!isHarmless(instruction)) needed.push(instruction);
      else if (!definitions.get(instruction.to)?.push(instruction)) definitions.set(instruction.to, [instruction]);
    }
    for (const instruction of needed) {
      for (const operand of operandsOf(instruction)) {
        const sources = typeof operand === "number" ? definitions.get(operand) : undefined;
        if (!sources) continue;
        definitions.delete(sources[0]?.to);
        for (const source of sources) needed.push(source);
      }
    }
    if (definitions.size > 0)
      rewrite(func, (instruction) => (definitions.has(instruction.to) && isHarmless(instruction) ? [] : instruction));
  }
}
