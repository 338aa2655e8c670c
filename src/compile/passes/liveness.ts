// Which registers will still be read? Only those are saved when a goroutine is suspended, so that a dead value does
// not tell two states apart.
import { at, registersRead } from "../frontend/inspect.ts";
import type { Func, Instruction, Register } from "../frontend/ir.ts";

export interface Liveness {
  before: Register[];
  /** Without the instruction's own result. */
  across: Register[];
}

/** The live registers round each instruction that `wanted` accepts. */
export function livenessOf(func: Func, wanted: (instruction: Instruction) => boolean): Map<Instruction, Liveness> {
  const reads = (instruction: Instruction): Register[] => {
    if (instruction.op === "phi") return [];
    const delegates = instruction.op === "call" && func.wrapper && func.claimed !== undefined;
    return [...registersRead(instruction), ...(instruction.keeps ?? []), ...(delegates ? [func.claimed ?? 0] : [])];
  };
  const defined = func.blocks.map((block) => new Set(block.instructions.map(({ to }) => to)));
  const predecessors = func.blocks.map((): number[] => []);
  func.blocks.forEach((block, index) => {
    for (const successor of block.successors) at(predecessors, successor).push(index);
  });

  const liveOut = func.blocks.map(() => new Set<Register>());
  const markLiveOut = (blocks: number[], register: Register): void => {
    const pending = [...blocks];
    for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
      if (at(liveOut, block).has(register)) continue;
      at(liveOut, block).add(register);
      if (!at(defined, block).has(register)) pending.push(...at(predecessors, block));
    }
  };
  func.blocks.forEach((block, index) => {
    const set = new Set<Register | undefined>();
    for (const instruction of block.instructions) {
      if (instruction.op === "phi") {
        instruction.args.forEach((value, edge) => {
          if (typeof value === "number") markLiveOut([at(instruction.from, edge)], value);
        });
      }
      for (const register of reads(instruction)) if (!set.has(register)) markLiveOut(at(predecessors, index), register);
      set.add(instruction.to);
    }
  });

  const result = new Map<Instruction, Liveness>();
  func.blocks.forEach((block, index) => {
    const live = at(liveOut, index);
    for (const instruction of block.instructions.toReversed()) {
      live.delete(instruction.to ?? -1);
      for (const register of instruction.keeps ?? []) live.add(register);
      const across = wanted(instruction) ? [...live] : undefined;
      for (const register of reads(instruction)) live.add(register);
      if (across) result.set(instruction, { before: [...live], across });
    }
  });
  return result;
}
