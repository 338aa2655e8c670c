// Decides which functions can be suspended, and adds the checks that let the runtime interrupt a loop or a recursion.
import { at, functionsOf, instructionsOf, staticCallee, typeIdOf } from "../frontend/inspect.ts";
import type { Func, FunctionId, Instruction, Program } from "../frontend/ir.ts";

export function markSuspension(program: Program, { preemptLibraries }: { preemptLibraries: boolean }): void {
  const functions = functionsOf(program);
  const calleesOf = (id: FunctionId): FunctionId[] =>
    instructionsOf(at(program.functions, id))
      .filter(({ op }) => op === "call")
      .map(staticCallee)
      .filter((callee) => callee !== undefined);
  const callees = new Map(functions.map(([id]) => [id, calleesOf(id)]));
  const recursive = cycleHeads([...callees.keys()], (id) => callees.get(id) ?? []);

  const suspending = new Set<FunctionId>();
  for (const [id, func] of functions) {
    func.preemptible = func.origin === "user" || (preemptLibraries && func.origin === "library");
    addFuel(func);
    // Every recursion passes through the head of a static cycle or through a dynamic call.
    if (recursive.has(id) || instructionsOf(func).some(isDynamicCall)) {
      const { instructions } = at(func.blocks, 0);
      instructions.splice(func.claimed === undefined ? 0 : 1, 0, { op: "deepen", args: [] });
    }
    if (instructionsOf(func).some((instruction) => yields(program, func, instruction))) suspending.add(id);
  }

  const callers = new Map(functions.map(([id]): [FunctionId, FunctionId[]] => [id, []]));
  for (const [id, called] of callees) for (const callee of called) callers.get(callee)?.push(id);
  for (const id of suspending) {
    at(program.functions, id).suspends = true;
    for (const caller of callers.get(id) ?? []) suspending.add(caller);
  }
}

const isDynamicCall = (instruction: Instruction): boolean =>
  instruction.op === "call" && staticCallee(instruction) === undefined;

/** Whether an instruction other than a static call can suspend its function. */
export function yields(program: Program, func: Func, instruction: Instruction): boolean {
  const kindOf = (index: number): string => at(program.types, typeIdOf(func, at(instruction.args, index))).kind;
  const accessYields = func.preemptible === true && !instruction.unwatched;
  switch (instruction.op) {
    case "send":
    case "receive":
    case "select":
    case "go":
    case "runDefers":
    case "spill":
    case "deepen":
      return true;
    case "call":
      return isDynamicCall(instruction);
    case "native":
      return instruction.yields === true;
    case "range":
      return kindOf(0) === "map";
    case "fuel":
      return func.origin === "user" || func.suspends === true;
    case "load":
    case "store":
      return accessYields && !instruction.private && !instruction.box;
    case "lookup":
    case "mapSet":
    case "next":
      return accessYields;
    case "convert":
      return accessYields && kindOf(0) === "slice";
    case "builtin":
      if (instruction.name === "len") return kindOf(0) === "chan" || (accessYields && kindOf(0) === "map");
      return (
        instruction.name === "close" ||
        (accessYields && ["append", "copy", "clear", "delete"].includes(instruction.name))
      );
    default:
      return false;
  }
}

function addFuel(func: Func): void {
  for (const head of cycleHeads([0], (index) => at(func.blocks, index).successors)) {
    const { instructions } = at(func.blocks, head);
    const start = instructions.findLastIndex(({ op }) => op === "phi") + 1;
    const { file = 0, line = 0 } = instructions.slice(start).find((instruction) => instruction.line) ?? {};
    instructions.splice(start, 0, { op: "fuel", args: [], file, line });
  }
}

/** The targets of the back edges of a depth-first search: every cycle has one. */
function cycleHeads(roots: number[], successors: (vertex: number) => number[]): Set<number> {
  const heads = new Set<number>();
  const state = new Map<number, "open" | "done">();
  const stack = [{ vertex: -1, rest: [...roots] }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.rest.pop();
    if (next === undefined) {
      state.set(top.vertex, "done");
      stack.pop();
    } else if (state.get(next) === "open") {
      heads.add(next);
    } else if (!state.has(next)) {
      state.set(next, "open");
      stack.push({ vertex: next, rest: [...successors(next)] });
    }
  }
  return heads;
}
