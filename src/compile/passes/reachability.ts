// Which functions can the chosen entries reach? The exporter has answered that for all entries together.
import { at, functionOf, instructionsOf } from "../frontend/inspect.ts";
import type { FunctionId, Program, TypeId } from "../frontend/ir.ts";

/** What a value of a type in an interface leads to: its methods, and by reflection its live parts. */
export function partsOfTypes(program: Program): (id: TypeId) => { methods: FunctionId[]; types: TypeId[] } {
  const pointers = new Map(
    program.types.flatMap((type, id) => (type.kind === "pointer" && !type.name ? [[type.elem, id]] : [])),
  );
  return (id) => {
    const { live, kind, methods = [], fields = [], elem, key, params, results } = at(program.types, id);
    if (!live && kind !== "tuple") return { methods: [], types: [] };
    const visible = fields.filter((field) => !field.package || field.embedded).map((field) => field.type);
    return {
      methods: methods.flatMap((method) => method.function || []),
      types: [elem, key, params, results, pointers.get(id), ...visible].filter((part) => part !== undefined),
    };
  };
}

/** Follows every mention of a function, and the methods of every type that is put in an interface. */
function reach(program: Program, roots: FunctionId[]): Set<FunctionId> {
  const reached = new Set(roots);
  const seenTypes = new Set<TypeId>();
  const partsOf = partsOfTypes(program);
  const visitType = (id: TypeId): void => {
    if (seenTypes.has(id)) return;
    seenTypes.add(id);
    const { methods, types } = partsOf(id);
    for (const method of methods) reached.add(method);
    for (const part of types) visitType(part);
  };
  for (const id of reached) {
    for (const instruction of instructionsOf(at(program.functions, id))) {
      for (const operand of instruction.args) {
        const callee = functionOf(operand);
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
  const wanted = new Set(entries);
  program.starts = Object.fromEntries(Object.entries(program.starts).filter(([name]) => wanted.has(name)));
  for (const start of Object.values(program.starts)) {
    at(at(program.functions, start).blocks, 0).instructions.unshift({
      op: "call",
      args: [{ function: program.support.Initialize }],
    });
  }
  dropUnreachable(program);
}
