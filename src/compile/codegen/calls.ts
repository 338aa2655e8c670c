// Calls of all kinds. A generated function finds its arguments in the machine's IO buffer, and leaves its results there.
import { at, functionOf, registersRead, staticCallee, typeIdOf } from "../frontend/inspect.ts";
import {
  type Instruction,
  type InstructionOf,
  intType,
  type Operand,
  pointerType,
  type Type,
  type TypeId,
} from "../frontend/ir.ts";
import { type Emitter, wordsOf } from "./emitter.ts";
import type { SiteText, Writer } from "./writer.ts";

export type Call = InstructionOf<"call" | "go" | "defer">;

export const operandsOf = (instruction: Instruction): Operand[] =>
  instruction.args.map((_, index) => at(instruction.args, index));

/** Writes the arguments, and returns the function value. */
function prepare(w: Writer, call: Call, site: SiteText): string {
  const [callee, ...rest] = [at(call.args, 0), ...operandsOf(call).slice(1)] as const;
  const values = rest.map((operand) => w.typed(operand));
  if (call.selector !== undefined) values.unshift({ type: w.type(pointerType), text: `${w.value(callee)}.P` });
  // A call that waits is copied into the state by whole words, where stale padding would tell equal states apart.
  if (call.op !== "call" && values.some(({ type }) => type.size % 8 !== 0))
    w.line(`clear(Bytes(io, ${values.reduce((sum, { type }) => sum + 8 * wordsOf(type.size), 0)}))`);
  w.pass(values);
  if (call.selector === undefined) return w.value(callee);
  return `m.MethodValue(${w.value(callee)}, ${call.selector}, ${site})`;
}

export function writeCall(w: Writer, call: Call): void {
  const callee = staticCallee(call);
  w.resumable(call, (site) => {
    const value = prepare(w, call, site);
    if (w.func.origin === "user" && w.program.functions[callee ?? 0]?.origin !== "user") w.line(`m.Site = ${site}`);
    if (call.column) w.line(`m.Reach(${site})`);
    const direct = w.tables.interpreted.has(callee ?? 0) ? `m.Functions[${callee}]` : `f${callee}`;
    const code = callee === undefined ? `m.Func(${value}, ${site})` : direct;
    if (w.func.wrapper && w.func.claimed !== undefined) {
      w.line(`{ code := ${code}; m.Delegate(${w.register(w.func.claimed)}, ${callee ?? 0}); code(m) }`);
    } else {
      w.line(`${code}(m)`);
    }
  });
  if (call.to !== undefined && w.typeOf(call.to).size > 0) {
    w.reserve(w.typeOf(call.to).size);
    w.assign(call, w.place(w.typeOf(call.to), "io"));
  }
}

/** The class of the record in which a call waits: machine.call, then the arguments. */
export function recordOf(w: Emitter, call: Call): number {
  const types = operandsOf(call).map((operand) => typeIdOf(w.func, operand));
  const receiver: TypeId[] = call.selector === undefined ? [] : [pointerType];
  const header = [pointerType, pointerType, pointerType, intType];
  return w.tables.addClass({
    form: "record",
    types: [...header, ...receiver, ...types.slice(1)],
    site: w.plainSite(call),
  });
}

export function writeGo(w: Writer, call: Call): void {
  w.repeatable(call, (site) => w.line(`m.Go(${prepare(w, call, site)}, ${site})`), { class: recordOf(w, call) });
}

export function writeDefer(w: Writer, call: InstructionOf<"defer">): void {
  const site = w.site(call, { class: recordOf(w, call) });
  const recovery = call.recovery === undefined ? "0" : w.value(call.recovery);
  w.line(`m.Defer(${prepare(w, call, site)}, uint64(${w.value(call.stack ?? 0)}), ${recovery}, ${site})`);
}

