// Checks the invariants of the IR that the passes and the code generator rely on. It is for finding faults of go2pins,
// not of the checked program. A register may be set more than once, so the IR need not stay in strict SSA form.
import { at, functionOf, functionsOf, isConstant, operandsOf, staticCallee, typeIdOf } from "./frontend/inspect.ts";
import type { Block, Func, Instruction, Operand, Program, TypeId } from "./frontend/ir.ts";
import { livenessOf } from "./passes/liveness.ts";
import { yields } from "./passes/suspension.ts";

type ByOp = Partial<Record<Instruction["op"], number>>;

/** The instructions that end a block, each with its number of successors. */
const terminators: ByOp = { jump: 1, branch: 2, return: 0, panic: 0 };

const arities: ByOp = {
  ...{ alloc: 0, makeMap: 0, jump: 0, fuel: 0, deepen: 0, spill: 0 },
  ...{ copy: 1, convert: 1, load: 1, unary: 1, field: 1, fieldAddress: 1, box: 1, assert: 1 },
  ...{ makeChan: 1, receive: 1, range: 1, next: 1, branch: 1, panic: 1, sliceToArray: 1 },
  ...{ store: 2, binary: 2, index: 2, indexAddress: 2, lookup: 2, send: 2, setField: 2, makeSlice: 2 },
  ...{ mapSet: 3, slice: 4 },
};

class Insanity extends Error {}

function demand(holds: boolean, complaint: string): asserts holds {
  if (!holds) throw new Insanity(complaint);
}

/** Puts the place in front of a complaint. */
function within(place: () => string, check: () => void): void {
  try {
    check();
  } catch (error) {
    throw error instanceof Insanity ? new Insanity(`${place()}: ${error.message}`) : error;
  }
}

/** Throws for the first invariant that does not hold after `pass`. */
export function checkSanity(program: Program, pass: string): void {
  within(
    () => `the IR is broken after the pass ${pass}`,
    () => {
      const { starts, support, locals, atoms, inits } = program;
      const roots = [...[starts, support, locals].flatMap(Object.values), ...atoms.flatMap((a) => a.function ?? [])];
      for (const id of [...roots, ...inits]) demand(!!program.functions[id], `the root ${id} is no function`);
      const seen = new Set<Instruction>();
      for (const [, func] of functionsOf(program))
        within(
          () => func.name,
          () => checkFunction(program, func, seen),
        );
    },
  );
}

function checkFunction(program: Program, func: Func, seen: Set<Instruction>): void {
  demand(func.params + func.captures <= func.registers.length, "a parameter has no register");
  demand(
    func.registers.every((type) => type in program.types),
    "a register has no type",
  );
  demand(program.types[func.results]?.kind === "tuple", "its results are no tuple");
  demand(func.blocks.length > 0, "it has no block");
  demand((func.recover ?? 0) in func.blocks, "its recover block does not exist");
  const predecessors = func.blocks.map((): number[] => []);
  for (const [index, { successors }] of func.blocks.entries()) {
    for (const successor of successors) {
      demand(successor > 0 && successor in func.blocks, "a block leads to the entry block, or to none");
      at(predecessors, successor).push(index);
    }
  }
  for (const [index, block] of func.blocks.entries()) {
    const from = at(predecessors, index);
    // The defers pass empties a recover block that it has no use for.
    if (block.instructions.length + from.length === 0 && index !== 0 && index !== func.recover) continue;
    let current: Instruction | undefined;
    within(
      () => `block ${index}${current ? `, ${current.op}${current.line ? ` of line ${current.line}` : ""}` : ""}`,
      () => {
        checkBlock(block, from);
        for (current of block.instructions) {
          // Passes change instructions in place, and use them as keys.
          demand(!seen.has(current), "it is in the program twice");
          seen.add(current);
          checkOperands(program, func, current);
          checkFlow(program, func, current, block);
          checkSuspension(program, func, current);
        }
      },
    );
  }
  checkDefinitions(func);
}

function checkBlock({ instructions, successors }: Block, predecessors: number[]): void {
  const last = instructions.at(-1)?.op;
  // What is unsupported ends the run, and may stand for any instruction.
  if (last !== "unsupported") {
    demand(last !== undefined && last in terminators, "it does not end in a jump, a branch, a return or a panic");
    demand(terminators[last] === successors.length, "its successors do not fit its last instruction");
  }
  let isHead = true;
  for (const [index, instruction] of instructions.entries()) {
    demand(index === instructions.length - 1 || !(instruction.op in terminators), "it goes on after its end");
    isHead &&= instruction.op === "phi" || instruction.op === "unsupported";
    if (instruction.op !== "phi") continue;
    demand(isHead, "a phi follows another instruction");
    demand(instruction.args.length === instruction.from.length, "a phi has not one argument for each edge");
    demand(`${instruction.from.toSorted()}` === `${predecessors.toSorted()}`, "a phi's edges are not the block's");
  }
}

