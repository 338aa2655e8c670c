// Which parallel tests can disturb each other? Top-level tests meet only in package variables, so a test's companions
// are those that may change a variable which it uses, or use one which it may change.
import { at, functionOf, functionsOf, instructionsOf, isOneOf, staticCallee, usesOf } from "../frontend/inspect.ts";
import {
  type Func,
  type FunctionId,
  type Instruction,
  numberKinds,
  type Operand,
  type Program,
  type TypeId,
} from "../frontend/ir.ts";

/** How a variable is used, from the least to the most telling. */
const [reads, passesOn, assigns] = [0, 1, 2];
/** A variable is a global, or the import path of a package that has `settings`. */
type Uses = Map<number | string, number>;

/** These functions change what the other functions of their package do, or lead to a folder that all tests share. */
const settings: Record<string, string[]> = {
  flag: ["Set", "Parse"],
  log: ["SetOutput", "SetFlags", "SetPrefix"],
  "log/slog": ["SetDefault", "SetLogLoggerLevel"],
  "net/http": ["Handle", "HandleFunc"],
  os: ["Setenv", "Unsetenv", "Clearenv", "Chdir", "TempDir"],
};

/** Nothing that a program can see changes behind these. */
const constantTypes = ["error", "*regexp.Regexp", "*time.Location", "reflect.Type"];
const selections = [
  "load",
  "fieldAddress",
  "indexAddress",
  "field",
  "index",
  "lookup",
  "slice",
  "range",
  "next",
  "copy",
];

function isImmutable(program: Program, id: TypeId): boolean {
  const type = at(program.types, id);
  if (isOneOf(type, [...numberKinds, "bool", "string", "invalid"]) || constantTypes.includes(type.text)) return true;
  if (type.kind === "array") return isImmutable(program, type.elem ?? 0);
  return isOneOf(type, ["struct", "tuple"]) && (type.fields ?? []).every((field) => isImmutable(program, field.type));
}

const globalOf = (operand: Operand | null | undefined): number[] =>
  operand && typeof operand === "object" && "global" in operand ? [operand.global] : [];

function functionsIn(program: Program, instruction: Instruction): FunctionId[] {
  const methods = instruction.op === "box" ? (at(program.types, instruction.type).methods ?? []) : [];
  return [...instruction.args.map(functionOf), ...methods.map((method) => method.function)].flatMap((id) => {
    const func = id ? program.functions[id] : null;
    return id && (func?.origin === "user" || func?.wrapper) ? [id] : [];
  });
}

/** What a variable may lead to. */
interface Contents {
  functions: Set<FunctionId>;
  globals: Set<number>;
}

/** A variable may hold the functions and addresses that its initialiser mentions, or a function that assigns it. */
function contentsOf(program: Program): Map<number, Contents> {
  const contents = new Map<number, Contents>();
  const inits = new Set(program.inits);
  const isMutable = (global: number): boolean => !isImmutable(program, at(program.globals, global).type);
  for (const [id, func] of functionsOf(program).filter(([, { origin }]) => origin === "user")) {
    const instructions = instructionsOf(func);
    const changes = instructions.filter(({ op }) => op === "store" || inits.has(id));
    const holders = new Set(changes.flatMap(({ args }) => globalOf(args[0])).filter(isMutable));
    if (holders.size === 0) continue;
    const functions = instructions.flatMap((instruction) => functionsIn(program, instruction));
    const globals = instructions.flatMap(({ op, args }) => {
      const passed = op === "store" ? args.slice(1) : op === "load" && !inits.has(id) ? [] : args;
      return passed.flatMap(globalOf);
    });
    for (const holder of holders) {
      const old = contents.get(holder);
      contents.set(holder, {
        functions: new Set([...(old?.functions ?? []), ...functions]),
        globals: new Set([...(old?.globals ?? []), ...globals]),
      });
    }
  }
  return contents;
}

/** What one function does and leads to, without what it calls. */
interface Summary {
  uses: Uses;
  leadsTo: FunctionId[];
}

