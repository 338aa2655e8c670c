// Allocation, addresses, loads and stores.
import { at, isConstant, isOneOf, pointeeOf, typeIdOf } from "../frontend/inspect.ts";
import {
  type Constant,
  type Instruction,
  type InstructionOf,
  numberKinds,
  type Operand,
  type Type,
} from "../frontend/ir.ts";
import { type Emitter, stringsObject } from "./emitter.ts";
import type { Site } from "./tables.ts";
import { goType, type SiteText, type Writer } from "./writer.ts";

function hasPointers(w: Emitter, type: Type): boolean {
  if (type.kind === "array") return hasPointers(w, w.type(type.elem));
  if (type.kind === "struct") return (type.fields ?? []).some((field) => hasPointers(w, w.type(field.type)));
  return !isOneOf(type, [...numberKinds, "bool"]);
}

/** Whether storing a value can make an object shared. */
export const mayPublish = (w: Emitter, stored: Operand): boolean =>
  !isConstant(stored) && hasPointers(w, w.typeOf(stored));

/** What a counterexample needs in order to show the value that an access stores. */
export function storedAt(w: Emitter, access: InstructionOf<"load" | "store">): Site {
  const isShown = access.op === "store" && access.subject && access.box !== "dropped";
  return isShown ? { type: typeIdOf(w.func, at(access.args, 1)) } : {};
}

/** An index that is known to be in range. */
export function safeIndex(index: Operand, length: number): number | undefined {
  const value = isConstant(index) ? Number(index.constant) : -1;
  return value >= 0 && value < length ? value : undefined;
}

export const asInt = (w: Writer, operand: Operand): string =>
  w.typeOf(operand).kind === "int" ? w.value(operand) : `int(${w.variable(operand)})`;

function asIndex(w: Writer, operand: Operand | null | undefined, otherwise = "0"): string {
  if (operand === null || operand === undefined) return `Index{Value: ${otherwise}}`;
  return `Index{Value: ${asInt(w, operand)}${w.typeOf(operand).kind.startsWith("uint") ? ", Unsigned: true" : ""}}`;
}

function checkedIndex(w: Writer, instruction: Instruction, length: string | number): string {
  const index = at(instruction.args, 1);
  return String(
    safeIndex(index, Number(length)) ?? `m.CheckIndex(${asIndex(w, index)}, ${length}, ${w.site(instruction)})`,
  );
}

function notNil(w: Writer, instruction: Instruction, pointer: Operand): string {
  return w.isAddress(pointer) ? w.value(pointer) : `m.NotNil(${w.value(pointer)}, ${w.site(instruction)})`;
}

function writeAccess(
  w: Writer,
  instruction: InstructionOf<"load" | "store">,
  type: Type,
  statement: (place: string) => string,
): void {
  const address = at(instruction.args, 0);
  if (type.size === 0) {
    w.line(`_ = ${notNil(w, instruction, address)}`);
  } else if (instruction.private) {
    w.line(statement(w.place(type, `m.At(${w.value(address)})`)));
  } else {
    const stored = instruction.op === "store" ? at(instruction.args, 1) : undefined;
    const access = (site: SiteText, check: (condition: string) => void): void => {
      w.line(`at = m.${stored === undefined ? "Read" : "Write"}(${w.value(address)}, ${type.size}, ${site})`);
      check("at == nil");
    };
    w.repeatable(instruction, access, storedAt(w, instruction));
    w.line(statement(w.place(type, "at")));
    if (stored !== undefined && mayPublish(w, stored)) {
      w.line(`if m.Exposed { m.Publish(${w.value(address)}, ${type.size}) }`);
    }
  }
}

export function writeLoad(w: Writer, instruction: InstructionOf<"load">): void {
  const to = instruction.to ?? 0;
  writeAccess(w, instruction, w.typeOf(to), (place) => `${w.register(to)} = ${place}`);
}

export function writeStore(w: Writer, instruction: InstructionOf<"store">): void {
  const value = at(instruction.args, 1);
  writeAccess(w, instruction, w.typeOf(value), (place) => `${place} = ${w.value(value)}`);
}

/** The stores become a constant string, which Machine.Fill reads. */
export function fillOf(w: Emitter, instruction: InstructionOf<"fill">): [start: number, length: number, site: number] {
  const records = instruction.offsets.map((offset, index) => {
    const { constant, type: id } = at(instruction.args, index + 1) as Constant;
    const { kind, size } = w.type(id);
    const record = Buffer.alloc(5 + Math.max(size, 8));
    record.writeUInt32LE(offset);
    record.writeUInt8(size, 4);
    if (kind !== "string") {
      const value = kind === "bool" ? BigInt(constant === "true") : BigInt(constant);
      record.writeBigUInt64LE(BigInt.asUintN(64, value), 5);
    } else if (constant !== "") {
      record.writeUInt32LE(w.tables.stringOffset(constant), 5);
      record.writeUInt32LE(stringsObject, 9);
      record.writeUInt32LE(constant.length, 13);
    }
    return record.toString("latin1", 0, 5 + size);
  });
  const data = records.join("");
  return [w.tables.stringOffset(data), data.length, instruction.unwatched ? 0 : w.plainSite(instruction)];
}

export function writeFill(w: Writer, instruction: InstructionOf<"fill">): void {
  w.line(`m.Fill(${w.value(at(instruction.args, 0))}, ${fillOf(w, instruction).join(", ")})`);
}

