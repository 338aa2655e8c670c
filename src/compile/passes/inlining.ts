// Inlines short straight-line functions into libraries. An atomic operation is four calls deep, and every frame that
// is saved at a scheduling point makes the state larger. The user's functions stay, so that each step has its line,
// and so do the calls at gates, which a schedule names.
import { addRegister, at, functionsOf, hasTrait, rewrite, staticCallee } from "../frontend/inspect.ts";
import type { Func, Instruction, Operand, Program } from "../frontend/ir.ts";
import { dropUnreachable } from "./reachability.ts";
import { visibleFunctions } from "./tracebacks.ts";

const longestInlined = 12;
const tiedToItsFrame = ["level", "holdLevel", "claim", "defer", "panic", "unsupported"];

export function inlineLibraryCalls(program: Program): void {
  const state = new Map<Func, "open" | "done">();
  const visible = visibleFunctions(program);
  const isInlinable = (callee: Func): boolean => {
    const [block, ...others] = callee.blocks;
    return (
      state.get(callee) === "done" &&
      block !== undefined &&
      others.length === 0 &&
      callee.origin !== "user" &&
      !visible.has(callee) &&
      callee !== program.functions[program.support.Initialize] &&
      callee.captures === 0 &&
      block.instructions.length <= longestInlined &&
      (at(program.types, callee.results).fields?.length ?? 0) <= 1 &&
      block.instructions.at(-1)?.op === "return" &&
      !block.instructions.some(
        (instruction) => tiedToItsFrame.includes(instruction.op) || hasTrait(instruction, "noinline"),
      )
    );
  };
  const visit = (func: Func): void => {
    if (state.has(func)) return;
    state.set(func, "open");
    if (func.origin !== "user" && !func.wrapper) {
      rewrite(func, (call) => {
        const callee = call.op === "call" ? program.functions[staticCallee(call) ?? 0] : null;
        if (callee) visit(callee);
        return callee && !call.column && isInlinable(callee) ? expand(func, call, callee) : call;
      });
    }
    state.set(func, "done");
  };
  for (const [, func] of functionsOf(program)) visit(func);
  dropUnreachable(program);
}

function expand(caller: Func, call: Instruction, callee: Func): Instruction[] {
  const registers = callee.registers.map((type) => addRegister(caller, type));
  const rename = (operand: Operand | null): Operand | null =>
    typeof operand === "number" ? at(registers, operand) : operand;
  const parameters = call.args
    .slice(1)
    .map((value, index): Instruction => ({ op: "copy", to: at(registers, index), args: [value] }));
  const body = at(callee.blocks, 0).instructions.flatMap((instruction): Instruction[] => {
    const args = instruction.args.map(rename);
    if (instruction.op !== "return") {
      return [{ ...instruction, args, ...(instruction.to === undefined ? {} : { to: at(registers, instruction.to) }) }];
    }
    return args.length === 1 && call.to !== undefined ? [{ op: "copy", to: call.to, args }] : [];
  });
  return [...parameters, ...body];
}
