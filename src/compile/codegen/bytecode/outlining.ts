// An instruction without an opcode, such as a native call or arithmetic on floats, becomes a small Go function that the
// ordinary code generator writes. Its operands and its site are parameters, so all like instructions share one.
import { typeIdOf } from "../../frontend/inspect.ts";
import type { Func, Instruction, Operand } from "../../frontend/ir.ts";
import { wordsOf } from "../emitter.ts";
import { writeInstruction } from "../functions.ts";
import type { Site } from "../tables.ts";
import { type SiteText, Writer } from "../writer.ts";
import type { Assembler } from "./assembler.ts";
import { inView } from "./bytecode.ts";

class Outline extends Writer {
  /** Which kind of site the code has asked for, if any. */
  needs: "plain" | "repeatable" | undefined;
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

export function assembleOutlined(a: Assembler, instruction: Instruction): void {
  const passed: Operand[] = [];
  // A global has no type as an operand, which its address would lose in a register.
  const args = instruction.args.map((operand) =>
    operand === null || (typeof operand === "object" && "global" in operand) ? operand : passed.push(operand) - 1,
  );
  const { to } = instruction;
  const registers = [...passed, ...(to === undefined ? [] : [to])].map((operand) => typeIdOf(a.func, operand));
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
  passed.forEach((_, register) => {
    w.line(`${w.register(register)} = ${w.place(w.typeOf(register), "m.Arguments", offset)}`);
    offset += 8 * wordsOf(w.typeOf(register).size);
  });
  writeInstruction(w, { ...instruction, args, ...(to === undefined ? {} : { to: passed.length }) }, 0);
  if (to !== undefined) w.pass([w.typed(passed.length)], "m.Arguments");
  const index = a.bytecode.outline(w.finish());

  const emit = (site: number): void => {
    if (instruction.op === "native" && a.func.origin === "user") a.emit("Site", a.plainSite(instruction));
    a.emit("ViewArguments");
    a.pass(inView(0), passed);
    a.emit("Outlined", index, site);
    if (to !== undefined) a.get(a.place(to), inView(0), a.typeOf(to).size);
  };
  if (w.needs === "repeatable") a.repeatable(instruction, emit, w.more);
  else emit(w.needs === "plain" ? a.plainSite(instruction, w.more) : 0);
}
