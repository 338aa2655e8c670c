// Assembles one function: the places of its values, its jumps, and where it is resumed.
//
// A register takes whole words, and its padding is zero, as in a frame of generated Go. So a small integer is
// zero-extended whatever its sign, and a suspended frame has the same words whether it was compiled or not.
import { at, operandsOf } from "../../frontend/inspect.ts";
import type { FunctionId, Instruction, Operand, Program, Register } from "../../frontend/ir.ts";
import { Emitter, wordsOf } from "../emitter.ts";
import type { Site, Tables } from "../tables.ts";
import { after, type Bytecode, inFrame, type Opcode, type Place } from "./bytecode.ts";
import { constantBytes } from "./constants.ts";

const moves = ["Move1", "Move2", "Move3"] as const;

export class Assembler extends Emitter {
  readonly bytecode: Bytecode;
  private readonly start: number;
  private readonly wordOf: (number | undefined)[];
  private words = 0;
  /** Words that can be used again, by their number. */
  private readonly free = new Map<number, number[]>();
  private readonly temporaries: [word: number, words: number][] = [];
  /** For a register that one block alone mentions, the last instruction that does. */
  private readonly lastMention: (Instruction | null | undefined)[];
  private readonly blockStarts: number[] = [];
  private readonly jumps: [operand: number, block: number][] = [];

  constructor(program: Program, tables: Tables, id: FunctionId, bytecode: Bytecode) {
    super(program, tables, id);
    this.bytecode = bytecode;
    this.start = bytecode.code.length;
    const { registers, blocks, params, captures, claimed } = this.func;
    const homes = registers.map((_, register): number =>
      register < params + captures || register === claimed ? -2 : -1,
    );
    this.lastMention = registers.map(() => undefined);
    this.wordOf = registers.map(() => undefined);
    const mention = (register: Register, instruction: Instruction, block: number, isFirst: boolean): void => {
      const isLocal = instruction.op !== "phi" && (homes[register] === block || (isFirst && homes[register] === -1));
      homes[register] = isLocal ? block : -2;
      this.lastMention[register] = isLocal ? instruction : null;
    };
    blocks.forEach(({ instructions }, block) => {
      for (const instruction of instructions) {
        for (const operand of operandsOf(instruction))
          if (typeof operand === "number") mention(operand, instruction, block, false);
        for (const kept of instruction.keeps ?? []) mention(kept, instruction, block, false);
        if (instruction.to !== undefined) mention(instruction.to, instruction, block, true);
      }
    });
  }

  emit(opcode: Opcode, ...operands: number[]): void {
    this.bytecode.emit(opcode, operands);
  }

  private take(words: number, reuses: boolean): number {
    const word = reuses ? this.free.get(words)?.pop() : undefined;
    if (word !== undefined) return word;
    this.words += words;
    return this.words - words;
  }

  private release(word: number, words: number): void {
    const list = this.free.get(words);
    if (list) list.push(word);
    else this.free.set(words, [word]);
  }

  private word(register: Register): number {
    this.wordOf[register] ??= this.take(wordsOf(this.typeOf(register).size), Boolean(this.lastMention[register]));
    return this.wordOf[register];
  }

  place(operand: Operand): Place {
    if (typeof operand === "number") return inFrame(8 * this.word(operand));
    if (!("constant" in operand)) return this.bytecode.constant(constantBytes(this, operand));
    return this.bytecode.literal(operand, () => constantBytes(this, operand));
  }

  argument(instruction: Instruction, index: number): Place {
    return this.place(at(instruction.args, index));
  }

  /** The place of a constant that is not negative. */
  number(value: number): Place {
    return this.bytecode.number(value);
  }

  /** A place that lasts until the end of the instruction. */
  temporary(words = 1): Place {
    const word = this.take(words, true);
    this.temporaries.push([word, words]);
    return inFrame(8 * word);
  }

  /** Where an instruction leaves a result that has at most three words if it is not used. */
  result({ to }: Instruction): Place {
    return to === undefined ? this.temporary(3) : this.place(to);
  }

  /** Part `index` of a tuple. */
  part(tuple: Register, index: number): Place {
    return after(this.place(tuple), at(this.typeOf(tuple).fields ?? [], index).offset);
  }

