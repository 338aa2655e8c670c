// Which parallel tests can disturb each other? Top-level tests meet only in package variables, so a test's companions
// are those that may change a variable which it uses, or use one which it may change.
import { at, functionOf, functionsOf, instructionsOf, isOneOf, staticCallee, usesOf } from "../frontend/inspect.ts";
import {
  type Func,
  type FunctionId,
  type Instruction,
  numberKinds,
  type Program,
  type TypeId,
} from "../frontend/ir.ts";

/** How a variable is used, from the least to the most telling. */
const [reads, passesOn, assigns] = [0, 1, 2];
type Uses = Map<number, number>;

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

const globalsIn = ({ args }: Instruction): number[] =>
  args.flatMap((operand) => (operand && typeof operand === "object" && "global" in operand ? [operand.global] : []));

/** What one function does and leads to, without what it calls. */
interface Summary {
  uses: Uses;
  leadsTo: FunctionId[];
}

function summarize(program: Program, func: Func, holders: Map<number, FunctionId[]>): Summary {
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
  for (const instruction of instructionsOf(func)) {
    for (const global of func.origin === "user" ? globalsIn(instruction) : []) {
      const [first] = instruction.args;
      const use = useBy(instruction, typeof first === "object" && first !== null && "global" in first);
      // A library's own variables are safe to share, unless a test replaces one.
      const counted = use === passesOn && !at(program.globals, global).own ? reads : use;
      summary.uses.set(global, Math.max(counted, summary.uses.get(global) ?? reads));
      summary.leadsTo.push(...(holders.get(global) ?? []));
    }
    summary.leadsTo.push(...functionsIn(program, instruction));
  }
  return summary;
}

function functionsIn(program: Program, instruction: Instruction): FunctionId[] {
  const methods = instruction.op === "box" ? (at(program.types, instruction.type).methods ?? []) : [];
  return [...instruction.args.map(functionOf), ...methods.map((method) => method.function)].flatMap((id) => {
    const func = id ? program.functions[id] : null;
    return id && (func?.origin === "user" || func?.wrapper) ? [id] : [];
  });
}

/** For each variable, the functions that its initialiser may put in it. */
function holdersOf(program: Program): Map<number, FunctionId[]> {
  const holders = new Map<number, FunctionId[]>();
  for (const init of program.inits.map((id) => at(program.functions, id)).filter(({ origin }) => origin === "user")) {
    const instructions = instructionsOf(init);
    const held = instructions.flatMap((instruction) => functionsIn(program, instruction));
    for (const global of new Set(instructions.flatMap(globalsIn)))
      if (!isImmutable(program, at(program.globals, global).type))
        holders.set(global, [...(holders.get(global) ?? []), ...held]);
  }
  return holders;
}

/** The function of a subtest is passed on and not called, so its call of Parallel does not count. */
function isParallel(program: Program, test: FunctionId): boolean {
  const called = new Set([test]);
  for (const id of called) {
    const func = at(program.functions, id);
    if (func.role === "parallel") return true;
    if (func.origin === "user" || func.wrapper)
      for (const callee of instructionsOf(func).map(staticCallee)) if (callee) called.add(callee);
  }
  return false;
}

/** Lists each test's companions, those first that assign a variable of the other's. */
export function companionsOf(program: Program): Map<string, string[]> {
  if (!functionsOf(program).some(([, func]) => func.role === "parallel")) return new Map();
  const holders = holdersOf(program);
  const summaries = new Map<FunctionId, Summary>();
  const usesFrom = (test: FunctionId): Uses => {
    const [reached, all]: [Set<FunctionId>, Uses] = [new Set([test]), new Map()];
    for (const id of reached) {
      const summary = summaries.get(id) ?? summarize(program, at(program.functions, id), holders);
      summaries.set(id, summary);
      for (const next of summary.leadsTo) reached.add(next);
      for (const [global, use] of summary.uses) all.set(global, Math.max(use, all.get(global) ?? reads));
    }
    return all;
  };
  const parallel = Object.entries(program.enrolments).flatMap(([name, enrolment]) => {
    const test = functionOf(at(instructionsOf(at(program.functions, enrolment)), 0).args.at(-1));
    return test && isParallel(program, test) ? [{ name, uses: usesFrom(test) }] : [];
  });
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
