// Decides, from the graph of dependencies, what becomes of each package variable.
import { at, functionOf, functionsOf, hasTrait, instructionsOf, isOneOf, staticCallee } from "../frontend/inspect.ts";
import { type FunctionId, type Instruction, numberKinds, type Program, type Type } from "../frontend/ir.ts";
import { closureOf, type Dependencies, globalOf, globalValue, type Value } from "./dependencies.ts";

export type Fate =
  /** An atom may read it. */
  | "observed"
  /** It is computed from an observed variable, and stays visible with it. */
  | "dependent"
  /** Only the package's initialisation writes it. */
  | "constant"
  /** Pointers or other goroutines may reach it, so the machine decides at each access. */
  | "shared"
  /** It is computed in black boxes. */
  | "boxed"
  /** Nothing that matters depends on it, so it is no part of the state. */
  | "dropped";

export interface Fates {
  /** By the variable's number. Those of libraries have none. */
  fates: Map<number, Fate>;
  /** The values that must still be computed. */
  needed: Set<Value>;
}

/** With `keepsAll`, every variable is taken for observed. */
export function fatesOf(program: Program, graph: Dependencies, keepsAll: boolean): Fates {
  const own = program.globals.flatMap((global, id) => (global.own ? [id] : []));
  const observed = new Set((keepsAll ? undefined : mentionedByAtoms(program)) ?? own);
  const users = new Map<Value, Value[]>();
  for (const [value, sources] of graph.sources) {
    for (const source of sources) (users.get(source) ?? users.set(source, []).get(source))?.push(value);
  }
  // Arguments are not followed here: a copy of an observed variable does not make the callee visible.
  const tainted = closureOf([...observed].map(globalValue), (value) => users.get(value) ?? []);

  const initialising = new Set(program.inits.flatMap((id) => instructionsOf(at(program.functions, id))));
  const named = new Set(graph.accesses.values());
  const changed = new Set(
    [...graph.accesses].flatMap(([access, id]) => (access.op === "store" && !initialising.has(access) ? [id] : [])),
  );
  const settled = (id: number): Fate | undefined => {
    if (observed.has(id)) return "observed";
    if (!named.has(id)) return "shared";
    if (!changed.has(id)) return "constant";
    return tainted.has(globalValue(id)) ? "dependent" : undefined;
  };
  // What a pointer keeps alive has a say in which goroutines are blocked for ever.
  const kept = own.filter((id) => settled(id) || !isPlain(program, at(program.types, at(program.globals, id).type)));
  const needed = closureOf([...graph.decisive, ...kept.map(globalValue)], (value) => [
    ...(graph.sources.get(value) ?? []),
    ...(graph.passed.get(value) ?? []),
  ]);
  const computed = functionsOf(program).some(([, func]) => instructionsOf(func).some(mayStartGoroutine))
    ? "shared"
    : "boxed";
  const fate = (id: number): Fate => settled(id) ?? (needed.has(globalValue(id)) ? computed : "dropped");
  return { fates: new Map(own.map((id) => [id, fate(id)])), needed };
}

const mayStartGoroutine = (instruction: Instruction): boolean =>
  instruction.op === "go" ||
  (instruction.op === "native" && !hasTrait(instruction, "nogo") && !hasTrait(instruction, "leaf"));

function isPlain(program: Program, type: Type): boolean {
  if (type.kind === "array") return isPlain(program, at(program.types, type.elem));
  if (type.kind === "struct")
    return (type.fields ?? []).every((field) => isPlain(program, at(program.types, field.type)));
  return isOneOf(type, [...numberKinds, "bool", "string"]);
}

/** The variables in all code that an atom may run; undefined if that could be any. */
function mentionedByAtoms(program: Program): number[] | undefined {
  const methods = program.types.flatMap((type) => type.methods ?? []);
  let isOpen = false;
  const calleesOf = (instruction: Instruction): (FunctionId | undefined)[] => {
    const selector = "selector" in instruction ? instruction.selector : undefined;
    if (selector !== undefined) return methods.filter((method) => method.selector === selector).map((m) => m.function);
    isOpen ||= ["call", "go", "defer"].includes(instruction.op) && staticCallee(instruction) === undefined;
    isOpen ||= instruction.op === "native" && !hasTrait(instruction, "leaf");
    return instruction.args.map(functionOf);
  };
  const bodyOf = (id: FunctionId | undefined): Instruction[] => {
    const func = program.functions[id ?? 0];
    return func ? instructionsOf(func) : [];
  };
  const atoms = program.atoms.map((atom) => atom.function);
  const reached = closureOf(atoms, (id) => bodyOf(id).flatMap(calleesOf));
  if (isOpen) return undefined;
  return [...reached].flatMap(bodyOf).flatMap(({ args }) => args.flatMap((operand) => globalOf(operand) ?? []));
}
