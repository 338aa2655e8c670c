// The premises of a formula's implications. A formula whose premise never occurs holds without saying anything.
import { type Formula, isTemporal, partsOf, type Span } from "./syntax.ts";

export interface Premise {
  text: string;
  /** Holds on the runs in which the premise occurs. */
  occurrence: Formula;
}

/** `formula` is expanded: the copies that a quantifier made of one premise count as one. */
export function premisesOf(formula: Formula, text: string): Premise[] {
  const found = new Map<string, Formula[]>();

  function note({ start, end }: Span, premise: Formula, isLater: boolean): void {
    const written = text.slice(start, end);
    if (!found.has(written)) found.set(written, []);
    found.get(written)?.push(isLater ? { type: "eventually", operand: premise, start, end } : premise);
  }

  // An implication that the formula denies is no assumption, so only those that it asserts count.
  function visit(part: Formula, isAsserted: boolean, isLater: boolean, calls: Formula[]): void {
    const { start, end } = part;
    const whileRunning = (premise: Formula): Formula => ({ type: "and", operands: [...calls, premise], start, end });
    if (part.type === "iff" || part.type === "xor") return;
    if (part.type === "not") {
      visit(part.operand, !isAsserted, isLater, calls);
    } else if (part.type === "implies") {
      if (isAsserted) note(part.left, whileRunning(part.left), isLater);
      visit(part.left, !isAsserted, isLater, calls);
      visit(part.right, isAsserted, isLater, calls);
    } else if (part.type === "everyMatch") {
      const body: Formula = { type: "constant", value: true, start, end };
      const match: Formula = { type: "someMatch", sequence: part.sequence, body, start, end };
      if (isAsserted) note(part.premise, whileRunning(match), isLater);
      visit(part.body, isAsserted, true, []);
    } else if (part.type === "bounded") {
      for (const { isRunning, body } of part.instances) visit(body, isAsserted, isLater, [...calls, isRunning]);
    } else {
      const moves = isTemporal(part);
      for (const inner of partsOf(part)) visit(inner, isAsserted, isLater || moves, moves ? [] : calls);
    }
  }

  visit(formula, true, false, []);
  return [...found].map(([written, operands]) => ({
    text: written,
    occurrence: { type: "or", operands, start: formula.start, end: formula.end },
  }));
}
