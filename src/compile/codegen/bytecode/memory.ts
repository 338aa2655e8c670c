// Allocation, addresses, loads and stores.
import { at, pointeeOf } from "../../frontend/inspect.ts";
import type { Instruction, InstructionOf, Operand } from "../../frontend/ir.ts";
import { allocationOf, type Make, mayPublish, safeIndex, storedAt } from "../memory.ts";
import { asInt, isSigned } from "./arithmetic.ts";
import type { Assembler } from "./assembler.ts";
import { after, inView, type Place } from "./bytecode.ts";

/** The two operands that stand for a machine.Index. */
function asIndex(a: Assembler, operand: Operand | null | undefined, otherwise?: Place): [Place, number] {
  if (operand === null || operand === undefined) return [otherwise ?? a.number(0), 0];
  return [asInt(a, operand), Number(!isSigned(a.typeOf(operand)))];
}

/** Adds to a pointer that must not be nil. */
function offset(a: Assembler, instruction: Instruction, to: Place, bytes: number): Place {
  const pointer = at(instruction.args, 0);
  a.emit("Offset", to, a.place(pointer), a.number(bytes), a.isAddress(pointer) ? 0 : a.plainSite(instruction));
  return to;
}

function checkedIndex(a: Assembler, instruction: Instruction, length: Place): Place {
  const [index, unsigned] = asIndex(a, instruction.args[1]);
  a.emit("CheckIndex", index, unsigned, length, a.plainSite(instruction));
  return index;
}

export function assembleAccess(a: Assembler, instruction: InstructionOf<"load" | "store">): void {
  const value = instruction.op === "load" ? (instruction.to ?? 0) : at(instruction.args, 1);
  const [address, { size }] = [a.argument(instruction, 0), a.typeOf(value)];
  if (size === 0) {
    offset(a, instruction, a.temporary(), 0);
  } else if (instruction.private) {
    a.emit("View", address);
    if (instruction.op === "load") a.get(a.place(value), inView(0), size);
    else a.put(inView(0), a.place(value), size);
  } else {
    const site = a.repeatFromHere(instruction, storedAt(a, instruction));
    if (instruction.op === "load") a.emit("Load", a.place(value), address, size, site);
    else a.emit("Store", address, a.place(value), size, site, Number(mayPublish(a, value)));
  }
}

export function assembleAddress(a: Assembler, instruction: InstructionOf<"fieldAddress" | "indexAddress">): void {
  const [base, to] = [at(instruction.args, 0), a.result(instruction)];
  if (instruction.op === "fieldAddress") {
    offset(a, instruction, to, instruction.offset);
    return;
  }
  const { size } = a.type(pointeeOf(a.program, a.func, instruction.to ?? 0));
  if (a.typeOf(base).kind === "slice") {
    a.emit("Element", to, a.place(base), checkedIndex(a, instruction, after(a.place(base), 8)), a.number(size));
    return;
  }
  const { length = 0 } = a.type(pointeeOf(a.program, a.func, base));
  const known = safeIndex(at(instruction.args, 1), length);
  offset(a, instruction, to, (known ?? 0) * size);
  if (known === undefined) a.emit("Element", to, to, checkedIndex(a, instruction, a.number(length)), a.number(size));
}

export function assembleIndex(a: Assembler, instruction: Instruction): void {
  const [whole, to] = [a.argument(instruction, 0), a.result(instruction)];
  const { kind, elem, length = 0 } = a.typeOf(at(instruction.args, 0));
  if (kind === "string") {
    a.emit("Byte", to, whole, ...asIndex(a, instruction.args[1]), a.plainSite(instruction));
    return;
  }
  const [{ size }, known] = [a.type(elem), safeIndex(at(instruction.args, 1), length)];
  if (known === undefined) a.emit("ViewPart", whole, checkedIndex(a, instruction, a.number(length)), size);
  a.get(to, known === undefined ? inView(0) : after(whole, known * size), size);
}

export function assembleSlice(a: Assembler, instruction: Instruction): void {
  const [whole, [, low, high, most], to] = [at(instruction.args, 0), instruction.args, a.result(instruction)];
  const [type, result, site] = [a.typeOf(whole), a.typeOf(instruction.to ?? 0), a.plainSite(instruction)];
  const isArray = type.kind !== "slice" && type.kind !== "string";
  const slice = isArray ? offset(a, instruction, a.temporary(3), 0) : a.place(whole);
  if (isArray) {
    const length = a.number(a.type(pointeeOf(a.program, a.func, whole)).length ?? 0);
    for (const field of [8, 16]) a.move(after(slice, field), length, 8);
  }
  if (low === null && high === null) {
    a.move(to, slice, result.size);
    return;
  }
  const bounds = [...asIndex(a, low), ...asIndex(a, high, after(slice, 8))];
  if (type.kind === "string") {
    a.emit("Substring", to, slice, ...bounds, site);
  } else {
    const size = a.number(a.type(result.elem).size);
    a.emit("Reslice", to, slice, ...bounds, site, size, Number(isArray), ...(most === null ? [] : asIndex(a, most)));
  }
}

export function assembleMake(a: Assembler, instruction: Make): void {
  const [{ made, size, isLarge }, to] = [allocationOf(a, instruction), a.result(instruction)];
  const sizes = (): number[] => [
    ...instruction.args.map((_, index) => asInt(a, at(instruction.args, index))),
    a.plainSite(instruction),
  ];
  if (isLarge) a.emit("Site", a.plainSite(instruction));
  if (instruction.op === "alloc") a.emit("New", to, made, a.number(size));
  else if (instruction.op === "makeMap") a.emit("MakeMap", to, made);
  else if (instruction.op === "makeChan") a.emit("MakeChan", to, made, ...sizes());
  else a.emit("MakeSlice", to, made, a.number(size), ...sizes());
}
