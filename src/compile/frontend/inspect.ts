// Questions about the IR that several passes ask.
import {
  type Constant,
  type Func,
  type FunctionId,
  type Instruction,
  type NativeTrait,
  type Operand,
  type Program,
  pointerType,
  type Register,
  type Type,
  type TypeId,
} from "./ir.ts";

/** An element that the IR's invariants promise. */
export function at<T>(list: readonly (T | null)[], index: number | undefined): T {
  const element = list[index ?? -1];
  if (element === undefined || element === null) throw new Error(`the IR has no element ${index} here`);
  return element;
}

export const isConstant = (operand: Operand | null | undefined): operand is Constant =>
  typeof operand === "object" && operand !== null && "constant" in operand;

export function functionOf(operand: Operand | null | undefined): FunctionId | undefined {
  return typeof operand === "object" && operand !== null && "function" in operand ? operand.function : undefined;
}

/** The function that an instruction calls, if that is known. */
export function staticCallee(instruction: Instruction): FunctionId | undefined {
  const calls = instruction.op === "call" || instruction.op === "go" || instruction.op === "defer";
  return calls && instruction.selector === undefined ? functionOf(instruction.args[0]) : undefined;
}

export const hasTrait = (instruction: Instruction, trait: NativeTrait): boolean =>
  instruction.op === "native" && instruction.traits?.includes(trait) === true;

export const hasNative = (program: Program, trait: NativeTrait): boolean =>
  program.functions.some((func) =>
    func?.blocks.some((block) => block.instructions.some((each) => hasTrait(each, trait))),
  );

export function functionsOf(program: Program): [FunctionId, Func][] {
  const all: [FunctionId, Func][] = [];
  program.functions.forEach((func, id) => void (func && all.push([id, func])));
  return all;
}

// What runs for each instruction uses plain loops: `flatMap` would take a quarter of all the time.

export function instructionsOf(func: Func): Instruction[] {
  const all: Instruction[] = [];
  for (const { instructions } of func.blocks) for (const instruction of instructions) all.push(instruction);
  return all;
}

export function operandsOf(instruction: Instruction): (Operand | null | undefined)[] {
  return instruction.op === "defer" ? [...instruction.args, instruction.stack, instruction.recovery] : instruction.args;
}

export const registersRead = (instruction: Instruction): Register[] =>
  operandsOf(instruction).filter((operand) => typeof operand === "number");

/** For each register, the instructions that read it. */
export function usesOf(func: Func): Instruction[][] {
  const uses = func.registers.map((): Instruction[] => []);
  for (const instruction of instructionsOf(func)) {
    for (const operand of operandsOf(instruction)) if (typeof operand === "number") at(uses, operand).push(instruction);
  }
  return uses;
}

/** Globals and functions count as untyped pointers. */
export function typeIdOf(func: Func, operand: Operand): TypeId {
  if (typeof operand === "number") return at(func.registers, operand);
  return isConstant(operand) ? operand.type : pointerType;
}

/** The type that an address points to. */
export function pointeeOf(program: Program, func: Func, address: Operand): TypeId {
  if (typeof address === "object" && "global" in address) return at(program.globals, address.global).type;
  return at(program.types, typeIdOf(func, address)).elem ?? 0;
}

export const isOneOf = (type: Type, kinds: readonly string[]): boolean => kinds.includes(type.kind);

export const addRegister = (func: Func, type: TypeId): Register => func.registers.push(type) - 1;

/** Replaces each instruction by those that `change` returns. */
export function rewrite(func: Func, change: (instruction: Instruction) => Instruction | Instruction[]): void {
  for (const block of func.blocks) {
    const changed: Instruction[] = [];
    for (const instruction of block.instructions) {
      const result = change(instruction);
      if (Array.isArray(result)) for (const each of result) changed.push(each);
      else changed.push(result);
    }
    block.instructions = changed;
  }
}
