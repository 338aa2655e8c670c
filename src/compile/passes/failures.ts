// When a test fails after a stall, a goroutine has leaked if no running call can reach what it waits for. A call can reach
// all its variables, also those that it will not read again: a test that gives up on a channel has not lost it. So the
// variables that can lead to a channel or a lock stay live wherever the test may fail. An exception is what the test
// last uses for a call that starts a goroutine and may give up on it: then it is that call which strands the goroutine.
import { at, functionsOf, hasTrait, instructionsOf, registersRead, staticCallee, usesOf } from "../frontend/inspect.ts";
import type { Func, FunctionId, Instruction, Program, Register, TypeId } from "../frontend/ir.ts";
import { livenessOf } from "./liveness.ts";

export function keepVariablesOfFailures(program: Program): void {
  const functions = functionsOf(program);
  if (!functions.some(([, func]) => instructionsOf(func).some((one) => hasTrait(one, "stalls")))) return;
  const mayFail = failingCalls(program);
  const mayStrand = strandingCalls(program);
  const known = new Map<TypeId, boolean>();
  const matters = (type: TypeId): boolean => {
    if (!known.has(type)) known.set(type, canBeWaitedFor(program, type, new Set()));
    return known.get(type) === true;
  };
  for (const [, func] of functions) {
    if (func.origin !== "user" || !instructionsOf(func).some(mayFail)) continue;
    const uses = usesOf(func);
    const handed = lastUsedBy(func, mayStrand);
    const isVariable = (register: Register): boolean => {
      const type = at(func.registers, register);
      const isNamed = register < func.params + func.captures || func.names?.[register] !== undefined;
      const isAwaited = at(program.types, type).kind === "chan" && at(uses, register).some(({ op }) => op !== "store");
      return (isNamed || isAwaited) && matters(type) && !handed.has(register);
    };
    assignedAtStart(func, isVariable).forEach((assigned, index) => {
      for (const instruction of at(func.blocks, index).instructions) {
        if (mayFail(instruction)) instruction.keeps = [...assigned].filter((register) => register !== instruction.to);
        if (instruction.to !== undefined && isVariable(instruction.to)) assigned.add(instruction.to);
      }
    });
  }
}

/** Follows static calls, and calls through an interface of a method that can fail for some type. */
function failingCalls(program: Program): (instruction: Instruction) => boolean {
  const failing = new Set<FunctionId | undefined>();
  const selectors = new Set<number | undefined>();
  const mayFail = (instruction: Instruction): boolean =>
    hasTrait(instruction, "fails") ||
    (instruction.op === "call" && (failing.has(staticCallee(instruction)) || selectors.has(instruction.selector)));
  const calls = functionsOf(program).map(
    ([id, func]) => [id, instructionsOf(func).filter(({ op }) => op === "call" || op === "native")] as const,
  );
  const methods = program.types.flatMap((type) => type?.methods ?? []);
  for (let before = -1; before < failing.size; ) {
    before = failing.size;
    for (const [id, made] of calls) if (!failing.has(id) && made.some(mayFail)) failing.add(id);
    for (const method of methods) if (failing.has(method.function)) selectors.add(method.selector);
  }
  return mayFail;
}

function lastUsedBy(func: Func, wanted: (instruction: Instruction) => boolean): Set<Register> {
  const lastUses = [...livenessOf(func, wanted)].flatMap(([call, { across }]) =>
    registersRead(call).filter((register) => !across.includes(register)),
  );
  return new Set(lastUses);
}

function strandingCalls(program: Program): (instruction: Instruction) => boolean {
  const starting = userFunctionsWith(program, ({ op }) => op === "go");
  const choosing = userFunctionsWith(program, (one) => one.op === "select" && (one.cases?.length ?? 0) > 1);
  return (one) => one.op === "call" && starting.has(staticCallee(one)) && choosing.has(staticCallee(one));
}

/** Those that have such an instruction, or come to one by static calls. */
function userFunctionsWith(program: Program, wanted: (one: Instruction) => boolean): Set<FunctionId | undefined> {
  const found = new Set<FunctionId | undefined>();
  const leadsThere = (one: Instruction): boolean => wanted(one) || (one.op === "call" && found.has(staticCallee(one)));
  const own = functionsOf(program).filter(([, func]) => func.origin === "user");
  for (let before = -1; before < found.size; ) {
    before = found.size;
    for (const [id, func] of own) if (!found.has(id) && instructionsOf(func).some(leadsThere)) found.add(id);
  }
  return found;
}

/** No goroutine is stranded on a timer, a time or a test. */
function canBeWaitedFor(program: Program, id: TypeId | undefined, seen: Set<TypeId>): boolean {
  if (id === undefined || seen.has(id)) return false;
  seen.add(id);
  const type = at(program.types, id);
  if (type.package === "time" || type.package === "testing") return false;
  if (type.kind === "chan") return at(program.types, type.elem).package !== "time";
  if (type.package === "sync" || ["interface", "func", "unsafePointer"].includes(type.kind)) return true;
  const parts = [type.elem, type.key, ...(type.fields ?? []).map((field) => field.type)];
  return parts.some((part) => canBeWaitedFor(program, part, seen));
}

/** For each block that can be reached, the wanted registers that have a value on every way to it. */
function assignedAtStart(func: Func, wanted: (register: Register) => boolean): Map<number, Set<Register>> {
  const given = Array.from({ length: func.params + func.captures }, (_, register) => register);
  const atStart = new Map([[0, new Set(given.filter(wanted))]]);
  const pending = [0];
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    const { instructions, successors } = at(func.blocks, index);
    const atEnd = new Set(atStart.get(index));
    for (const { to } of instructions) if (to !== undefined && wanted(to)) atEnd.add(to);
    for (const successor of successors) {
      const old = atStart.get(successor);
      const common = new Set([...(old ?? atEnd)].filter((register) => atEnd.has(register)));
      if (old?.size === common.size) continue;
      atStart.set(successor, common);
      pending.push(successor);
    }
  }
  return atStart;
}
