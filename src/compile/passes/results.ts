// Two atomic additions commute if nobody looks at their sums. A call that drops the result of a function which asks about
// that, or of one that only passes such a result on, gets a copy in which the answer is no.
import {
  at,
  functionsOf,
  hasNative,
  hasTrait,
  instructionsOf,
  rewrite,
  staticCallee,
  usesOf,
} from "../frontend/inspect.ts";
import type { Func, FunctionId, Instruction, Program } from "../frontend/ir.ts";

const asks = (instruction: Instruction): boolean => hasTrait(instruction, "result");

function no(func: Func, { to }: Instruction): Instruction[] {
  return to === undefined ? [] : [{ op: "copy", to, args: [{ constant: "", type: at(func.registers, to) }] }];
}

/** The call whose result a function without branches returns, and does not use otherwise. */
function lastCallOf(func: Func): Instruction | undefined {
  const [call, end] = func.blocks.length === 1 ? instructionsOf(func).slice(-2) : [];
  return call?.op === "call" && end?.op === "return" && end.args.length === 1 && end.args[0] === call.to
    ? call
    : undefined;
}

export function dropUnusedResults(program: Program): void {
  if (!hasNative(program, "result")) return;
  const copies = new Map<FunctionId, FunctionId | undefined>();
  const copyOf = (id: FunctionId | undefined): FunctionId | undefined => {
    const func = program.functions[id ?? 0];
    if (id === undefined || !func || func.origin === "user" || copies.has(id)) return copies.get(id ?? 0);
    copies.set(id, undefined);
    const call = lastCallOf(func);
    const callee = call && copyOf(staticCallee(call));
    if (callee === undefined && !instructionsOf(func).some(asks)) return undefined;
    const copy = structuredClone(func);
    if (callee !== undefined) at(instructionsOf(copy).slice(-2), 0).args[0] = { function: callee };
    rewrite(copy, (one) => (asks(one) ? no(copy, one) : one));
    copies.set(id, program.functions.push(copy) - 1);
    return copies.get(id);
  };
  for (const [, func] of functionsOf(program)) {
    let uses: Instruction[][] | undefined;
    for (const call of instructionsOf(func)) {
      const copy = call.op === "call" ? copyOf(staticCallee(call)) : undefined;
      if (copy === undefined) continue;
      uses ??= usesOf(func);
      if (call.to === undefined || at(uses, call.to).length === 0) call.args[0] = { function: copy };
    }
  }
}
