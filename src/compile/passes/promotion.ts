// Keeps a small variable in a register if its address serves only to load and store it or its fields.
import { addRegister, at, functionsOf, instructionsOf, isConstant, rewrite, usesOf } from "../frontend/inspect.ts";
import type { Func, Instruction, Program, Register } from "../frontend/ir.ts";

const largestPromoted = 256;

interface Part {
  variable: Register;
  offset: number;
}

export function promoteLocals(program: Program): void {
  for (const [, func] of functionsOf(program)) promoteIn(program, func);
}

function promoteIn(program: Program, func: Func): void {
  const variables = instructionsOf(func).filter(({ op }) => op === "alloc");
  if (variables.length === 0) return;
  const uses = usesOf(func);
  const pointee = (address: Register): number => at(program.types, at(func.registers, address)).elem ?? 0;

  /** How far into its object an instruction moves an address, if that is known. */
  const displacement = (use: Instruction, address: Register): number | undefined => {
    if (use.op === "fieldAddress") return use.offset;
    const index = use.args[1];
    if (use.op !== "indexAddress" || !isConstant(index)) return undefined;
    const { length = 0, elem } = at(program.types, pointee(address));
    const position = Number(index.constant);
    return position >= 0 && position < length ? position * at(program.types, elem).size : undefined;
  };

  const collect = (address: Register, offset: number, found: Map<Register, number>): boolean => {
    found.set(address, offset);
    return at(uses, address).every((use) => {
      if (use.op === "load" || use.op === "store") return use.args[1] !== address;
      const distance = displacement(use, address);
      return distance !== undefined && use.to !== undefined && collect(use.to, offset + distance, found);
    });
  };

  const parts = new Map<Register, Part>();
  for (const { to } of variables) {
    const found = new Map<Register, number>();
    if (to === undefined || at(program.types, pointee(to)).size > largestPromoted) continue;
    if (!collect(to, 0, found)) continue;
    const variable = addRegister(func, pointee(to));
    for (const [address, offset] of found) parts.set(address, { variable, offset });
  }

  if (parts.size === 0) return;
  rewrite(func, (instruction): Instruction | Instruction[] => {
    const defined = parts.get(instruction.to ?? -1);
    if (defined && instruction.op !== "alloc") return [];
    if (defined)
      return { op: "copy", to: defined.variable, args: [{ constant: "", type: at(func.registers, defined.variable) }] };
    const [address, value = null] = instruction.args;
    const part = typeof address === "number" ? parts.get(address) : undefined;
    if (!part || typeof address !== "number") return instruction;
    const isWhole = pointee(address) === func.registers[part.variable];
    if (instruction.op === "load") {
      return {
        ...instruction,
        args: [part.variable],
        ...(isWhole ? { op: "copy" } : { op: "field", offset: part.offset }),
      };
    }
    return isWhole
      ? { op: "copy", to: part.variable, args: [value] }
      : { op: "setField", offset: part.offset, args: [part.variable, value] };
  });
}
