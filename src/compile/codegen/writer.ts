// Writes one function as Go: its statements, and the frame that its suspensions need.
import { at, isConstant, isOneOf } from "../frontend/inspect.ts";
import {
  type Instruction,
  numberKinds,
  type Operand,
  type Register,
  referenceKinds,
  type Type,
} from "../frontend/ir.ts";
import { Emitter, firstGlobal, wordsOf } from "./emitter.ts";
import type { Site } from "./tables.ts";

/** A site's number, or the variable that has it. */
export type SiteText = number | "site";

/** How a value is held in generated code. A struct or array is only its bytes. */
export function goType(type: Type): string {
  if (isOneOf(type, [...numberKinds, "bool"])) return type.kind;
  if (isOneOf(type, referenceKinds)) return "Ptr";
  return { string: "Str", slice: "Slice", interface: "Iface" }[type.kind as string] ?? `[${type.size}]byte`;
}

/** A Go string literal of ASCII alone, whatever the text. */
export function goString(text: string): string {
  const escaped = text
    .toWellFormed()
    .replace(/[^ !#-[\]-~]/gu, (character) => `\\U${(character.codePointAt(0) ?? 0).toString(16).padStart(8, "0")}`);
  return `"${escaped}"`;
}

export class Writer extends Emitter {
  private readonly lines: string[] = [];
  private readonly mentioned = new Set<Register>();

  /** Whether a register lies in the frame is known only at the end, so it is marked with a character that goString never emits. */
  register(register: Register): string {
    this.mentioned.add(register);
    return `§${register}`;
  }

  value(operand: Operand): string {
    if (typeof operand === "number") return this.register(operand);
    if ("global" in operand) {
      const isEmpty = this.type(at(this.program.globals, operand.global).type).size === 0;
      return isEmpty ? "Empty" : `Ptr(${operand.global + firstGlobal} << 32)`;
    }
    if ("function" in operand) return `Ptr(${operand.function})`;
    const type = this.type(operand.type);
    const { constant } = operand;
    if (type.kind === "bool") return constant || "false";
    if (isOneOf(type, [...numberKinds, ...referenceKinds])) return `${goType(type)}(${constant || 0})`;
    if (constant === "") return `(${goType(type)}{})`;
    return `(Str{P: Text + ${this.tables.stringOffset(constant)}, N: ${constant.length}})`;
  }

  /** A value that the compiler will not fold. */
  variable(operand: Operand): string {
    return isConstant(operand) ? `Variable(${this.value(operand)})` : this.value(operand);
  }

  /** The place `offset` bytes after a native address, as a variable. */
  place(type: Type, address: string, offset = 0): string {
    return `*(*${goType(type)})(${offset === 0 ? address : `unsafe.Add(${address}, ${offset})`})`;
  }

  addressOf(register: Register): string {
    return `unsafe.Pointer(&${this.register(register)})`;
  }

  /** Part `index` of a tuple. */
  part(tuple: Register, index: number): string {
    const field = at(this.typeOf(tuple).fields ?? [], index);
    return this.place(this.type(field.type), this.addressOf(tuple), field.offset);
  }

  /** Lays values out in the machine's IO buffer, and returns their offsets and then the end. */
  pass(values: { type: Type; text: string }[], address = "io", start = 0): number[] {
    const offsets = [start];
    for (const { type, text } of values) {
      const offset = offsets.at(-1) ?? 0;
      if (type.size > 0) this.line(`${this.place(type, address, offset)} = ${text}`);
      offsets.push(offset + 8 * wordsOf(type.size));
    }
    this.reserve(offsets.at(-1) ?? 0);
    return offsets;
  }

  typed(operand: Operand): { type: Type; text: string } {
    return { type: this.typeOf(operand), text: this.value(operand) };
  }

  line(statement: string): void {
    this.lines.push(statement);
  }

  assign(instruction: Instruction, expression: string): void {
    this.line(`${instruction.to === undefined ? "_" : this.register(instruction.to)} = ${expression}`);
  }

  site(instruction: Instruction, more: Site = {}): SiteText {
    return this.plainSite(instruction, more);
  }

  private suspendIf(condition: string, site: number, first = ""): void {
    this.line(`if ${condition} { ${first}site = ${site}; goto suspend }`);
  }

  /** Writes an operation that is done again, from its start, if it yields. `check` is for one that tests that itself. */
  repeatable(
    instruction: Instruction,
    write: (site: SiteText, check: (condition: string) => void) => void,
    more: Site = {},
  ): void {
    const site = this.siteToRepeat(instruction, more);
    if (!this.canSuspend(instruction)) {
      write(site, () => {});
      return;
    }
    let checked = false;
    this.line(`s${site}:`);
    write(site, (condition) => {
      checked = true;
      this.suspendIf(condition, site);
    });
    if (!checked) this.suspendIf("m.Unwinding", site);
  }

  /** Writes an operation after which the function goes on, at once or when it is resumed. */
  resumable(instruction: Instruction, write: (site: number) => void, more: Site = {}): number {
    const site = this.siteToFollow(instruction, more);
    write(site);
    if (this.canSuspend(instruction)) {
      this.suspendIf("m.Unwinding", site);
      this.line(`s${site}:`);
    }
    return site;
  }

  /** Writes a place at which the function is suspended, by `interrupt`, whenever `condition` holds. */
  interruptible(instruction: Instruction, condition: string, interrupt: string): void {
    const site = this.siteToFollow(instruction, {});
    this.suspendIf(condition, site, `${interrupt}; `);
    this.line(`s${site}:`);
  }

  /** The body of the function. */
  finish(): string {
    const saved = [...new Set(this.resumptions.flatMap(({ live }) => live))].sort((a, b) => a - b);
    const wordOf = new Map<Register, number>();
    const fields: string[] = [];
    let words = 0;
    for (const register of saved) {
      const type = this.typeOf(register);
      wordOf.set(register, words);
      words += wordsOf(type.size);
      fields.push(`r${register} ${goType(type)}`, ...(type.size % 8 ? [`_ [${8 - (type.size % 8)}]byte`] : []));
    }
    this.layOut((register) => wordOf.get(register) ?? 0);

    const body = this.lines
      .join("\n")
      .replace(/§(\d+)/g, (_, digits: string) => `${wordOf.has(Number(digits)) ? "f." : ""}r${digits}`);
    const locals = [...this.mentioned].filter((register) => !wordOf.has(register)).sort((a, b) => a - b);
    const head = [
      ...locals.map((register) => `var r${register} ${goType(this.typeOf(register))}`),
      "var at unsafe.Pointer",
      "io := m.IO",
      `_, _${", _".repeat(locals.length)} = at, io${locals.map((register) => `, r${register}`).join("")}`,
    ];
    if (this.resumptions.length === 0) return [...head, body].join("\n");
    const suspends = body.includes("goto suspend");
    return [
      ...head,
      `var f struct { _ [0]uint64; ${fields.join("; ")} }`,
      ...(suspends ? ["var site SiteID"] : []),
      "if m.Resuming { switch m.Resume(unsafe.Pointer(&f)) {",
      ...this.resumptions.map(
        ({ site, block }) => `case ${site}: goto ${block === undefined ? `s${site}` : `b${block}`}`,
      ),
      "} }",
      body,
      ...(suspends ? ["suspend:", "m.Suspend(site, unsafe.Pointer(&f))"] : []),
    ].join("\n");
  }
}
