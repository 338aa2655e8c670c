// Keeps the frames that a program can look at.
import { functionsOf, hasNative, hasTrait, instructionsOf, rewrite, staticCallee } from "../frontend/inspect.ts";
import type { Func, Instruction, Program } from "../frontend/ir.ts";

/**
 * A panic gives up the native frames. Where the program can look at its stack, the user's own panics are ordinary calls
 * instead, so that a deferred call sees where the panic came from.
 */
export function keepFramesOfPanics(program: Program): void {
  if (!hasNative(program, "traceback")) return;
  for (const [, func] of functionsOf(program).filter(([, { origin }]) => origin === "user")) {
    rewrite(func, (instruction) => {
      if (instruction.op !== "panic") return instruction;
      const { args, file = 0, line = 0 } = instruction;
      const call: Instruction = {
        op: "call",
        args: [{ function: program.support.Panic }, ...args],
        panics: true,
        file,
        line,
      };
      return [call, instruction];
    });
  }
}

/** A native that is no leaf may run any code, and so may a call of an unknown function. */
const mayLook = (instruction: Instruction): boolean =>
  hasTrait(instruction, "traceback") ||
  (instruction.op === "native" && !hasTrait(instruction, "leaf")) ||
  (instruction.op === "call" && staticCallee(instruction) === undefined) ||
  instruction.op === "runDefers";

/** The functions whose frames the program may find on its stack. */
export function visibleFunctions(program: Program): Set<Func> {
  if (!hasNative(program, "traceback")) return new Set();
  const callers = new Map<Func | null | undefined, Func[]>();
  const below = new Set<Func>();
  for (const [, func] of functionsOf(program)) {
    for (const instruction of instructionsOf(func)) {
      if (mayLook(instruction)) below.add(func);
      if (instruction.op !== "call") continue;
      const callee = program.functions[staticCallee(instruction) ?? 0];
      (callers.get(callee) ?? callers.set(callee, []).get(callee))?.push(func);
    }
  }
  for (const func of below) for (const caller of callers.get(func) ?? []) below.add(caller);
  return new Set([...below].filter(({ symbol }) => symbol && (!symbol.hidden || symbol.frames)));
}
