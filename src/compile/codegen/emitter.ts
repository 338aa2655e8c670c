// What is the same whether a function becomes Go or bytecode: its sites, and what a suspended frame holds at each.
import { at, instructionsOf, staticCallee, typeIdOf, usesOf } from "../frontend/inspect.ts";
import type {
  Func,
  FunctionId,
  Instruction,
  InstructionOf,
  Operand,
  Program,
  Register,
  Type,
  TypeId,
} from "../frontend/ir.ts";
import { type Liveness, livenessOf } from "../passes/liveness.ts";
import { yields } from "../passes/suspension.ts";
import type { Site, Tables } from "./tables.ts";

export const firstGlobal = 3;
export const stringsObject = 2;

export const wordsOf = (size: number): number => Math.ceil(size / 8);

export interface Resumption {
  site: number;
  live: Register[];
  /** The block at which it goes on, if not at the instruction itself. */
  block?: number | undefined;
}

export class Emitter {
  readonly program: Program;
  readonly tables: Tables;
  readonly func: Func;
  readonly id: FunctionId;
  protected readonly liveness: Map<Instruction, Liveness>;
  protected readonly resumptions: Resumption[] = [];
  private readonly addresses = new Set<Operand | undefined>();
  /** Most sites of a library say no more than a line, and are found here without a key being spelled out. */
  private readonly bareSites = new Map<number, number>();
  private phis: InstructionOf<"phi">[][] | undefined;
  private uses: Instruction[][] | undefined;

  constructor(program: Program, tables: Tables, id: FunctionId, func = at(program.functions, id)) {
    this.program = program;
    this.tables = tables;
    this.func = func;
    this.id = id;
    const suspends = (instruction: Instruction): boolean =>
      yields(program, func, instruction) ||
      (instruction.op === "call" && program.functions[staticCallee(instruction) ?? 0]?.suspends === true);
    this.liveness = func.suspends ? livenessOf(func, suspends) : new Map();
    for (const { op, to } of instructionsOf(func)) {
      if (op === "alloc" || op === "fieldAddress" || op === "indexAddress") this.addresses.add(to);
    }
  }

  type(id: TypeId | undefined): Type {
    return at(this.program.types, id);
  }

  typeOf(operand: Operand): Type {
    return this.type(typeIdOf(this.func, operand));
  }

  /** Whether a pointer is known not to be nil. */
  isAddress(operand: Operand): boolean {
    return (typeof operand === "object" && "global" in operand) || this.addresses.has(operand);
  }

  readersOf(register: Register): Instruction[] {
    this.uses ??= usesOf(this.func);
    return at(this.uses, register);
  }

  phisOf(block: number): InstructionOf<"phi">[] {
    this.phis ??= this.func.blocks.map(({ instructions }) => instructions.filter((each) => each.op === "phi"));
    return at(this.phis, block);
  }

  reserve(bytes: number): void {
    this.tables.ioSize = Math.max(this.tables.ioSize, bytes);
  }

  private describe(instruction: Instruction, more: Site): Site {
    const { file, line, column, subject, callee } = instruction;
    const site: Site = { function: this.id };
    if (file) Object.assign(site, { file, line: line ?? 0 });
    if (column) site.column = column;
    if (subject) site.subject = subject;
    if (callee) site.callee = callee;
    if (instruction.op === "call" && instruction.panics) site.panics = true;
    if (staticCallee(instruction) === this.program.support.Initialize) site.initializes = true;
    return Object.assign(site, more);
  }

  /** The number by which the runtime knows an instruction's place. */
  plainSite(instruction: Instruction, more: Site = {}): number {
    const { op, file = 0, line = 0, column, subject, callee } = instruction;
    if (op === "call" || column || subject || callee || Object.keys(more).length > 0)
      return this.tables.plainSite(this.describe(instruction, more));
    const place = line * this.program.files.length + file;
    const site = this.bareSites.get(place) ?? this.tables.addSite(this.describe(instruction, more));
    this.bareSites.set(place, site);
    return site;
  }

  canSuspend(instruction: Instruction): boolean {
    return this.liveness.has(instruction);
  }

  /** A site that a frame with the registers `live` can be resumed at. */
  resumption(instruction: Instruction, live: Register[], more: Site, block?: number): number {
    const site = this.tables.addSite(Object.assign(this.describe(instruction, more), { resumes: true }));
    const stored = live.filter((register) => this.typeOf(register).size > 0).sort((a, b) => a - b);
    this.resumptions.push({ site, live: stored, block });
    return site;
  }

  /** The site of an operation that is done again, from its start, if it yields. */
  protected siteToRepeat(instruction: Instruction, more: Site): number {
    const liveness = this.liveness.get(instruction);
    if (liveness) return this.resumption(instruction, liveness.before, { ...more, retries: true });
    return instruction.unwatched ? 0 : this.plainSite(instruction, more);
  }

  /** The site of an operation after which the function goes on, at once or when it is resumed. */
  protected siteToFollow(instruction: Instruction, more: Site): number {
    const liveness = this.liveness.get(instruction);
    return liveness ? this.resumption(instruction, liveness.across, more) : this.plainSite(instruction, more);
  }

  /** Tells the runtime where in the frame it finds what each site saves. */
  protected layOut(wordOf: (register: Register) => number): void {
    for (const { site, live } of this.resumptions) {
      const pairs: number[] = [];
      for (const register of live) pairs.push(wordOf(register), at(this.func.registers, register));
      at(this.tables.sites, site).live = pairs;
    }
  }
}