export function writeField(w: Writer, instruction: InstructionOf<"field" | "setField">): void {
  const [whole, value] = [at(instruction.args, 0), instruction.args[1] ?? instruction.to ?? 0];
  const type = w.typeOf(value);
  if (type.size === 0) return;
  if (typeof whole !== "number") {
    w.assign(instruction, `*new(${goType(type)})`);
    return;
  }
  const place = w.place(type, w.addressOf(whole), instruction.offset);
  if (instruction.op === "field") w.assign(instruction, place);
  else w.line(`${place} = ${w.value(value)}`);
}

export function writeAddress(
  w: Writer,
  instruction: InstructionOf<"fieldAddress" | "indexAddress" | "sliceToArray">,
): void {
  const base = at(instruction.args, 0);
  const target = w.type(pointeeOf(w.program, w.func, instruction.to ?? 0));
  if (instruction.op === "fieldAddress") {
    w.assign(instruction, `${notNil(w, instruction, base)} + ${instruction.offset}`);
  } else if (instruction.op === "sliceToArray") {
    w.assign(instruction, `m.SliceToArray(${w.value(base)}, ${target.length ?? 0}, ${w.site(instruction)})`);
  } else if (w.typeOf(base).kind === "slice") {
    w.assign(
      instruction,
      `${w.value(base)}.P + Ptr(${checkedIndex(w, instruction, `${w.value(base)}.N`)})*${target.size}`,
    );
  } else {
    const { length = 0 } = w.type(pointeeOf(w.program, w.func, base));
    w.assign(
      instruction,
      `${notNil(w, instruction, base)} + Ptr(${checkedIndex(w, instruction, length)})*${target.size}`,
    );
  }
}

export function writeIndex(w: Writer, instruction: Instruction): void {
  const whole = at(instruction.args, 0);
  const type = w.typeOf(whole);
  if (type.kind === "string") {
    w.assign(instruction, `m.Byte(${w.value(whole)}, ${asIndex(w, instruction.args[1])}, ${w.site(instruction)})`);
    return;
  }
  const [elem, index] = [w.type(type.elem), checkedIndex(w, instruction, type.length ?? 0)];
  if (typeof whole === "number" && elem.size > 0) {
    w.assign(instruction, w.place(elem, `unsafe.Add(${w.addressOf(whole)}, ${index}*${elem.size})`));
  } else {
    w.line(`_ = ${index}`);
    w.assign(instruction, `*new(${goType(elem)})`);
  }
}

export function writeSlice(w: Writer, instruction: Instruction): void {
  const [whole, [, low, high, most]] = [at(instruction.args, 0), instruction.args];
  const [type, result, site] = [w.typeOf(whole), w.typeOf(instruction.to ?? 0), w.site(instruction)];
  const isArray = type.kind !== "slice" && type.kind !== "string";
  const length = isArray ? String(w.type(pointeeOf(w.program, w.func, whole)).length ?? 0) : `${w.value(whole)}.N`;
  const slice = isArray ? `(Slice{P: ${notNil(w, instruction, whole)}, N: ${length}, C: ${length}})` : w.value(whole);
  const bounds = `${asIndex(w, low)}, ${asIndex(w, high, length)}`;
  if (low === null && high === null) w.assign(instruction, slice);
  else if (type.kind === "string") w.assign(instruction, `m.Substring(${slice}, ${bounds}, ${site})`);
  else if (most === null)
    w.assign(instruction, `m.Reslice(${slice}, ${w.type(result.elem).size}, ${bounds}, ${isArray}, ${site})`);
  else
    w.assign(
      instruction,
      `m.Reslice3(${slice}, ${w.type(result.elem).size}, ${bounds}, ${asIndex(w, most)}, ${isArray}, ${site})`,
    );
}

export type Make = InstructionOf<"alloc" | "makeSlice" | "makeMap" | "makeChan">;

/** Each place that allocates has a class of its own: what is learned about sharing is kept by class. */
export function allocationOf(w: Emitter, instruction: Make): { made: number; size: number; isLarge: boolean } {
  const id = typeIdOf(w.func, instruction.to ?? 0);
  const { elem = 0 } = w.type(id);
  const isContainer = instruction.op === "makeMap" || instruction.op === "makeChan";
  const made = w.tables.addClass(isContainer ? { form: "container", types: [id] } : { form: "value", types: [elem] });
  const { size } = w.type(elem);
  // The runtime may refuse a large one, and then names the place.
  return { made, size, isLarge: w.func.origin === "user" && size >= 4096 };
}

export function writeMake(w: Writer, instruction: Make): void {
  const { made, size, isLarge } = allocationOf(w, instruction);
  const sizes = (): string =>
    `${instruction.args.map((_, index) => asInt(w, at(instruction.args, index))).join(", ")}, ${w.site(instruction)}`;
  if (isLarge) w.line(`m.Site = ${w.site(instruction)}`);
  if (instruction.op === "alloc") w.assign(instruction, `m.New(${made}, ${size})`);
  else if (instruction.op === "makeMap") w.assign(instruction, `m.MakeMap(${made})`);
  else if (instruction.op === "makeChan") w.assign(instruction, `m.MakeChan(${made}, ${sizes()})`);
  else w.assign(instruction, `m.MakeSlice(${made}, ${size}, ${sizes()})`);
}
