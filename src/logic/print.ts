// Writes a formula so that both this parser and Spot's read it back.
import type { Formula, Sequence } from "./syntax.ts";

const symbols = {
  not: "!",
  next: "X ",
  eventually: "<> ",
  always: "[] ",
  and: " && ",
  or: " || ",
  implies: " -> ",
  iff: " <-> ",
  xor: " xor ",
  until: " U ",
  weakUntil: " W ",
  release: " R ",
  strongRelease: " M ",
  everyMatch: " |-> ",
  someMatch: " <>-> ",
  concat: "; ",
  fusion: " : ",
  union: " | ",
  intersection: " && ",
  both: " & ",
};

/** `formula` must be expanded. */
export function printFormula(formula: Formula): string {
  if (formula.type === "atom") return `"${formula.text.replace(/["\\]/g, "\\$&")}"`;
  if (formula.type === "constant") return String(formula.value);
  if (formula.type === "closure") return `{${printSequence(formula.sequence)}}`;
  if ("operand" in formula) return symbols[formula.type] + printOperand(formula.operand);
  if ("operands" in formula) return formula.operands.map(printOperand).join(symbols[formula.type]);
  if ("left" in formula) return [formula.left, formula.right].map(printOperand).join(symbols[formula.type]);
  if ("instances" in formula) {
    const [within, between] = formula.isUniversal ? [symbols.implies, symbols.and] : [symbols.and, symbols.or];
    const cases = formula.instances.map(({ isRunning, body }) => [isRunning, body].map(printOperand).join(within));
    return cases.map((text) => `(${text})`).join(between);
  }
  if (!("sequence" in formula)) throw new Error("quantifiers are expanded before printing");
  return `{${printSequence(formula.sequence)}}${symbols[formula.type]}${printOperand(formula.body)}`;
}

function printOperand(formula: Formula): string {
  const isTight = formula.type === "atom" || formula.type === "constant" || "operand" in formula;
  return isTight ? printFormula(formula) : `(${printFormula(formula)})`;
}

function printSequence(sequence: Sequence): string {
  if (sequence.type === "step") return printOperand(sequence.condition);
  if (sequence.type !== "repeat") return sequence.operands.map(printSequenceOperand).join(symbols[sequence.type]);
  const { operand, min, max } = sequence;
  return printSequenceOperand(operand) + printRange(min, max);
}

function printSequenceOperand(sequence: Sequence): string {
  return "operands" in sequence ? `{${printSequence(sequence)}}` : printSequence(sequence);
}

function printRange(min: number, max: number): string {
  if (max === Infinity) return ["[*]", "[+]"][min] ?? `[*${min}..]`;
  return min === max ? `[*${min}]` : `[*${min}..${max}]`;
}
