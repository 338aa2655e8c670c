// An instruction without an opcode, such as a native call or arithmetic on floats, becomes a small Go function that the
// ordinary code generator writes. Its operands and its site are parameters, so all like instructions share one.
import { typeIdOf } from "../../frontend/inspect.ts";
import type { Func, Instruction, Operand, TypeId } from "../../frontend/ir.ts";
import { wordsOf } from "../emitter.ts";
import { writeInstruction } from "../functions.ts";
import type { Site } from "../tables.ts";
import { type SiteText, Writer } from "../writer.ts";
import type { Assembler } from "./assembler.ts";
import { inView, type Outlined } from "./bytecode.ts";

class Outline extends Writer {
  needs: Outlined["needs"];
  more: Site = {};

  override site(_: Instruction, more: Site = {}): SiteText {
    if (this.needs === undefined) this.more = more;
    this.needs ??= "plain";
    return "site";
  }

  override repeatable(_: Instruction, write: (site: SiteText, check: () => void) => void, more: Site = {}): void {
    this.needs = "repeatable";
    this.more = more;
    write("site", () => {});
  }
}

/** The first registers are the operands, and one more is the result. */
function outline(a: Assembler, instruction: Instruction, registers: TypeId[], operands: number): Outlined {
  const func: Func = {
    name: "",
    package: "",
    origin: "library",
    params: 0,
    captures: 0,
    results: 0,
    registers,
    blocks: [],
  };
  const w = new Outline(a.program, a.tables, a.id, func);
  let offset = 0;
  for (let register = 0; register < operands; register++) {
    w.line(`${w.register(register)} = ${w.place(w.typeOf(register), "m.Arguments", offset)}`);
    offset += 8 * wordsOf(w.typeOf(register).size);
  }
  writeInstruction(w, instruction, 0);
  if (instruction.to !== undefined) w.pass([w.typed(instruction.to)], "m.Arguments");
  return { index: a.bytecode.outline(w.finish()), needs: w.needs, more: w.more };
}

export function assembleOutlined(a: Assembler, instruction: Instruction): void {
  const passed: Operand[] = [];
  // A global has no type as an operand, which its address would lose in a register.
  const args = instruction.args.map((operand) =>
    operand === null || (typeof operand === "object" && "global" in operand) ? operand : passed.push(operand) - 1,
  );
  const { to } = instruction;
  const registers = [...passed, ...(to === undefined ? [] : [to])].map((operand) => typeIdOf(a.func, operand));
  const general = { ...instruction, file: 0, args, ...(to === undefined ? {} : { to: passed.length }) };
  const isArithmetic = instruction.op === "pure" || instruction.op === "binary";
  const key = isArithmetic && passed.length === args.length ? `${instruction.name} ${registers}` : undefined;
  const outlined = (key && a.bytecode.outlines.get(key)) || outline(a, general, registers, passed.length);
  if (key) a.bytecode.outlines.set(key, outlined);
  const { index, needs, more } = outlined;

  const emit = (site: number): void => {
    if (instruction.op === "native" && a.func.origin === "user") a.emit("Site", a.plainSite(instruction));
    a.emit("ViewArguments");
    a.pass(inView(0), passed);
    a.emit("Outlined", index, site);
    if (to !== undefined) a.get(a.place(to), inView(0), a.typeOf(to).size);
  };
  if (needs === "repeatable") a.repeatable(instruction, emit, more);
  else emit(needs === "plain" ? a.plainSite(instruction, more) : 0);
}
