// go/ssa gives every captured variable a cell on the heap. One that is set once, before anything can see it, is
// captured by value here, as Go's compiler does: that saves an object in every state and an access at every use.
import { at, functionOf, functionsOf, instructionsOf, rewrite, usesOf } from "../frontend/inspect.ts";
import type { Func, Instruction, Program, Register } from "../frontend/ir.ts";

const largestCopy = 32;

type Cell = [Func, Register];

export function captureByValue(program: Program): void {
  const functions = functionsOf(program)
    .map(([, func]) => func)
    .filter((func) => func.captures > 0 || instructionsOf(func).some(({ op }) => op === "closure"));
  const uses = new Map(functions.map((func) => [func, usesOf(func)]));
  const usesOfCell = ([func, cell]: Cell): Instruction[] => at(uses.get(func) ?? [], cell);
  const makers = new Map<Func, number>();
  const closureOf = (instruction: Instruction): Func => at(program.functions, functionOf(instruction.args[0]));
  for (const instruction of functions.flatMap(instructionsOf)) {
    if (instruction.op === "closure") makers.set(closureOf(instruction), (makers.get(closureOf(instruction)) ?? 0) + 1);
  }

  /** The cell under all the names that it has in closures, if it is only read there. */
  const aliases = (cell: Cell, except?: Instruction): Cell[] | undefined => {
    const all = [cell];
    for (const use of usesOfCell(cell)) {
      if (use === except || use.op === "load") continue;
      if (use.op !== "closure" || makers.get(closureOf(use)) !== 1 || closureOf(use).wrapper) return undefined;
      const inner = aliases([closureOf(use), closureOf(use).params + use.args.indexOf(cell[1]) - 1]);
      if (!inner) return undefined;
      all.push(...inner);
    }
    return all;
  };

  const values = new Map(functions.map((func) => [func, new Set<Register>()]));
  for (const func of functions) {
    for (const { instructions } of func.blocks) {
      const inBlock = new Set(instructions);
      for (const { op, to } of instructions) {
        if (op !== "alloc" || to === undefined) continue;
        const type = at(program.types, at(func.registers, to)).elem ?? 0;
        const own = usesOfCell([func, to]);
        if (at(program.types, type).size > largestCopy || !own.some((use) => use.op === "closure")) continue;
        // A function that recovers returns what its results hold then, which need not be what they held at the defer.
        if (func.blocks[func.recover ?? -1]?.instructions.some((instruction) => own.includes(instruction))) continue;
        const first = own.find((use) => inBlock.has(use));
        if (first?.op !== "store" || first.args[1] === to) continue;
        for (const [owner, cell] of aliases([func, to], first) ?? []) {
          values.get(owner)?.add(cell);
          owner.registers[cell] = type;
        }
      }
    }
  }

  for (const [func, cells] of values) {
    if (cells.size === 0) continue;
    rewrite(func, (instruction) => {
      const [address, value = null] = instruction.args;
      if (instruction.op === "alloc" && cells.has(instruction.to ?? -1)) return [];
      if (typeof address !== "number" || !cells.has(address)) return instruction;
      if (instruction.op === "store") return { op: "copy", to: address, args: [value] };
      return instruction.op === "load" ? { ...instruction, op: "copy" } : instruction;
    });
  }
}