function summarize(program: Program, func: Func, contents: Map<number, Contents>): Summary {
  const readers = usesOf(func);
  const useBy = (instruction: Instruction, isTarget: boolean): number => {
    const { op, to } = instruction;
    if ((op === "store" || op === "mapSet") && isTarget) return assigns;
    if (op === "binary" || (op === "builtin" && ["len", "cap"].includes(instruction.name))) return reads;
    if (to === undefined || !selections.includes(op)) return passesOn;
    if (op !== "range" && isImmutable(program, at(func.registers, to))) return reads;
    return at(readers, to).reduce((most, next) => Math.max(most, useBy(next, next.args[0] === to)), reads);
  };
  const summary: Summary = { uses: new Map(), leadsTo: [] };
  const note = (variable: number | string, use: number): void =>
    void summary.uses.set(variable, Math.max(use, summary.uses.get(variable) ?? reads));
  for (const instruction of instructionsOf(func)) {
    summary.leadsTo.push(...functionsIn(program, instruction));
    if (func.origin !== "user") continue;
    for (const global of instruction.args.flatMap(globalOf)) {
      const use = useBy(instruction, globalOf(instruction.args[0])[0] === global);
      // A library's own variables are safe to share, unless a test replaces one.
      const isSafe = (each: number): boolean => !at(program.globals, each).own;
      note(global, use === passesOn && isSafe(global) ? reads : use);
      for (const held of contents.get(global)?.globals ?? [])
        note(held, isSafe(held) ? reads : Math.min(use, passesOn));
      summary.leadsTo.push(...(contents.get(global)?.functions ?? []));
    }
    const { package: home = "", name } = program.functions[staticCallee(instruction) ?? 0] ?? {};
    const setters = Object.hasOwn(settings, home) ? settings[home] : undefined;
    if (setters) note(home, setters.some((setter) => name === `${home}.${setter}`) ? assigns : reads);
  }
  return summary;
}

/** A function that is passed straight to package testing is a subtest's, and its call of Parallel does not count. */
function callersOfParallel(program: Program): Set<FunctionId> {
  const calleeOf = (instruction: Instruction): Func | null | undefined =>
    program.functions[staticCallee(instruction) ?? 0];
  const callsTesting = (instruction: Instruction): boolean => calleeOf(instruction)?.package === "testing";
  const isParallel = (instruction: Instruction): boolean =>
    calleeOf(instruction)?.role === "parallel" ||
    ("selector" in instruction && program.selectors[instruction.selector ?? -1]?.name === "Parallel");
  const own = functionsOf(program).filter(([, { origin, wrapper }]) => origin === "user" || wrapper);
  const callers = new Set(own.filter(([, func]) => instructionsOf(func).some(isParallel)).map(([id]) => id));
  if (callers.size === 0) return callers;
  const mentioners = program.functions.map((): FunctionId[] => []);
  for (const [id, func] of own) {
    const readers = usesOf(func);
    for (const instruction of instructionsOf(func)) {
      const users = instruction.op === "closure" ? at(readers, instruction.to) : [instruction];
      if (!users.every(callsTesting))
        for (const next of functionsIn(program, instruction)) at(mentioners, next).push(id);
    }
  }
  for (const id of callers) for (const mentioner of at(mentioners, id)) callers.add(mentioner);
  return callers;
}

/** Lists each test's companions, those first that assign a variable of the other's. */
export function companionsOf(program: Program): Map<string, string[]> {
  const callers = callersOfParallel(program);
  const tests = Object.entries(program.enrolments).flatMap(([name, enrolment]) => {
    const test = functionOf(at(instructionsOf(at(program.functions, enrolment)), 0).args.at(-1));
    return test && callers.has(test) ? [{ name, test }] : [];
  });
  if (tests.length < 2) return new Map();
  const contents = contentsOf(program);
  const summaries = new Map<FunctionId, Summary>();
  const usesFrom = (test: FunctionId): Uses => {
    const [reached, all]: [Set<FunctionId>, Uses] = [new Set([test]), new Map()];
    for (const id of reached) {
      const summary = summaries.get(id) ?? summarize(program, at(program.functions, id), contents);
      summaries.set(id, summary);
      for (const next of summary.leadsTo) reached.add(next);
      for (const [global, use] of summary.uses) all.set(global, Math.max(use, all.get(global) ?? reads));
    }
    return all;
  };
  const parallel = tests.map(({ name, test }) => ({ name, uses: usesFrom(test) }));
  const conflict = (own: Uses, other: Uses): number =>
    Math.max(
      reads,
      ...[...own].map(([global, use]) => (other.has(global) ? Math.max(use, other.get(global) ?? 0) : 0)),
    );
  return new Map(
    parallel.map(({ name, uses }) => {
      const others = parallel.filter((other) => other.name !== name);
      const ranked = others.map((other) => ({ name: other.name, rank: conflict(uses, other.uses) }));
      const companions = ranked.filter(({ rank }) => rank > reads).sort((a, b) => b.rank - a.rank);
      return [name, companions.map((companion) => companion.name)];
    }),
  );
}

/** No function of Go's can have this name. */
export const jointStartOf = (entry: string): string => `${entry} and a companion`;

/** Adds the start that runs the entry beside one of `group`, which has the entry too, in the order of the source. */
export function addJointStart(program: Program, entry: string, group: string[]): void {
  const start = structuredClone(at(program.functions, program.starts[entry]));
  const enrol = (name: string): Instruction => ({ op: "call", args: [{ function: program.enrolments[name] ?? 0 }] });
  at(start.blocks, 0).instructions.unshift(...group.map(enrol));
  program.starts[jointStartOf(entry)] = program.functions.push(start) - 1;
}
