// Black boxes: code that cannot affect a property runs as a part of one step, and adds nothing to the state.
//
// The machine runs all that lies between two scheduling points as one step, so a box needs neither a wrapper nor a move.
// This pass takes the possible points out of the accesses that can never need one, and the values that nothing needs out
// of the program. Branches, addresses and divisors all count as needed, so a box panics and loops just as before, and a
// dropped variable is still accessed, so it races just as before.
import { type Dependencies, dependenciesOf, followedCallee, type Value } from "../boxes/dependencies.ts";
import { namedBoxes } from "../boxes/named.ts";
import { type Fates, fatesOf } from "../boxes/variables.ts";
import { at, functionsOf, rewrite, typeIdOf } from "../frontend/inspect.ts";
import type { Func, FunctionId, Instruction, Operand, Program } from "../frontend/ir.ts";

export interface BoxOptions {
  /** Without it, each statement of the user's is a step, except in the named functions. */
  automatic: boolean;
  functions: string[];
  /** Leaves every variable for later formulae to observe. */
  keepsAll?: boolean;
  /** Sees the decisions before the program changes. */
  inspect?: (decisions: Decisions) => void;
}

export interface Decisions extends Fates {
  program: Program;
  graph: Dependencies;
  automatic: boolean;
  named: Set<FunctionId>;
}

export function makeBlackBoxes(
  program: Program,
  { boxes, filePath }: { boxes?: BoxOptions | undefined; filePath: (file: string) => string },
): void {
  if (!boxes) return;
  const { automatic } = boxes;
  const named = namedBoxes(program, boxes.functions, filePath);
  const graph = dependenciesOf(program);
  const decisions = { program, graph, automatic, named, ...fatesOf(program, graph, !automatic || !!boxes.keepsAll) };
  boxes.inspect?.(decisions);
  for (const [id, func] of functionsOf(program)) {
    if (func.origin !== "user") continue;
    if (automatic) rewrite(func, (instruction) => boxed(decisions, id, instruction));
    else if (!named.has(id)) separateStatements(func, program.yield);
  }
  for (const [id, fate] of decisions.fates) {
    if (fate === "boxed" || fate === "dropped") at(program.globals, id).boxed = true;
  }
}

function boxed({ program, graph, fates, needed }: Decisions, id: FunctionId, instruction: Instruction): Instruction[] {
  const keep = (value: Value, operand: Operand | null): Operand | null =>
    operand === null || needed.has(value)
      ? operand
      : { constant: "", type: typeIdOf(at(program.functions, id), operand) };
  const computed = graph.computations.get(instruction);
  if (computed !== undefined && !needed.has(computed)) return [];

  const [first = null, ...rest] = instruction.args;
  const variable = graph.accesses.get(instruction);
  const fate = fates.get(variable ?? -1);
  if ((instruction.op === "load" || instruction.op === "store") && (fate === "boxed" || fate === "dropped")) {
    const args = [first, ...rest.map((value) => keep(`global ${variable ?? 0}`, value))];
    return [{ ...instruction, args, box: fate }];
  }
  const callee = followedCallee(program, instruction);
  if (callee !== undefined)
    return [{ ...instruction, args: [first, ...rest.map((value, index) => keep(`${callee}:${index}`, value))] }];
  if (instruction.op === "return")
    return [{ ...instruction, args: instruction.args.map((value) => keep(`${id}:result`, value)) }];
  // A division that stays only because it may panic.
  if (instruction.op === "binary" && typeof first === "number")
    return [{ ...instruction, args: [keep(`${id}:${first}`, first), ...rest] }];
  return [instruction];
}

function separateStatements(func: Func, point: Instruction): void {
  for (const block of func.blocks) {
    let current = 0;
    block.instructions = block.instructions.flatMap((instruction): Instruction[] => {
      const { op, file = 0, line = current } = instruction;
      if (op === "phi" || line === current) return [instruction];
      current = line;
      return [{ ...point, file, line }, instruction];
    });
  }
}
