// Which functions can the chosen entries reach? The exporter has answered that for all entries together.
import { at, functionOf, functionsOf, instructionsOf, isOneOf } from "../frontend/inspect.ts";
import {
  type Func,
  type FunctionId,
  type Instruction,
  numberKinds,
  type Program,
  type TypeId,
} from "../frontend/ir.ts";

/** Follows every mention of a function, and the methods of every type that is put in an interface. */
function reach(
  program: Program,
  roots: FunctionId[],
  more?: (instruction: Instruction) => FunctionId[],
): Set<FunctionId> {
  const reached = new Set(roots);
  const seenTypes = new Set<TypeId>();
  const pointers = new Map(
    program.types.flatMap((type, id) => (type.kind === "pointer" && !type.name ? [[type.elem, id]] : [])),
  );
  const visitType = (id: TypeId | undefined): void => {
    if (id === undefined || seenTypes.has(id)) return;
    seenTypes.add(id);
    const type = at(program.types, id);
    // Reflection can get from a live type to its live parts.
    if (!type.live && type.kind !== "tuple") return;
    for (const method of type.methods ?? []) if (method.function) reached.add(method.function);
    for (const part of [type.elem, type.key, type.params, type.results, pointers.get(id)]) visitType(part);
    for (const field of type.fields ?? []) if (!field.package || field.embedded) visitType(field.type);
  };
  for (const id of reached) {
    for (const instruction of instructionsOf(at(program.functions, id))) {
      for (const callee of [...instruction.args.map(functionOf), ...(more?.(instruction) ?? [])]) {
        if (callee) reached.add(callee);
      }
      if (instruction.op === "box") visitType(instruction.type);
    }
  }
  return reached;
}

export function dropUnreachable(program: Program): void {
  const atoms = [...program.atoms.flatMap((atom) => atom.function ?? []), ...Object.values(program.locals)];
  const reached = reach(program, [...Object.values(program.starts), ...Object.values(program.support), ...atoms]);
  program.functions = program.functions.map((func, id) => (reached.has(id) ? func : null));
  // A short initialiser may have been inlined into the starts.
  program.inits = program.inits.filter((id) => reached.has(id));
}

/** Also makes each start initialise the packages first. */
export function keepReachable(program: Program, { entries }: { entries: string[] }): void {
  program.starts = Object.fromEntries(Object.entries(program.starts).filter(([name]) => entries.includes(name)));
  for (const start of Object.values(program.starts)) {
    at(at(program.functions, start).blocks, 0).instructions.unshift({
      op: "call",
      args: [{ function: program.support.Initialize }],
    });
  }
  dropUnreachable(program);
}

function startsGoroutine(func: Func): boolean {
  if (func.role === "concurrent") return true;
  return func.role !== "sequential" && instructionsOf(func).some((instruction) => instruction.op === "go");
}

/** The entries that may start a goroutine. */
export function concurrentEntries(program: Program): Set<string> {
  const globalsIn = (instruction: Instruction): number[] =>
    instruction.args.flatMap((operand) =>
      operand && typeof operand === "object" && "global" in operand ? [operand.global] : [],
    );
  // A variable may hold any function that the initialiser which mentions it does.
  const initialisers = new Map<number, FunctionId[]>();
  for (const init of program.inits) {
    for (const global of new Set(instructionsOf(at(program.functions, init)).flatMap(globalsIn))) {
      if (!isOneOf(at(program.types, at(program.globals, global).type), [...numberKinds, "bool", "string"])) {
        initialisers.set(global, [...(initialisers.get(global) ?? []), init]);
      }
    }
  }
  const starters = functionsOf(program).flatMap(([id, func]) => (startsGoroutine(func) ? [id] : []));
  const isConcurrent = (start: FunctionId): boolean => {
    const reached = reach(program, [start], (instruction) =>
      globalsIn(instruction).flatMap((global) => initialisers.get(global) ?? []),
    );
    return starters.some((id) => reached.has(id));
  };
  return new Set(
    Object.entries(program.starts).flatMap(([name, start]) =>
      starters.length > 0 && isConcurrent(start) ? [name] : [],
    ),
  );
}
