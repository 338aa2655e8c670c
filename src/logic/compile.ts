// From the text of a formula to the automata that a back end runs beside the model.
import type { FormulaSource } from "../request.ts";
import type { Automaton } from "./automaton.ts";
import { columnOf, formulaError } from "./errors.ts";
import { Budget, formulaLimits } from "./limits.ts";
import { Obligations } from "./obligations.ts";
import { parseFormula } from "./parser.ts";
import { premisesOf } from "./premises.ts";
import { printFormula } from "./print.ts";
import { beyondBound, expand, quantifiersOf } from "./recursion.ts";
import { toAutomaton } from "./reduce.ts";
import { type Formula, subformulae } from "./syntax.ts";
import { Tableau } from "./tableau.ts";
import { Terms } from "./terms.ts";

export interface CompiledAtom {
  /** A Go expression, not yet checked. */
  text: string;
  /** Where it first stands in the formula's text, for `formulaError`. */
  offset: number;
  /** The same for each character of `text`. */
  offsets: number[];
  /** In the formula's file, or else in its text; from 1. */
  column: number;
}

/** Something that may occur on a run. `automaton` accepts the runs on which it does. */
export interface Occurrence {
  text: string;
  automaton: Automaton;
}

export interface CompiledFormula {
  source: FormulaSource;
  /** "fails" for NOTEMPTY: a counterexample is expected. */
  expectation: "holds" | "fails";
  /** Shared by all the automata. */
  atoms: CompiledAtom[];
  /** Accepts runs that violate the formula: all of them, among the runs that none of `bounds` accepts. */
  negation: Automaton;
  /** If the formula holds and one of these never occurs, that deserves a warning. `text` is the premise as written. */
  premises: Occurrence[];
  /**
   * Recursion deeper than a quantifier covers. A run that `negation` accepts is a violation all the same, but if there is
   * none and one of these occurs, the verdict is inconclusive. `text` is a sentence that says so.
   */
  bounds: Occurrence[];
  /** It has `X` or a sequence, so it may count steps: merging steps could change its verdict. */
  usesNext: boolean;
}

const maxPremises = 32;

export function compileFormula(source: FormulaSource): CompiledFormula {
  const { expectation, formula: written } = parseFormula(source);
  const formula = expand(source, written);
  const parts = subformulae(formula);
  const atoms = atomsAmong(parts, source);
  const indexes = new Map(atoms.map(({ text }, index) => [text, index]));
  const required = (goal: Formula, value: boolean): Automaton => {
    const automaton = translate(goal, value, indexes, formulaLimits.work);
    if (automaton) return automaton;
    const advice = "Split it into several formulae, or lower its counts and depths.";
    throw formulaError(source, 0, `the automaton of this formula would be too large. ${advice}`);
  };

  const negation = required(formula, false);
  const premises = (expectation === "holds" ? premisesOf(formula, source.text) : [])
    .slice(0, maxPremises)
    .flatMap(({ text, occurrence }) => {
      // A premise only serves a warning, which is not worth refusing the formula for.
      const automaton = translate(occurrence, true, indexes, formulaLimits.work / maxPremises);
      return automaton ? [{ text, automaton }] : [];
    });
  const bounds = new Map(quantifiersOf(written).map((quantifier) => [beyondBound(quantifier).text, quantifier]));
  return {
    source,
    expectation,
    atoms,
    negation,
    premises,
    bounds: [...bounds.values()].map((quantifier) => {
      const { name, bound, start, end } = quantifier;
      return {
        text: `${name} recurses deeper than the ${bound} calls that the formula covers. Raise the bound with "upto".`,
        automaton: required({ type: "eventually", operand: beyondBound(quantifier), start, end }, true),
      };
    }),
    usesNext: parts.some((part) => part.type === "next" || "sequence" in part),
  };
}

/** The formula with its quantifiers written out, as plain PSL. */
export function printExpansion(source: FormulaSource): string {
  const { expectation, formula } = parseFormula(source);
  return (expectation === "fails" ? "NOTEMPTY " : "") + printFormula(expand(source, formula));
}

function atomsAmong(parts: Formula[], source: FormulaSource): CompiledAtom[] {
  const atoms = new Map<string, CompiledAtom>();
  for (const part of parts) {
    if (part.type !== "atom" || atoms.has(part.text)) continue;
    const { text, offsets } = part;
    const offset = offsets[0] ?? part.start;
    atoms.set(text, { text, offset, offsets, column: columnOf(source, offset) });
  }
  return [...atoms.values()];
}

/** The automaton of the runs on which `formula` has `value`; undefined if it takes more than `work`. */
function translate(formula: Formula, value: boolean, atoms: Map<string, number>, work: number): Automaton | undefined {
  const budget = new Budget();
  return budget.attempt(work, () => {
    const terms = new Terms(atoms.size, budget);
    const obligations = new Obligations(atoms, terms);
    return toAutomaton(new Tableau(obligations, terms).explore(obligations.of(formula, value)), terms);
  });
}
