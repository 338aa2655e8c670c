// The graph of dependencies between a program's values. It follows registers, the user's static calls, and those
// package variables that are only ever reached by name. Whatever flows anywhere else counts as needed.
import {
  at,
  functionOf,
  functionsOf,
  instructionsOf,
  isOneOf,
  operandsOf,
  staticCallee,
  typeIdOf,
  usesOf,
} from "../frontend/inspect.ts";
import {
  type Func,
  type FunctionId,
  type Instruction,
  numberKinds,
  type Operand,
  type Program,
  type Register,
} from "../frontend/ir.ts";

/** A package variable, a register of a function, or what a function returns. */
export type Value = `global ${number}` | `${FunctionId}:${Register | "result"}`;

export const globalValue = (global: number): Value => `global ${global}`;

export function globalOf(operand: Operand | null | undefined): number | undefined {
  return typeof operand === "object" && operand !== null && "global" in operand ? operand.global : undefined;
}

export interface Dependencies {
  /** What each value is computed from. */
  sources: Map<Value, Set<Value>>;
  /** The same for parameters: the arguments. */
  passed: Map<Value, Set<Value>>;
  /** The values that decide a branch, an address, a panic or an operation, or go where the graph does not follow. */
  decisive: Set<Value>;
  /** The loads and stores of the variables whose address goes nowhere, each with its variable. */
  accesses: Map<Instruction, number>;
  /** The instructions that do nothing but compute a value from others, each with that value. */
  computations: Map<Instruction, Value>;
}

export function dependenciesOf(program: Program): Dependencies {
  const graph: Dependencies = {
    sources: new Map(),
    passed: new Map(),
    decisive: new Set(),
    accesses: namedAccesses(program),
    computations: new Map(),
  };
  const calledBlindly = functionValues(program);
  for (const [id, func] of functionsOf(program)) {
    if (func.origin !== "user" || calledBlindly.has(id)) graph.decisive.add(`${id}:result`);
    for (const instruction of instructionsOf(func)) addInstruction(program, graph, id, instruction);
  }
  return graph;
}

/** The user's function that an instruction calls, if the graph follows the call. */
export function followedCallee(program: Program, instruction: Instruction): FunctionId | undefined {
  const callee = instruction.op === "call" ? staticCallee(instruction) : undefined;
  return program.functions[callee ?? 0]?.origin === "user" ? callee : undefined;
}

function addInstruction(program: Program, graph: Dependencies, id: FunctionId, instruction: Instruction): void {
  const valuesOf = (operands: (Operand | null | undefined)[]): Value[] =>
    operands.flatMap((operand): Value[] => (typeof operand === "number" ? [`${id}:${operand}`] : []));
  const link = (edges: Map<Value, Set<Value>>, value: Value, sources: Value[]): void => {
    const known = edges.get(value) ?? new Set();
    for (const source of sources) known.add(source);
    edges.set(value, known);
  };
  const { args } = instruction;
  const result: Value = `${id}:${instruction.op === "setField" ? Number(args[0]) : (instruction.to ?? -1)}`;
  const [variable, callee] = [graph.accesses.get(instruction), followedCallee(program, instruction)];
  let decisive = operandsOf(instruction);
  if (variable !== undefined) {
    decisive = args.slice(0, 1);
    if (instruction.op === "load") link(graph.sources, result, [globalValue(variable)]);
    else link(graph.sources, globalValue(variable), valuesOf(args.slice(1)));
  } else if (callee !== undefined) {
    decisive = [];
    link(graph.sources, result, [`${callee}:result`]);
    for (const [index, argument] of args.slice(1).entries())
      link(graph.passed, `${callee}:${index}`, valuesOf([argument]));
  } else if (instruction.op === "return") {
    decisive = [];
    link(graph.sources, `${id}:result`, valuesOf(args));
  } else if (instruction.op !== "store") {
    link(graph.sources, result, valuesOf(args));
    const risks = risksOf(program, at(program.functions, id), instruction);
    if (risks?.length === 0) graph.computations.set(instruction, result);
    decisive = risks ?? decisive;
  }
  for (const value of valuesOf(decisive)) graph.decisive.add(value);
}

/** The operands that decide whether a computation panics; undefined for an instruction that is no mere computation. */
function risksOf(program: Program, func: Func, instruction: Instruction): Operand[] | undefined {
  const isPlain = (operand: Operand | undefined, others: string[]): boolean =>
    operand !== undefined && isOneOf(at(program.types, typeIdOf(func, operand)), [...numberKinds, ...others]);
  switch (instruction.op) {
    case "copy":
    case "phi":
    case "field":
    case "setField":
    case "unary":
      return [];
    case "convert":
      return isPlain(at(instruction.args, 0), []) && isPlain(instruction.to, []) ? [] : undefined;
    case "binary": {
      if (!isPlain(at(instruction.args, 0), ["bool", "string"])) return undefined;
      const right = at(instruction.args, 1);
      const isSafe = typeof right === "object" && "constant" in right && Number(right.constant) > 0;
      return ["/", "%", "<<", ">>"].includes(instruction.name) && !isSafe ? [right] : [];
    }
    default:
      return undefined;
  }
}

/** The functions that may be called in a way that the graph does not follow. */
function functionValues(program: Program): Set<FunctionId | undefined> {
  const mentioned = functionsOf(program)
    .flatMap(([, func]) => instructionsOf(func))
    .flatMap((instruction) => instruction.args.slice(followedCallee(program, instruction) ? 1 : 0).map(functionOf));
  const methods = program.types.flatMap((type) => (type.methods ?? []).map((method) => method.function));
  const entered = [...program.atoms.map((atom) => atom.function), ...Object.values(program.locals)];
  return new Set([...mentioned, ...methods, ...entered]);
}

function namedAccesses(program: Program): Map<Instruction, number> {
  const accesses = new Map<Instruction, number>();
  const escaped = new Set<number>();
  for (const [, func] of functionsOf(program)) {
    let uses: Instruction[][] | undefined;
    const follow = (use: Instruction, address: Operand, global: number): void => {
      if (operandsOf(use).lastIndexOf(address) !== 0) {
        escaped.add(global);
      } else if (use.op === "load" || use.op === "store") {
        accesses.set(use, global);
      } else if ((use.op === "fieldAddress" || use.op === "indexAddress") && use.to !== undefined) {
        uses ??= usesOf(func);
        for (const next of at(uses, use.to)) follow(next, use.to, global);
      } else {
        escaped.add(global);
      }
    };
    for (const instruction of instructionsOf(func)) {
      for (const operand of instruction.args) {
        const global = globalOf(operand);
        if (operand !== null && global !== undefined) follow(instruction, operand, global);
      }
    }
  }
  return new Map([...accesses].filter(([, global]) => at(program.globals, global).own && !escaped.has(global)));
}

/** `roots`, and all that `next` leads to from there. */
export function closureOf<T>(roots: Iterable<T>, next: (member: T) => Iterable<T>): Set<T> {
  const members = new Set(roots);
  for (const member of members) for (const other of next(member)) members.add(other);
  return members;
}