  /** Copies whole words. */
  move(to: Place, from: Place, size: number): void {
    const words = wordsOf(size);
    if (words > moves.length) this.emit("Move", to, from, 8 * words);
    else if (words > 0) this.emit(at(moves, words - 1), to, from);
  }

  /** Copies into a register from memory whose padding may be anything. */
  get(to: Place, from: Place, size: number): void {
    if (size % 8 === 0) this.move(to, from, size);
    else this.emit("Get", to, from, size);
  }

  /** Copies into memory whose next bytes must stay. */
  put(to: Place, from: Place, size: number): void {
    if (size % 8 === 0) this.move(to, from, size);
    else this.emit("Put", to, from, size);
  }

  clear(register: Register): void {
    this.emit("Clear", this.place(register), 8 * wordsOf(this.typeOf(register).size));
  }

  /** Lays values out, each from the start of a word, and returns their size. */
  pass(first: Place, operands: Operand[]): number {
    let offset = 0;
    for (const operand of operands) {
      const { size } = this.typeOf(operand);
      this.move(after(first, offset), this.place(operand), size);
      offset += 8 * wordsOf(size);
    }
    this.reserve(offset + 8);
    return offset;
  }

  /** The last operand of the last instruction is the start of a block. */
  aimAt(block: number): void {
    this.jumps.push([this.bytecode.code.length - 1, block]);
  }

  /** Emits instructions that are passed over if the condition is `skips`. */
  unless(condition: Place, skips: boolean, emit: () => void): void {
    this.emit("Branch", condition, Number(skips), 0);
    const operand = this.bytecode.code.length - 1;
    emit();
    this.bytecode.code[operand] = this.bytecode.code.length;
  }

  private resumeHere(site: number): void {
    this.bytecode.resumptions.push(site, this.bytecode.code.length);
  }

  /** The site of an operation that starts here, and is done again if it yields. */
  repeatFromHere(instruction: Instruction, more: Site = {}): number {
    const site = this.siteToRepeat(instruction, more);
    if (this.canSuspend(instruction)) this.resumeHere(site);
    return site;
  }

  /** Suspends the function if the instruction has yielded. */
  check(instruction: Instruction, site: number): void {
    if (this.canSuspend(instruction)) this.emit("Check", site);
  }

  repeatable(instruction: Instruction, emit: (site: number) => void, more: Site = {}): void {
    const site = this.repeatFromHere(instruction, more);
    emit(site);
    this.check(instruction, site);
  }

  /** An operation whose last instruction suspends the function itself, which then goes on after it. */
  resumable(instruction: Instruction, emit: (site: number) => void, more: Site = {}): number {
    const site = this.siteToFollow(instruction, more);
    emit(site);
    if (this.canSuspend(instruction)) this.resumeHere(site);
    return site;
  }

  startBlock(block: number): void {
    this.blockStarts[block] = this.bytecode.code.length;
  }

  /** Frees the words that only this instruction still needed, so that a long function has a short frame. */
  finishInstruction(instruction: Instruction): void {
    for (const [word, words] of this.temporaries) this.release(word, words);
    this.temporaries.length = 0;
    for (const operand of operandsOf(instruction)) if (typeof operand === "number") this.letGo(operand, instruction);
    for (const kept of instruction.keeps ?? []) this.letGo(kept, instruction);
    if (instruction.to !== undefined) this.letGo(instruction.to, instruction);
  }

  private letGo(register: Register, instruction: Instruction): void {
    const word = this.wordOf[register];
    if (this.lastMention[register] !== instruction || word === undefined) return;
    this.lastMention[register] = null;
    this.release(word, wordsOf(this.typeOf(register).size));
  }

  finish(): void {
    const { code, resumptions, functions } = this.bytecode;
    this.emit("Return");
    for (const [operand, block] of this.jumps) code[operand] = at(this.blockStarts, block);
    for (const { site, block } of this.resumptions)
      if (block !== undefined) resumptions.push(site, at(this.blockStarts, block));
    this.layOut((register) => this.word(register));
    functions.push(this.id, this.start, this.words);
  }
}
