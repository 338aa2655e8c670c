// PSLrec: expands quantifiers over the depth of a recursive call into plain PSL.
//
// `x@i` becomes `main_f_x__at3`, the variable x in the third of the running calls of f, and `main_f__depth` counts those
// calls. A quantifier ranges over the calls that are running at that moment, so the expansion is exact on every run
// that stays within its bound.
import type { FormulaSource } from "../request.ts";
import { formulaError } from "./errors.ts";
import { formulaLimits } from "./limits.ts";
import { didYouMean } from "./names.ts";
import { type Atom, type Formula, isTemporal, mapParts, partsOf, type Quantifier, subformulae } from "./syntax.ts";

/** The quantifiers around a formula, the innermost last, each with the depth that its variable stands for. */
type Scope = { quantifier: Quantifier; depth: number }[];

/** `name@variable`, `name@(variable+shift)` or `name@shift`; without a name, a word that may be a depth variable. */
interface Reference {
  index: number;
  length: number;
  name?: string;
  variable?: string;
  shift: number;
}

const word = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const literals = String.raw`"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|\x60[^\x60]*\x60?|\d[\p{L}\p{N}_]*`;
const goToken = new RegExp(String.raw`${literals}|(\.\s*)?(${word})(?:@(\([^()]*\)|[\p{L}\p{N}_]*))?|(@)`, "gu");
const depthExpression = new RegExp(String.raw`^(?:(${word})(?:\s*([-+])\s*(\d{1,3}))?|(\d{1,3}))$`, "u");

/** The atom that is true while the function has more calls running than the quantifier covers. */
export function beyondBound(quantifier: Quantifier): Atom {
  return depthAtLeast(quantifier, quantifier.bound + 1);
}

export function quantifiersOf(formula: Formula): Quantifier[] {
  return subformulae(formula).filter((part) => "variable" in part);
}

/** `formula` with each quantifier replaced by its instances. */
export function expand(source: FormulaSource, formula: Formula): Formula {
  refuseQuantifierAtStart(source, formula);
  let size = 0;

  function visit(part: Formula, scope: Scope): Formula {
    size += part.type === "atom" ? 1 + part.text.length / 50 : 1;
    if (size > formulaLimits.operators) {
      const message = `this expands to more than ${formulaLimits.operators} operators. Lower the depth with "upto".`;
      throw formulaError(source, scope[0]?.quantifier.start ?? 0, message);
    }
    if (part.type === "atom") return substitute(source, part, scope);
    if (!("variable" in part)) return mapParts(part, (inner) => visit(inner, scope));
    const instances = depthsOf(source, part).map(({ depth, deepest }) => ({
      isRunning: depthAtLeast(part, deepest),
      body: visit(part.body, [...scope, { quantifier: part, depth }]),
    }));
    const { type, start, end } = part;
    return { type: "bounded", isUniversal: type === "forall", instances, beyond: beyondBound(part), start, end };
  }
  return visit(formula, []);
}

/** Outside every temporal operator, "for all running calls" would hold for want of any call. */
function refuseQuantifierAtStart(source: FormulaSource, formula: Formula): void {
  if ("variable" in formula) {
    const message = `"${formula.type}" is about the calls that are running, and at the start there are none.`;
    throw formulaError(source, formula.start, `${message} Put [] or <> before it.`);
  }
  if (!isTemporal(formula)) for (const part of partsOf(formula)) refuseQuantifierAtStart(source, part);
}

/** The values of the quantifier's variable, each with the deepest call that the body reads at once. */
function depthsOf(source: FormulaSource, quantifier: Quantifier): { depth: number; deepest: number }[] {
  const shiftsIn = (part: Formula, onlyNow: boolean): number[] => {
    if (part.type === "atom") {
      return referencesIn(source, part).flatMap(({ variable, shift }) =>
        variable === quantifier.variable ? shift : [],
      );
    }
    if ("variable" in part && part.variable === quantifier.variable) {
      throw formulaError(source, part.start, `"${part.variable}" already names a depth here. Choose another name.`);
    }
    return onlyNow && isTemporal(part) ? [] : partsOf(part).flatMap((inner) => shiftsIn(inner, onlyNow));
  };
  const first = 1 - Math.min(0, ...shiftsIn(quantifier.body, false));
  const ahead = Math.max(0, ...shiftsIn(quantifier.body, true));
  const count = quantifier.bound - ahead - first + 1;
  if (count < 1) {
    throw formulaError(source, quantifier.start, `this needs a depth of at least ${first + ahead}: raise "upto".`);
  }
  return Array.from({ length: count }, (_, index) => ({ depth: first + index, deepest: first + index + ahead }));
}

function depthAtLeast({ owner, start, end }: Quantifier, depth: number): Atom {
  const text = `${owner}__depth >= ${depth}`;
  return { type: "atom", text, offsets: text.split("").map(() => start), start, end };
}

function referencesIn(source: FormulaSource, atom: Atom): Reference[] {
  return [...atom.text.matchAll(goToken)].flatMap((match): Reference[] => {
    const [written, dot, name, depth, stray] = match;
    const place = { index: match.index, length: written.length };
    if (depth === undefined && !stray) return name && !dot ? [{ ...place, variable: name, shift: 0 }] : [];
    const parts = depthExpression.exec((depth ?? "").replace(/^\(|\)$/g, "").trim());
    if (!parts || dot) {
      const message = 'a depth follows the name of a variable: "n@i", "n@(i+1)", "n@1" or "node@i.next".';
      throw formulaError(source, atom.offsets[match.index] ?? atom.start, message);
    }
    const [, variable, sign = "+", amount, constant] = parts;
    return [{ ...place, name, variable, shift: Number(sign + (amount ?? constant ?? "0")) }];
  });
}

function substitute(source: FormulaSource, atom: Atom, scope: Scope): Atom {
  let { text, offsets } = atom;
  for (const { index, length, name, variable, shift } of referencesIn(source, atom).reverse()) {
    const offset = atom.offsets[index] ?? atom.start;
    const binding = scope.findLast(({ quantifier }) => variable === undefined || quantifier.variable === variable);
    if (!binding && name === undefined) continue;
    if (!binding) {
      const variables = scope.map(({ quantifier }) => quantifier.variable);
      const advice =
        didYouMean(variable ?? "", variables) || ` Write "forall ${variable ?? "i"} in FUNCTION:" before it.`;
      throw formulaError(source, offset, `no quantifier says which call of which function this is.${advice}`);
    }
    const depth = (variable === undefined ? 0 : binding.depth) + shift;
    if (depth < 1) throw formulaError(source, offset, "depths start at 1, the outermost call.");
    const replacement = name === undefined ? String(depth) : `${binding.quantifier.owner}_${name}__at${depth}`;
    text = text.slice(0, index) + replacement + text.slice(index + length);
    offsets = offsets.toSpliced(index, length, ...replacement.split("").map(() => offset));
  }
  return { ...atom, text, offsets };
}
