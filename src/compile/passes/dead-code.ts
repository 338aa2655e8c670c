// Removes instructions whose result is not used and that can neither panic nor be seen.
import { at, functionsOf, instructionsOf, registersRead, rewrite } from "../frontend/inspect.ts";
import type { Instruction, Program } from "../frontend/ir.ts";

const harmless = ["alloc", "copy", "field", "box", "closure", "phi", "makeMap", "unary"];

const isHarmless = (instruction: Instruction): boolean =>
  harmless.includes(instruction.op) || (instruction.op === "binary" && ["+", "-", "*", "<"].includes(instruction.name));

export function removeDeadCode(program: Program): void {
  for (const [, func] of functionsOf(program)) {
    const definitions = func.registers.map((): Instruction[] => []);
    const kept = new Set<Instruction>();
    for (const instruction of instructionsOf(func)) {
      if (instruction.to !== undefined) at(definitions, instruction.to).push(instruction);
      if (!isHarmless(instruction)) kept.add(instruction);
    }
    for (const instruction of kept) {
      for (const register of registersRead(instruction))
        for (const source of at(definitions, register)) kept.add(source);
    }
    rewrite(func, (instruction) => (kept.has(instruction) ? instruction : []));
  }
}