export function recoverySite(w: Emitter, instruction: Instruction): number {
  const saved = registersRead(instruction)
    .filter((register) => w.typeOf(register).size > 0)
    .sort((a, b) => a - b);
  const record = w.tables.addClass({
    form: "record",
    types: [...saved.map((register) => typeIdOf(w.func, register)), intType, intType],
  });
  return w.resumption(instruction, saved, { class: record }, w.func.recover);
}

export function writeRecovery(w: Writer, instruction: Instruction): void {
  w.assign(instruction, `m.Recovery(${recoverySite(w, instruction)}, unsafe.Pointer(&f))`);
}

/** A closure is the number of its function, and then what it captures. */
export function closureOf(w: Emitter, instruction: Instruction): { record: number; size: number; captured: Operand[] } {
  const captured = operandsOf(instruction).slice(1);
  const record = w.tables.addClass({
    form: "record",
    types: [intType, ...captured.map((operand) => typeIdOf(w.func, operand))],
  });
  const size = captured.reduce((sum: number, operand) => sum + Math.ceil(w.typeOf(operand).size / 8) * 8, 8);
  return { record, size, captured };
}

export function writeClosure(w: Writer, instruction: Instruction): void {
  const { record, size, captured } = closureOf(w, instruction);
  w.assign(instruction, `m.New(${record}, ${size})`);
  w.line(`at = m.At(${w.register(instruction.to ?? 0)})`);
  w.pass(
    [
      { type: w.type(intType), text: String(functionOf(instruction.args[0])) },
      ...captured.map((operand) => w.typed(operand)),
    ],
    "at",
  );
}

/** The places that take the results of a Go call, with their types. */
function resultsOf(w: Writer, { to }: Instruction): { type: Type; place: string }[] {
  if (to === undefined) return [];
  const type = w.typeOf(to);
  if (type.kind !== "tuple") return [{ type, place: w.register(to) }];
  return (type.fields ?? []).map((field, index) => ({ type: w.type(field.type), place: w.part(to, index) }));
}

function qualified(w: Writer, importPath: string, name: string): string {
  const alias = `${importPath.replace(/\W/g, "_")}_`;
  w.tables.imports.set(alias, importPath);
  return `${alias}.${name}`;
}

export function writeNative(w: Writer, instruction: InstructionOf<"native">): void {
  const [folder = "", name = ""] = instruction.name.split(".");
  const values = ["m", ...operandsOf(instruction).map((operand) => w.value(operand))];
  const places = resultsOf(w, instruction).map(({ place }) => place);
  w.tables.polls ||= instruction.traits?.includes("polls") === true;
  const write = (): void => {
    if (w.func.origin === "user") w.line(`m.Site = ${w.site(instruction)}`);
    w.line(
      `${places.length > 0 ? `${places.join(", ")} = ` : ""}${qualified(w, `go2pins/${folder}`, name)}(${values.join(", ")})`,
    );
  };
  if (instruction.yields) w.repeatable(instruction, write);
  else write();
}

export function writePure(w: Writer, instruction: InstructionOf<"pure">): void {
  const dot = instruction.name.lastIndexOf(".");
  const callee = qualified(w, instruction.name.slice(0, dot), instruction.name.slice(dot + 1));
  const values = operandsOf(instruction).map((operand) =>
    w.typeOf(operand).kind === "string" ? `m.String(${w.value(operand)})` : w.value(operand),
  );
  const results = resultsOf(w, instruction);
  const names = results.map((_, index) => `v${index}`);
  const stores = results.map(
    ({ type, place }, index) => `${place} = ${type.kind === "string" ? `m.NewString(v${index})` : `v${index}`}`,
  );
  const call = `${names.length > 0 ? `${names.join(", ")} := ` : ""}${callee}(${values.join(", ")})`;
  w.line(`{ m.EnterBlackBox(${w.site(instruction)}); ${[call, "m.LeaveBlackBox()", ...stores].join("; ")} }`);
}
