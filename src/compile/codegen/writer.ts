// Writes one function: its statements, the places at which it can be suspended, and the frame that these need.
import { at, instructionsOf, isConstant, isOneOf, typeIdOf } from "../frontend/inspect.ts";
import {
  type Func,
  type FunctionId,
  type Instruction,
  numberKinds,
  type Operand,
  type Program,
  type Register,
  referenceKinds,
  type Type,
  type TypeId,
} from "../frontend/ir.ts";
import type { Liveness } from "../passes/liveness.ts";
import type { Site, Tables } from "./tables.ts";

const firstGlobal = 3;

export const wordsOf = (size: number): number => Math.ceil(size / 8);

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

export class Writer {
  readonly program: Program;
  readonly tables: Tables;
  readonly func: Func;
  readonly id: FunctionId;
  private readonly liveness: Map<Instruction, Liveness>;
  private readonly addresses: Set<Operand | undefined>;
  private readonly lines: string[] = [];
  private readonly resumptions: { site: number; label: string; live: Register[] }[] = [];
  private readonly mentioned = new Set<Register>();

  constructor(program: Program, tables: Tables, id: FunctionId, liveness: Map<Instruction, Liveness>) {
    this.program = program;
    this.tables = tables;
    this.func = at(program.functions, id);
    this.id = id;
    this.liveness = liveness;
    const computesAddress = ({ op }: Instruction): boolean =>
      op === "alloc" || op === "fieldAddress" || op === "indexAddress";
    this.addresses = new Set(
      instructionsOf(this.func)
        .filter(computesAddress)
        .map(({ to }) => to),
    );
  }

  type(id: TypeId | undefined): Type {
    return at(this.program.types, id);
  }

  typeOf(operand: Operand): Type {
    return this.type(typeIdOf(this.func, operand));
  }

  /** Whether a pointer is known not to be nil. */
  isAddress(operand: Operand): boolean {
    return this.addresses.has(operand);
  }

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

  reserve(bytes: number): void {
    this.tables.ioSize = Math.max(this.tables.ioSize, bytes);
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

  private describe({ file, line, column, subject, callee }: Instruction): Site {
    return {
      ...(file ? { file, line: line ?? 0 } : {}),
      ...(column ? { column } : {}),
      ...(subject ? { subject } : {}),
      ...(callee ? { callee } : {}),
    };
  }

  /** The number by which the runtime knows an instruction's place. */
  site(instruction: Instruction, more: Site = {}): number {
    return this.tables.plainSite({ ...this.describe(instruction), ...more, function: this.id });
  }

  canSuspend(instruction: Instruction): boolean {
    return this.liveness.has(instruction);
  }

  /** A site that a frame with the registers `live` can be resumed at. */
  resumption(instruction: Instruction, live: Register[], more: Site, label?: string): number {
    const site = this.tables.addSite({ ...this.describe(instruction), ...more, function: this.id, resumes: true });
    const stored = live.filter((register) => this.typeOf(register).size > 0).sort((a, b) => a - b);
    this.resumptions.push({ site, label: label ?? `s${site}`, live: stored });
    return site;
  }

  private suspendIf(condition: string, site: number, first = ""): void {
    this.line(`if ${condition} { ${first}site = ${site}; goto suspend }`);
  }

  /** Writes an operation that is done again, from its start, if it yields. `check` is for one that tests that itself. */
  repeatable(
    instruction: Instruction,
    write: (site: number, check: (condition: string) => void) => void,
    more: Site = {},
  ): void {
    const liveness = this.liveness.get(instruction);
    if (!liveness) {
      write(instruction.unwatched ? 0 : this.site(instruction, more), () => {});
      return;
    }
    const site = this.resumption(instruction, liveness.before, { ...more, retries: true });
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
    const liveness = this.liveness.get(instruction);
    const site = liveness ? this.resumption(instruction, liveness.across, more) : this.site(instruction, more);
    write(site);
    if (liveness) {
      this.suspendIf("m.Unwinding", site);
      this.line(`s${site}:`);
    }
    return site;
  }

  /** Writes a place at which the function is suspended, by `interrupt`, whenever `condition` holds. */
  interruptible(instruction: Instruction, condition: string, interrupt: string): void {
    const site = this.resumption(instruction, this.liveness.get(instruction)?.across ?? [], {});
    this.suspendIf(condition, site, `${interrupt}; `);
    this.line(`s${site}:`);
  }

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
    for (const { site, live } of this.resumptions) {
      at(this.tables.sites, site).live = live.flatMap((register) => [
        wordOf.get(register) ?? 0,
        at(this.func.registers, register),
      ]);
    }

    const body = this.lines
      .join("\n")
      .replace(/§(\d+)/g, (_, digits: string) => `${wordOf.has(Number(digits)) ? "f." : ""}r${digits}`);
    const locals = [...this.mentioned].filter((register) => !wordOf.has(register)).sort((a, b) => a - b);
    const head = [
      `// ${goString(this.func.name).slice(1, -1)}`,
      `func f${this.id}(m *Machine) {`,
      ...locals.map((register) => `var r${register} ${goType(this.typeOf(register))}`),
      "var at unsafe.Pointer",
      "io := m.IO",
      `_, _${", _".repeat(locals.length)} = at, io${locals.map((register) => `, r${register}`).join("")}`,
    ];
    if (this.resumptions.length === 0) return [...head, body, "}\n"].join("\n");
    const suspends = body.includes("goto suspend");
    return [
      ...head,
      `var f struct { _ [0]uint64; ${fields.join("; ")} }`,
      ...(suspends ? ["var site SiteID"] : []),
      "if m.Resuming { switch m.Resume(unsafe.Pointer(&f)) {",
      ...this.resumptions.map(({ site, label }) => `case ${site}: goto ${label}`),
      "} }",
      body,
      ...(suspends ? ["suspend:", "m.Suspend(site, unsafe.Pointer(&f))"] : []),
      "}\n",
    ].join("\n");
  }
}