function checkOperands(program: Program, func: Func, instruction: Instruction): void {
  const exists = (operand: Operand): boolean => {
    if (typeof operand === "number") return operand in func.registers;
    if (isConstant(operand)) return operand.type in program.types;
    return "global" in operand ? operand.global in program.globals : !!program.functions[operand.function];
  };
  const { op, args, to, file = 0 } = instruction;
  demand(args.length === (arities[op] ?? args.length), "it has the wrong number of operands");
  demand(op === "slice" || op === "select" || !args.includes(null), "an operand is missing");
  for (const operand of operandsOf(instruction))
    demand(operand === null || operand === undefined || exists(operand), "an operand does not exist");
  demand(to === undefined || to in func.registers, "its result has no register");
  demand(file in program.files, "its file does not exist");
  if ("selector" in instruction) demand((instruction.selector ?? 0) in program.selectors, "its method does not exist");
  if ("type" in instruction) demand(instruction.type in program.types, "its type does not exist");
  if (op === "select") demand(args.length === 2 * (instruction.cases?.length ?? 0), "its cases lack operands");
  if (op === "fill") demand(args.length === 1 + instruction.offsets.length, "its offsets lack operands");
}

/** A value fits the place that it goes to. Sizes are compared, because a model's type stands in for the original. */
function checkFlow(program: Program, func: Func, instruction: Instruction, block: Block): void {
  const sizeOf = (type: TypeId): number => at(program.types, type).size;
  const fit = (values: (Operand | null)[], places: TypeId[], what: string): void => {
    demand(values.length === places.length, `it has the wrong number of ${what}`);
    demand(
      places.every((place, index) => sizeOf(typeIdOf(func, at(values, index))) === sizeOf(place)),
      `the sizes of its ${what} are wrong`,
    );
  };
  const { op, args, to } = instruction;
  const callee = program.functions[staticCallee(instruction) ?? 0];
  if (callee) {
    // A function that the exporter could not translate has no parameters.
    if (callee.blocks[0]?.instructions[0]?.op !== "unsupported")
      fit(args.slice(1), callee.registers.slice(0, callee.params), "arguments");
  } else if (op === "closure") {
    const code = program.functions[functionOf(args[0]) ?? 0];
    demand(!!code, "it has no code");
    if (code.blocks[0]?.instructions[0]?.op !== "unsupported")
      fit(args.slice(1), code.registers.slice(code.params, code.params + code.captures), "captured variables");
  } else if (op === "copy" || op === "phi") {
    demand(to !== undefined, "it has no result");
    for (const value of args) fit([value], [at(func.registers, to)], "operands");
  } else if (op === "return" && !block.instructions.some((earlier) => earlier.op === "unsupported")) {
    const results = (at(program.types, func.results).fields ?? []).map(({ type }) => type);
    fit(args, results, "results");
  } else if (op === "branch") {
    demand(at(program.types, typeIdOf(func, at(args, 0))).kind === "bool", "its condition is no bool");
  }
}

/** This holds from the suspension pass on, which sets `preemptible`. */
function checkSuspension(program: Program, func: Func, instruction: Instruction): void {
  if (func.preemptible === undefined || func.suspends) return;
  const callee = instruction.op === "call" ? program.functions[staticCallee(instruction) ?? 0] : null;
  demand(!yields(program, func, instruction) && !callee?.suspends, "it can suspend a function that is not marked so");
}

/** Every path sets a register before it reads it, so only the parameters and captured variables are live at the start. */
function checkDefinitions(func: Func): void {
  const start: Instruction = { op: "spill", args: [] };
  const [{ instructions, successors }, ...rest] = [at(func.blocks, 0), ...func.blocks.slice(1)];
  // The recover block reads what the entry block has set.
  const entry = {
    instructions: [start, ...instructions],
    successors: func.recover === undefined ? successors : [...successors, func.recover],
  };
  const live = livenessOf({ ...func, blocks: [entry, ...rest] }, (instruction) => instruction === start).get(start);
  const unset = live?.before.find((register) => register >= func.params + func.captures);
  demand(unset === undefined, `register ${unset} can be read before it is set`);
}
