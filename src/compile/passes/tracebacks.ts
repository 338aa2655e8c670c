// A panic gives up the native frames. Where the program can look at its stack, the user's own panics are ordinary
// calls instead, so that a deferred call sees where the panic came from.
import { functionsOf, hasTrait, instructionsOf, rewrite } from "../frontend/inspect.ts";
import type { Instruction, Program } from "../frontend/ir.ts";

const readsTheStack = (instruction: Instruction): boolean => hasTrait(instruction, "traceback");

export function keepFramesOfPanics(program: Program): void {
  const functions = functionsOf(program).map(([, func]) => func);
  if (!functions.some((func) => instructionsOf(func).some(readsTheStack))) return;
  for (const func of functions.filter(({ origin }) => origin === "user")) {
    rewrite(func, (instruction) => {
      if (instruction.op !== "panic") return instruction;
      const { args, file = 0, line = 0 } = instruction;
      return [{ op: "call", args: [{ function: program.support.Panic }, ...args], file, line }, instruction];
    });
  }
}
