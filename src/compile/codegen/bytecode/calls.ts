// Calls of all kinds, closures, and operations on channels.
import { at, functionOf, staticCallee } from "../../frontend/inspect.ts";
import type { Instruction, InstructionOf } from "../../frontend/ir.ts";
import { type Call, closureOf, operandsOf, recordOf } from "../calls.ts";
import { type ChannelOperation, selectionOf } from "../channels.ts";
import type { Assembler } from "./assembler.ts";
import { after, inIO, inView, type Place } from "./bytecode.ts";

/** Passes the arguments, and returns the place of the function value. */
function prepare(a: Assembler, call: Call, site: number): Place {
  const rest = operandsOf(call).slice(1);
  if (call.selector === undefined) {
    a.pass(inIO(0), rest);
    return a.argument(call, 0);
  }
  const method = a.temporary();
  a.move(inIO(0), after(a.argument(call, 0), 8), 8);
  a.pass(inIO(8), rest);
  a.emit("Method", method, a.argument(call, 0), call.selector, site);
  return method;
}

export function assembleCall(a: Assembler, call: Call): void {
  const [callee, { origin, wrapper, claimed }] = [staticCallee(call), a.func];
  a.resumable(call, (site) => {
    const value = prepare(a, call, site);
    if (origin === "user" && a.program.functions[callee ?? 0]?.origin !== "user") a.emit("Site", site);
    if (call.column) a.emit("Reach", site);
    if (wrapper && claimed !== undefined) a.emit("Delegate", value, a.place(claimed), callee ?? 0, site);
    if (callee === undefined) a.emit("CallValue", value, site);
    else a.emit("Call", callee, site);
  });
  if (call.to === undefined) return;
  a.reserve(a.typeOf(call.to).size);
  a.get(a.place(call.to), inIO(0), a.typeOf(call.to).size);
}

export function assembleGo(a: Assembler, call: Call): void {
  a.repeatable(call, (site) => a.emit("Go", prepare(a, call, site), site), { class: recordOf(a, call) });
}

export function assembleDefer(a: Assembler, call: InstructionOf<"defer">): void {
  const site = a.plainSite(call, { class: recordOf(a, call) });
  const recovery = call.recovery === undefined ? a.number(0) : a.place(call.recovery);
  a.emit("Defer", prepare(a, call, site), a.place(call.stack ?? 0), recovery, site);
}

export function assembleClosure(a: Assembler, instruction: Instruction): void {
  const [{ record, size, captured }, to] = [closureOf(a, instruction), a.result(instruction)];
  a.emit("New", to, record, a.number(size));
  a.emit("View", to);
  a.move(inView(0), a.number(functionOf(instruction.args[0]) ?? 0), 8);
  a.pass(inView(8), captured);
}

export function assembleChannelOperation(a: Assembler, instruction: ChannelOperation): void {
  const { to, args } = instruction;
  const { cases, site: described, isTuple, isRead, received } = selectionOf(a, instruction);
  const start = (site: number): void => {
    a.emit("Operands", site);
    cases.forEach(({ send, offset }, index) => {
      a.pass(inView(offset), [at(args, 2 * index), ...(send ? [at(args, 2 * index + 1)] : [])]);
    });
    a.emit("Select", site);
  };
  a.emit("Selected", a.resumable(instruction, start, described));
  if (to === undefined || !isRead) return;
  if (isTuple) a.clear(to);
  if (instruction.op === "select") {
    a.get(a.part(to, 0), inView(0), 4);
    a.emit("Extend", a.part(to, 0), a.part(to, 0), 32, 0);
  }
  if (isTuple) a.get(a.part(to, 1), inView(4), 1);
  for (const [index, { elem, offset }] of received)
    a.get(isTuple ? a.part(to, index) : a.place(to), inView(offset + 8), a.type(elem).size);
}
