// From a function of the IR to bytecode that makes the same calls of the machine as the Go of ../functions.ts would.
import { at } from "../../frontend/inspect.ts";
import type { FunctionId, Instruction, Program } from "../../frontend/ir.ts";
import { operandsOf, recoverySite } from "../calls.ts";
import { wordsOf } from "../emitter.ts";
import { fillOf } from "../memory.ts";
import { sitesReached } from "../reach.ts";
import type { Tables } from "../tables.ts";
import { assembleBinary, assembleConvert, assembleUnary } from "./arithmetic.ts";
import { Assembler } from "./assembler.ts";
import { after, type Bytecode, inIO, inView, type Place } from "./bytecode.ts";
import { assembleCall, assembleChannelOperation, assembleClosure, assembleDefer, assembleGo } from "./calls.ts";
import { assembleAssert, assembleBox, assembleBuiltin, assembleMapAccess, assembleNext } from "./containers.ts";
import { assembleAccess, assembleAddress, assembleIndex, assembleMake, assembleSlice } from "./memory.ts";
import { assembleOutlined } from "./outlining.ts";

export function assembleFunction(program: Program, tables: Tables, id: FunctionId, bytecode: Bytecode): void {
  const a = new Assembler(program, tables, id, bytecode);
  const { params, captures, blocks } = a.func;
  const receive = (first: number, count: number, from: Place): void => {
    let offset = 0;
    for (let register = first; register < first + count; register++) {
      const { size } = a.typeOf(register);
      a.get(a.place(register), after(from, offset), size);
      offset += 8 * wordsOf(size);
    }
    a.reserve(offset);
  };
  receive(0, params, inIO(0));
  if (captures > 0) a.emit("ViewClosure");
  receive(params, captures, inView(8));
  blocks.forEach(({ instructions }, block) => {
    a.startBlock(block);
    for (const instruction of instructions) {
      for (const site of sitesReached(a, instruction)) a.emit("MarkReached", site);
      assembleInstruction(a, instruction, block);
      a.finishInstruction(instruction);
    }
  });
  a.finish();
}

/** The assignments of the phis on an edge, which happen all at once, and the jump. */
function edge(a: Assembler, from: number, to: number, fallsThrough: boolean): void {
  const phis = a.phisOf(to);
  const targets = new Set<unknown>(phis.map((phi) => phi.to));
  const moves = phis.map((phi) => {
    const [value, { size }] = [at(phi.args, phi.from.indexOf(from)), a.typeOf(phi.to ?? 0)];
    const isOverwritten = value !== phi.to && targets.has(value);
    const source = isOverwritten ? a.temporary(wordsOf(size)) : a.place(value);
    if (isOverwritten) a.move(source, a.place(value), size);
    return { target: a.result(phi), source, size };
  });
  for (const { target, source, size } of moves) if (target !== source) a.move(target, source, size);
  if (fallsThrough && to === from + 1) return;
  a.emit("Jump", 0);
  a.aimAt(to);
}

function assembleBranch(a: Assembler, condition: Place, block: number): void {
  const { successors } = at(a.func.blocks, block);
  const isNextIfTrue = successors[0] === block + 1;
  const [far, near] = [at(successors, isNextIfTrue ? 1 : 0), at(successors, isNextIfTrue ? 0 : 1)];
  if (a.phisOf(far).length > 0) {
    a.unless(condition, isNextIfTrue, () => edge(a, block, far, false));
  } else {
    a.emit("Branch", condition, Number(!isNextIfTrue), 0);
    a.aimAt(far);
  }
  edge(a, block, near, true);
}

function assembleInstruction(a: Assembler, instruction: Instruction, block: number): void {
  const { to } = instruction;
  switch (instruction.op) {
    case "phi":
      break;
    case "jump":
      edge(a, block, at(at(a.func.blocks, block).successors, 0), true);
      break;
    case "branch":
      assembleBranch(a, a.argument(instruction, 0), block);
      break;
    case "return":
      a.pass(inIO(0), operandsOf(instruction));
      a.emit("Return");
      break;
    case "panic":
      a.emit("Panic", a.argument(instruction, 0), a.plainSite(instruction));
      break;
    case "unsupported": {
      const name = Buffer.from(instruction.name).toString("latin1");
      const text = a.bytecode.constant(name.padEnd(8 * wordsOf(name.length), "\0"));
      a.emit("Unsupported", text, name.length, Number(instruction.callee !== undefined), a.plainSite(instruction));
      break;
    }
    case "copy":
      if (to !== undefined) a.move(a.place(to), a.argument(instruction, 0), a.typeOf(to).size);
      break;
    case "fuel":
    case "deepen":
      if (!a.canSuspend(instruction)) a.emit("Idle");
      else a.resumable(instruction, (site) => a.emit(instruction.op === "fuel" ? "Fuel" : "Deepen", site));
      break;
    case "spill":
      a.resumable(instruction, (site) => a.emit("Spill", site));
      break;
    case "claim":
      a.emit("Claim", a.result(instruction), a.id);
      break;
    case "recovery":
      a.emit("Recovery", a.result(instruction), recoverySite(a, instruction));
      break;
    case "call":
      assembleCall(a, instruction);
      break;
    case "go":
      assembleGo(a, instruction);
      break;
    case "defer":
      assembleDefer(a, instruction);
      break;
    case "closure":
      assembleClosure(a, instruction);
      break;
    case "builtin":
      assembleBuiltin(a, instruction);
      break;
    case "binary":
      assembleBinary(a, instruction);
      break;
    case "unary":
      assembleUnary(a, instruction);
      break;
    case "convert":
      assembleConvert(a, instruction);
      break;
    case "load":
    case "store":
      assembleAccess(a, instruction);
      break;
    case "fill":
      a.emit("Fill", a.argument(instruction, 0), ...fillOf(a, instruction));
      break;
    case "field":
      a.get(a.result(instruction), after(a.argument(instruction, 0), instruction.offset), a.typeOf(to ?? 0).size);
      break;
    case "setField": {
      const value = at(instruction.args, 1);
      a.put(after(a.argument(instruction, 0), instruction.offset), a.place(value), a.typeOf(value).size);
      break;
    }
    case "fieldAddress":
    case "indexAddress":
      assembleAddress(a, instruction);
      break;
    case "index":
      assembleIndex(a, instruction);
      break;
    case "slice":
      assembleSlice(a, instruction);
      break;
    case "alloc":
    case "makeSlice":
    case "makeMap":
    case "makeChan":
      assembleMake(a, instruction);
      break;
    case "box":
      assembleBox(a, instruction);
      break;
    case "assert":
      assembleAssert(a, instruction);
      break;
    case "lookup":
    case "mapSet":
      assembleMapAccess(a, instruction);
      break;
    case "next":
      assembleNext(a, instruction);
      break;
    case "send":
    case "receive":
    case "select":
      assembleChannelOperation(a, instruction);
      break;
    default:
      assembleOutlined(a, instruction);
  }
}
