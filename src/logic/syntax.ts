// A formula as it was written. Offsets count UTF-16 units from the start of its text.

export interface Span {
  start: number;
  end: number;
}

export type UnaryOperator = "not" | "next" | "eventually" | "always";
export type BinaryOperator = "implies" | "iff" | "xor" | "until" | "weakUntil" | "release" | "strongRelease";

export interface Atom extends Span {
  type: "atom";
  /** A Go expression. */
  text: string;
  /** The offset in the formula of each character of `text`. */
  offsets: number[];
}

export interface Quantifier extends Span {
  type: "forall" | "exists";
  variable: string;
  /** The function as it was written. */
  name: string;
  /** The function as its variables' names start: "main_fact". */
  owner: string;
  bound: number;
  body: Formula;
}

/** One depth of an expanded quantifier: its body, which counts while `isRunning` holds. */
export interface Instance {
  isRunning: Formula;
  body: Formula;
}

export type Formula =
  | Atom
  | Quantifier
  | (Span &
      (
        | { type: "constant"; value: boolean }
        | { type: UnaryOperator; operand: Formula }
        | { type: "and" | "or"; operands: Formula[] }
        | { type: BinaryOperator; left: Formula; right: Formula }
        /** `body` holds at the last step of every match, or of some match. */
        | { type: "someMatch"; sequence: Sequence; body: Formula }
        | { type: "everyMatch"; sequence: Sequence; body: Formula; premise: Span }
        /** `{r}`: the sequence matches, or never stops being able to. */
        | { type: "closure"; sequence: Sequence }
        /** An expanded quantifier, with its instances by rising depth. `beyond` holds while there are deeper calls. */
        | { type: "bounded"; isUniversal: boolean; instances: Instance[]; beyond: Formula }
      ));

export type SequenceOperator = "concat" | "fusion" | "union" | "intersection" | "both";

export type Sequence =
  /** One step, in which a formula without temporal operators holds. */
  | { type: "step"; condition: Formula }
  | { type: SequenceOperator; operands: Sequence[] }
  /** `max` may be Infinity. */
  | { type: "repeat"; operand: Sequence; min: number; max: number };

export interface ParsedFormula {
  /** "fails" for NOTEMPTY. */
  expectation: "holds" | "fails";
  formula: Formula;
}

/** The formulae directly inside `formula`, the conditions of its sequence included. */
export function partsOf(formula: Formula): Formula[] {
  if ("operand" in formula) return [formula.operand];
  if ("operands" in formula) return formula.operands;
  if ("left" in formula) return [formula.left, formula.right];
  if ("instances" in formula) {
    return [...formula.instances.flatMap(({ isRunning, body }) => [isRunning, body]), formula.beyond];
  }
  return [
    ...("sequence" in formula ? conditionsOf(formula.sequence) : []),
    ...("body" in formula ? [formula.body] : []),
  ];
}

function conditionsOf(sequence: Sequence): Formula[] {
  if (sequence.type === "step") return [sequence.condition];
  return sequence.type === "repeat" ? conditionsOf(sequence.operand) : sequence.operands.flatMap(conditionsOf);
}

/** `formula`, which is not yet expanded, with `change` applied to each of its parts. */
export function mapParts(formula: Formula, change: (part: Formula) => Formula): Formula {
  if ("operand" in formula) return { ...formula, operand: change(formula.operand) };
  if ("operands" in formula) return { ...formula, operands: formula.operands.map(change) };
  if ("left" in formula) return { ...formula, left: change(formula.left), right: change(formula.right) };
  const changed = "sequence" in formula ? { ...formula, sequence: mapConditions(formula.sequence, change) } : formula;
  return "body" in changed ? { ...changed, body: change(changed.body) } : changed;
}

function mapConditions(sequence: Sequence, change: (part: Formula) => Formula): Sequence {
  if (sequence.type === "step") return { type: "step", condition: change(sequence.condition) };
  if (sequence.type === "repeat") return { ...sequence, operand: mapConditions(sequence.operand, change) };
  return { ...sequence, operands: sequence.operands.map((operand) => mapConditions(operand, change)) };
}

/** `formula` and all formulae inside it, from left to right. */
export function subformulae(formula: Formula, found: Formula[] = []): Formula[] {
  found.push(formula);
  for (const part of partsOf(formula)) subformulae(part, found);
  return found;
}

const timeless = new Set("atom constant not and or implies iff xor forall exists bounded".split(" "));

/** Whether the outermost operator looks at other steps than the present one. */
export function isTemporal(formula: Formula): boolean {
  return !timeless.has(formula.type);
}
