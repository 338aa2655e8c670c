// Operators and conversions on integers and references, and the common ones on strings. The rest is outlined.
import { at, isConstant, isOneOf } from "../../frontend/inspect.ts";
import {
  type Instruction,
  type InstructionOf,
  integerKinds,
  type Operand,
  referenceKinds,
  type Type,
} from "../../frontend/ir.ts";
import { goType } from "../writer.ts";
import type { Assembler } from "./assembler.ts";
import { after, type Opcode, type Place } from "./bytecode.ts";
import { assembleOutlined } from "./outlining.ts";

const wordKinds = [...integerKinds, ...referenceKinds, "bool"];
const wrapping: Record<string, Opcode> = { "+": "Add", "-": "Subtract", "*": "Multiply" };
const bitwise: Record<string, Opcode> = {
  "==": "Equal",
  "!=": "Unequal",
  "&": "And",
  "|": "Or",
  "^": "Xor",
  "&^": "AndNot",
};

export const isSigned = (type: Type): boolean => isOneOf(type, ["int", "int8", "int16", "int32", "int64"]);
/** The bits of a word that a type does not use. */
const spareBits = (type: Type): number => 64 - 8 * type.size;
const isZero = (operand: Operand): boolean => isConstant(operand) && operand.constant === "";

/** The place of an integer as Go would convert it to an int. */
export function asInt(a: Assembler, operand: Operand): Place {
  const type = a.typeOf(operand);
  if (!isSigned(type) || type.size === 8) return a.place(operand);
  const wide = a.temporary();
  a.emit("Extend", wide, a.place(operand), spareBits(type), 0);
  return wide;
}

export function assembleBinary(a: Assembler, instruction: InstructionOf<"binary">): void {
  const [x, y, operator] = [at(instruction.args, 0), at(instruction.args, 1), instruction.name];
  const type = a.typeOf(x);
  if (!isOneOf(type, wordKinds)) {
    assembleComposite(a, instruction, x, y);
    return;
  }
  const [to, left, spare, signed] = [a.result(instruction), a.place(x), spareBits(type), Number(isSigned(type))];
  const mayPanic = !isConstant(y) || !/^[1-9]/.test(y.constant);
  if (bitwise[operator]) {
    a.emit(bitwise[operator], to, left, a.place(y));
  } else if (wrapping[operator]) {
    a.emit(wrapping[operator], to, left, a.place(y), spare);
  } else if (operator === "/" || operator === "%") {
    a.emit(
      operator === "/" ? "Divide" : "Remainder",
      to,
      left,
      a.place(y),
      spare,
      signed,
      mayPanic ? a.plainSite(instruction) : 0,
    );
  } else if (operator === "<<" || operator === ">>") {
    const site = mayPanic && isSigned(a.typeOf(y)) ? a.plainSite(instruction) : 0;
    a.emit(operator === "<<" ? "Left" : "Right", to, left, asInt(a, y), spare, signed, site);
  } else {
    const [strict, loose] = signed ? (["Less", "AtMost"] as const) : (["Below", "NotAbove"] as const);
    const sides = operator === "<" || operator === "<=" ? [left, a.place(y)] : [a.place(y), left];
    a.emit(operator === "<" || operator === ">" ? strict : loose, to, ...sides, spare);
  }
}

function assembleComposite(a: Assembler, instruction: InstructionOf<"binary">, x: Operand, y: Operand): void {
  const [{ kind }, { name }] = [a.typeOf(x), instruction];
  const compares = name === "==" || name === "!=";
  if (compares && (kind === "slice" || ((kind === "string" || kind === "interface") && (isZero(x) || isZero(y))))) {
    const word = after(a.place(isZero(x) ? y : x), kind === "string" ? 8 : 0);
    a.emit(name === "==" ? "Equal" : "Unequal", a.result(instruction), word, a.number(0));
  } else if (compares && kind === "string") {
    a.emit("SameString", a.result(instruction), a.place(x), a.place(y), Number(name === "=="));
  } else {
    assembleOutlined(a, instruction);
  }
}

export function assembleUnary(a: Assembler, instruction: InstructionOf<"unary">): void {
  const operand = at(instruction.args, 0);
  const type = a.typeOf(operand);
  if (!isOneOf(type, wordKinds)) {
    assembleOutlined(a, instruction);
  } else if (instruction.name === "-") {
    a.emit("Subtract", a.result(instruction), a.number(0), a.place(operand), spareBits(type));
  } else {
    const ones = instruction.name === "!" ? a.number(1) : a.bytecode.constant("\xff".repeat(type.size).padEnd(8, "\0"));
    a.emit("Xor", a.result(instruction), a.place(operand), ones);
  }
}

export function assembleConvert(a: Assembler, instruction: Instruction): void {
  const operand = at(instruction.args, 0);
  const [from, to] = [a.typeOf(operand), a.typeOf(instruction.to ?? 0)];
  if (goType(from) === goType(to)) {
    a.move(a.result(instruction), a.place(operand), to.size);
  } else if (isOneOf(from, integerKinds) && isOneOf(to, integerKinds)) {
    a.emit("Extend", a.result(instruction), a.place(operand), isSigned(from) ? spareBits(from) : 0, spareBits(to));
  } else if (from.kind === "string" && to.kind === "slice") {
    const made = a.tables.addClass({ form: "value", types: [to.elem ?? 0] });
    a.emit(a.type(to.elem).size === 1 ? "Bytes" : "Runes", a.result(instruction), a.place(operand), made);
  } else {
    assembleOutlined(a, instruction);
  }
}
