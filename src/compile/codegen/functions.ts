// From a function of the IR to Go: its blocks, and the choice of the code for each instruction.
import { at } from "../frontend/inspect.ts";
import type { FunctionId, Instruction, Program } from "../frontend/ir.ts";
import { writeBinary, writeConvert, writeUnary } from "./arithmetic.ts";
import { writeBuiltin } from "./builtins.ts";
import { writeCall, writeClosure, writeDefer, writeGo, writeNative, writePure, writeRecovery } from "./calls.ts";
import { writeChannelOperation } from "./channels.ts";
import { wordsOf } from "./emitter.ts";
import { writeAssert, writeBox } from "./interfaces.ts";
import { writeLookup, writeMapSet, writeNext, writeRange } from "./maps.ts";
import {
  writeAddress,
  writeField,
  writeFill,
  writeIndex,
  writeLoad,
  writeMake,
  writeSlice,
  writeStore,
} from "./memory.ts";
import { sitesReached } from "./reach.ts";
import type { Tables } from "./tables.ts";
import { goString, Writer } from "./writer.ts";

const largestRegister = 1 << 28;

export function writeFunction(program: Program, tables: Tables, id: FunctionId): string {
  const w = new Writer(program, tables, id);
  writeBody(w);
  return `// ${goString(w.func.name).slice(1, -1)}\nfunc f${id}(m *Machine) {\n${w.finish()}\n}\n`;
}

function writeBody(w: Writer): void {
  const { func } = w;
  if (func.registers.some((type) => w.type(type).size > largestRegister)) {
    w.line(`m.Unsupported(${goString(`a value of more than 256 MiB in ${func.name}`)}, 0)`);
    return;
  }

  const receive = (first: number, count: number, address: string, start: number): void => {
    let offset = start;
    for (let register = first; register < first + count; register++) {
      const type = w.typeOf(register);
      if (type.size > 0) w.line(`${w.register(register)} = ${w.place(type, address, offset)}`);
      offset += 8 * wordsOf(type.size);
    }
    w.reserve(offset);
  };
  receive(0, func.params, "io", 0);
  if (func.captures > 0) w.line("at = m.At(m.Closure)");
  receive(func.params, func.captures, "at", 8);

  const targets = new Set([...func.blocks.flatMap((block) => block.successors), func.recover]);
  func.blocks.forEach((block, index) => {
    if (targets.has(index)) w.line(`b${index}:`);
    for (const instruction of block.instructions) writeInstruction(w, instruction, index);
  });
}

/** The assignments of the phis on an edge, and the jump. */
function edge(w: Writer, from: number, successor: number): string {
  const to = at(at(w.func.blocks, from).successors, successor);
  const phis = at(w.func.blocks, to).instructions.filter((instruction) => instruction.op === "phi");
  const targets = phis.map((phi) => w.register(phi.to ?? 0));
  const values = phis.map((phi) => w.value(at(phi.args, phi.from.indexOf(from))));
  return `${phis.length > 0 ? `${targets.join(", ")} = ${values.join(", ")}; ` : ""}goto b${to}`;
}

export function writeInstruction(w: Writer, instruction: Instruction, block: number): void {
  const argument = (index: number): string => w.value(at(instruction.args, index));
  for (const site of sitesReached(w, instruction)) w.line(`m.MarkReached(${site})`);
  switch (instruction.op) {
    case "phi":
      break;
    case "jump":
      w.line(edge(w, block, 0));
      break;
    case "branch":
      w.line(`if ${argument(0)} { ${edge(w, block, 0)} }`);
      w.line(edge(w, block, 1));
      break;
    case "return":
      w.pass(instruction.args.map((_, index) => w.typed(at(instruction.args, index))));
      w.line("return");
      break;
    case "panic":
      w.line(`m.Panic(${argument(0)}, ${w.site(instruction)})`);
      w.line("return");
      break;
    case "unsupported":
      w.line(`m.Unsupported${instruction.callee ? "Call" : ""}(${goString(instruction.name)}, ${w.site(instruction)})`);
      break;
    case "copy":
      w.assign(instruction, argument(0));
      break;
    case "fuel":
    case "deepen":
      writeInterruption(w, instruction);
      break;
    case "spill":
      w.resumable(instruction, () => w.line("m.Spill()"));
      break;
    case "level":
      w.assign(instruction, "int(m.Level())");
      break;
    case "holdLevel":
      w.assign(instruction, "int(m.HoldLevel())");
      break;
    case "holdRecovery":
      w.line(`m.HoldRecovery(${argument(0)})`);
      break;
    case "claim":
      w.assign(instruction, `m.Claim(${w.id})`);
      break;
    case "runDefers":
      w.repeatable(instruction, () => w.line(`m.RunDefers(uint64(${argument(0)}))`), { defers: true });
      break;
    case "recovery":
      writeRecovery(w, instruction);
      break;
    case "call":
      writeCall(w, instruction);
      break;
    case "go":
      writeGo(w, instruction);
      break;
    case "defer":
      writeDefer(w, instruction);
      break;
    case "closure":
      writeClosure(w, instruction);
      break;
    case "native":
      writeNative(w, instruction);
      break;
    case "pure":
      writePure(w, instruction);
      break;
    case "builtin":
      writeBuiltin(w, instruction);
      break;
    case "binary":
      writeBinary(w, instruction);
      break;
    case "unary":
      writeUnary(w, instruction);
      break;
    case "convert":
      writeConvert(w, instruction);
      break;
    case "load":
      writeLoad(w, instruction);
      break;
    case "store":
      writeStore(w, instruction);
      break;
    case "fill":
      writeFill(w, instruction);
      break;
    case "field":
    case "setField":
      writeField(w, instruction);
      break;
    case "fieldAddress":
    case "indexAddress":
    case "sliceToArray":
      writeAddress(w, instruction);
      break;
    case "index":
      writeIndex(w, instruction);
      break;
    case "slice":
      writeSlice(w, instruction);
      break;
    case "alloc":
    case "makeSlice":
    case "makeMap":
    case "makeChan":
      writeMake(w, instruction);
      break;
    case "box":
      writeBox(w, instruction);
      break;
    case "assert":
      writeAssert(w, instruction);
      break;
    case "lookup":
      writeLookup(w, instruction);
      break;
    case "mapSet":
      writeMapSet(w, instruction);
      break;
    case "range":
      writeRange(w, instruction);
      break;
    case "next":
      writeNext(w, instruction);
      break;
    case "send":
    case "receive":
    case "select":
      writeChannelOperation(w, instruction);
      break;
    default:
      instruction satisfies never;
      w.line(`m.Unsupported(${goString(`the instruction ${(instruction as Instruction).op}`)}, 0)`);
  }
}

function writeInterruption(w: Writer, instruction: Instruction): void {
  const [counter, interrupt] = instruction.op === "fuel" ? ["m.Fuel", "m.Pause()"] : ["m.Calls", "m.Deepen()"];
  if (w.canSuspend(instruction)) w.interruptible(instruction, `${counter}--; ${counter} < 0`, interrupt);
  else w.line("if m.Fuel--; m.Fuel < 0 { m.Idle() }");
}
