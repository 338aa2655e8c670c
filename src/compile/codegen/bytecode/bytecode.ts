// The bytecode of all interpreted functions. boilerplate/runtime/interpreter has its format, and runs it.
import type { Constant } from "../../frontend/ir.ts";
import type { Site } from "../tables.ts";
import { wordBytes } from "./constants.ts";

/** In the order of interpreter/opcodes.go, which says what each takes. */
export const opcodes = [
  ...["Jump", "Branch", "Return", "Panic", "Unsupported", "Site", "Reach", "Check", "Fuel", "Idle", "Deepen", "Spill"],
  ...["Call", "CallValue", "Delegate", "Method", "Go", "Defer", "Recovery", "Claim", "Outlined"],
  ...["Move1", "Move2", "Move3", "Move", "Get", "Put", "Clear"],
  ...["Add", "Subtract", "Multiply", "Divide", "Remainder", "And", "Or", "Xor", "AndNot", "Left", "Right", "Extend"],
  ...["Equal", "Unequal", "Less", "AtMost", "Below", "NotAbove", "SameString"],
  ...["View", "ViewClosure", "ViewArguments", "Load", "Store", "Fill", "Offset", "CheckIndex", "Element", "ViewPart"],
  ...["New", "MakeSlice", "MakeMap", "MakeChan", "Bytes", "Runes", "Byte", "Substring", "Reslice", "Append"],
  ...["Box", "Implements", "AssertionFault", "MapGet", "MapSet", "MapNext", "NextRune"],
  ...["Operands", "Select", "Selected", "MarkReached"],
] as const;
export type Opcode = (typeof opcodes)[number];

const opcodeNumbers = new Map(opcodes.map((name, number) => [name, number]));

/** An operand is an offset from one of four addresses, which its lowest two bits choose. */
export type Place = number;
export const inFrame = (offset: number): Place => 4 * offset;
const inConstants = (offset: number): Place => 4 * offset + 1;
export const inIO = (offset: number): Place => 4 * offset + 2;
/** In the memory that the last of the View instructions, Operands or Selected has found. */
export const inView = (offset: number): Place => 4 * offset + 3;
export const after = (place: Place, bytes: number): Place => place + 4 * bytes;

/** A Go function for an instruction, and which kind of site it asks for, if any. */
export interface Outlined {
  index: number;
  needs: "plain" | "repeatable" | undefined;
  more: Site;
}

export class Bytecode {
  readonly code: number[] = [];
  /** For each function, its number, its start and the words of its frame. */
  readonly functions: number[] = [];
  /** For each site that resumes, its number and the instruction at which it does. */
  readonly resumptions: number[] = [];
  /** The bodies of the Go functions that do what has no opcode. */
  readonly outlined = new Map<string, number>();
  /** What has been made of the instructions that their operation and their types say all about. */
  readonly outlines = new Map<string, Outlined>();
  private readonly constants = new Map<string, Place>();
  private readonly numbers = new Map<number, Place>();
  private readonly literals = new Map<number, Map<string, Place>>();
  private constantBytes = 0;

  emit(opcode: Opcode, operands: number[]): void {
    this.code.push((opcodeNumbers.get(opcode) ?? 0) | ((operands.length + 1) << 8));
    for (const operand of operands) this.code.push(operand);
  }

  /** `bytes` is Latin-1, in whole words. */
  constant(bytes: string): Place {
    const known = this.constants.get(bytes);
    if (known !== undefined) return known;
    const place = inConstants(this.constantBytes);
    this.constants.set(bytes, place);
    this.constantBytes += bytes.length;
    return place;
  }

  /** A constant that is not negative. */
  number(value: number): Place {
    const place = this.numbers.get(value) ?? this.constant(wordBytes(value % 2 ** 32, Math.floor(value / 2 ** 32)));
    this.numbers.set(value, place);
    return place;
  }

  /** Asks for the bytes of a constant operand only the first time. */
  literal({ type, constant }: Constant, bytes: () => string): Place {
    const places = this.literals.get(type) ?? new Map<string, Place>();
    const known = places.get(constant);
    if (known !== undefined) return known;
    const place = this.constant(bytes());
    this.literals.set(type, places.set(constant, place));
    return place;
  }

  outline(body: string): number {
    const index = this.outlined.get(body) ?? this.outlined.size;
    this.outlined.set(body, index);
    return index;
  }

  serialize(): string {
    const lists = [this.functions, this.resumptions, this.code];
    const parts = [[...lists.map(({ length }) => length), 0], ...lists].map((list) =>
      Buffer.from(Int32Array.from(list).buffer),
    );
    const constants = Buffer.from([...this.constants.keys()].join(""), "latin1");
    return Buffer.concat([...parts, constants]).toString("base64");
  }
}
