// Which tests may start a goroutine? The guess errs on the side of yes. It stands in where running a test gives no answer.
import { at, functionOf, functionsOf, instructionsOf, isOneOf } from "../frontend/inspect.ts";
import { type Func, numberKinds, type Program } from "../frontend/ir.ts";
import { partsOfTypes } from "./reachability.ts";

function startsGoroutine(func: Func): boolean {
  if (func.role === "concurrent" || func.role === "parallel") return true;
  return func.role !== "sequential" && instructionsOf(func).some((instruction) => instruction.op === "go");
}

/** One walk backwards from the `go` statements, through functions, types and variables, answers for all tests. */
export function concurrentEntries(program: Program): Set<string> {
  const typeNode = (id: number): number => program.functions.length + id;
  const globalNode = (id: number): number => typeNode(program.types.length) + id;
  const users: number[][] = Array.from({ length: globalNode(program.globals.length) }, () => []);
  const leads = (from: number, to: number | undefined): void => void (to && at(users, to).push(from));

  const inits = new Set(program.inits);
  const isPlain = (global: number): boolean =>
    isOneOf(at(program.types, at(program.globals, global).type), [...numberKinds, "bool", "string"]);
  for (const [id, func] of functionsOf(program)) {
    for (const instruction of instructionsOf(func)) {
      for (const operand of instruction.args) leads(id, functionOf(operand));
      if (instruction.op === "box") leads(id, typeNode(instruction.type));
      for (const operand of instruction.args) {
        if (!operand || typeof operand !== "object" || !("global" in operand)) continue;
        const { global } = operand;
        leads(id, globalNode(global));
        // A variable may hold any function that the initialiser which mentions it does.
        if (inits.has(id) && !isPlain(global)) leads(globalNode(global), id);
      }
    }
  }
  const partsOf = partsOfTypes(program);
  for (const id of program.types.keys()) {
    const { methods, types } = partsOf(id);
    for (const method of methods) leads(typeNode(id), method);
    for (const part of types) leads(typeNode(id), typeNode(part));
  }

  const concurrent = new Set(functionsOf(program).flatMap(([id, func]) => (startsGoroutine(func) ? [id] : [])));
  for (const node of concurrent) for (const user of at(users, node)) concurrent.add(user);
  return new Set(Object.entries(program.starts).flatMap(([name, start]) => (concurrent.has(start) ? [name] : [])));
}
