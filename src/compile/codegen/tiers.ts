// Which functions become Go, and which bytecode? Go's compiler takes about a second for 5,000 instructions, and most
// code is too cold to earn that back. The choice changes only the speed of a model, never its states.
import { at, functionOf, functionsOf } from "../frontend/inspect.ts";
import type { Func, FunctionId, Program } from "../frontend/ir.ts";

/** "mixed" is the default. The other two let tests compare the tiers. */
export type Tier = "mixed" | "compiled" | "interpreted";

/** In instructions. The time that Go's compiler takes over a function grows faster than its length. */
const [mostCompiled, longestCompiled] = [4000, 1000];
/** In bytes: bytecode addresses a frame with 29 bits, and keeps each zero value among its constants. */
const [largestValue, largestFrame] = [1 << 16, 1 << 28];

const lengthOf = (func: Func): number => func.blocks.reduce((sum, { instructions }) => sum + instructions.length, 0);

function fitsBytecode(program: Program, func: Func): boolean {
  const sizes = func.registers.map((type) => at(program.types, type).size);
  return sizes.every((size) => size <= largestValue) && sizes.reduce((sum, size) => sum + size + 8, 0) <= largestFrame;
}

/** Compiles the user's functions and the primitives that they call, nearest to the `hot` entries first. */
export function interpretedFunctions(program: Program, tier: Tier, hot: string[]): Set<FunctionId> {
  if (tier === "compiled") return new Set();
  const interpreted = new Set(functionsOf(program).flatMap(([id, func]) => (fitsBytecode(program, func) ? [id] : [])));
  if (tier === "interpreted") return interpreted;
  const starts = hot.flatMap((entry) => program.starts[entry] ?? []);
  const roots = new Set([...program.atoms.flatMap((atom) => atom.function ?? []), ...starts]);
  const [near, inits] = [new Set(roots), new Set(program.inits)];
  let left = mostCompiled;
  const follow = (id: FunctionId | undefined): void => {
    if (id && !inits.has(id) && program.functions[id] && program.functions[id].origin !== "library") near.add(id);
  };
  for (const id of near) {
    const func = at(program.functions, id);
    const length = lengthOf(func);
    if (func.origin !== "library" && length <= Math.min(left, longestCompiled) && interpreted.delete(id))
      left -= length;
    for (const { instructions } of func.blocks) {
      for (const instruction of instructions) {
        for (const operand of instruction.args) follow(functionOf(operand));
        if (instruction.op === "box")
          for (const method of at(program.types, instruction.type).methods ?? []) follow(method.function);
      }
    }
  }
  return interpreted;
}
