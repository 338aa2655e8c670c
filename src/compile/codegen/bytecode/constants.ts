// The bytes of a constant operand, as Latin-1 and in whole words.
import { at } from "../../frontend/inspect.ts";
import type { Operand, Register } from "../../frontend/ir.ts";
import { type Emitter, firstGlobal, stringsObject, wordsOf } from "../emitter.ts";

const emptyObject = 1;
const scratch = Buffer.alloc(16);

export function wordBytes(low: number, high = 0): string {
  scratch.writeUInt32LE(low);
  scratch.writeUInt32LE(high, 4);
  return scratch.toString("latin1", 0, 8);
}

export function constantBytes(w: Emitter, operand: Exclude<Operand, Register>): string {
  if ("function" in operand) return wordBytes(operand.function);
  if ("global" in operand) {
    const isEmpty = w.type(at(w.program.globals, operand.global).type).size === 0;
    return wordBytes(0, isEmpty ? emptyObject : operand.global + firstGlobal);
  }
  const [{ kind, size }, { constant }] = [w.type(operand.type), operand];
  if (constant === "") return "\0".repeat(8 * wordsOf(size));
  if (kind === "string") return wordBytes(w.tables.stringOffset(constant), stringsObject) + wordBytes(constant.length);
  if (kind === "bool") return wordBytes(Number(constant === "true"));
  scratch.fill(0);
  const floats = hexadecimalFloats(constant);
  if (kind === "float32" || kind === "complex64")
    for (const [i, part] of floats.entries()) scratch.writeFloatLE(part, 4 * i);
  else if (floats.length > 0) for (const [i, part] of floats.entries()) scratch.writeDoubleLE(part, 8 * i);
  else scratch.writeBigUInt64LE(BigInt.asUintN(8 * size, BigInt(constant)));
  return scratch.toString("latin1", 0, 8 * wordsOf(size));
}

/** The numbers in a literal such as "complex(0x1.8p+01, -0x1p-02)". A constant of Go's is never a negative zero. */
function hexadecimalFloats(literal: string): number[] {
  if (!literal.includes("p")) return [];
  return [...literal.matchAll(/(-?)0x(\w+?)(?:\.(\w+))?p([-+]\d+)/g)].map(
    ([, sign, whole, fraction = "", exponent]) => {
      const magnitude = (Number.parseInt(whole + fraction, 16) / 16 ** fraction.length) * 2 ** Number(exponent);
      return sign && magnitude > 0 ? -magnitude : magnitude;
    },
  );
}
