// Formulae in negation normal form: what the rest of a run has to satisfy. Equal obligations are the same object.
import { type Pattern, Patterns } from "./patterns.ts";
import type { Formula, Sequence } from "./syntax.ts";
import { literal, type Term, type Terms } from "./terms.ts";

type Shape =
  | { type: "literal"; term: Term }
  /** Without operands, "and" is true and "or" is false. */
  | { type: "and" | "or"; operands: Obligation[] }
  | { type: "next"; operand: Obligation }
  | { type: "until" | "release"; left: Obligation; right: Obligation }
  /**
   * `body` holds at the end of some, or every, match that is not empty. Without `isStrong`, "some" is also satisfied by
   * a run on which a match stays possible for ever; with it, "every" is violated by such a run. `isOwed` marks the
   * copy of a strong one that the tableau waits for.
   */
  | { type: "some" | "every"; pattern: Pattern; body: Obligation; isStrong: boolean; isOwed: boolean };

export type Obligation = Shape & { id: number };
export type Match = Extract<Shape, { pattern: Pattern }>;

const duals = { and: "or", or: "and", until: "release", release: "until", some: "every", every: "some" } as const;

export class Obligations {
  readonly patterns: Patterns;
  readonly truth: Obligation;
  readonly falsity: Obligation;
  private readonly terms: Terms;
  private readonly atoms: ReadonlyMap<string, number>;
  private readonly known = new Map<string, Obligation>();
  private readonly negations = new Map<Obligation, Obligation>();
  private readonly whenTrue = new Map<Formula, Obligation>();
  private readonly whenFalse = new Map<Formula, Obligation>();

  constructor(atoms: ReadonlyMap<string, number>, terms: Terms) {
    this.atoms = atoms;
    this.terms = terms;
    this.patterns = new Patterns(terms);
    this.truth = this.intern("and ", { type: "and", operands: [] });
    this.falsity = this.intern("or ", { type: "or", operands: [] });
  }

  /** What makes `formula` have `value` for certain: whatever the calls beyond a quantifier's bound may hold. */
  of(formula: Formula, value: boolean): Obligation {
    const cache = value ? this.whenTrue : this.whenFalse;
    const obligation = cache.get(formula) ?? this.convert(formula, value);
    cache.set(formula, obligation);
    return obligation;
  }

  not(obligation: Obligation): Obligation {
    const negation = this.negations.get(obligation) ?? this.negate(obligation);
    this.negations.set(obligation, negation);
    return negation;
  }

  match({ type, pattern, body, isStrong, isOwed }: Match): Obligation {
    if (this.patterns.moves(pattern).length === 0) return type === "some" ? this.falsity : this.truth;
    // A pattern without a loop runs out by itself, so nothing has to wait for it.
    const flags = { isStrong: isStrong && pattern.hasLoop, isOwed: isOwed && pattern.hasLoop };
    const key = `${type} ${pattern.id} ${body.id} ${flags.isStrong} ${flags.isOwed}`;
    return this.intern(key, { type, pattern, body, ...flags });
  }

  private convert(formula: Formula, value: boolean): Obligation {
    const same = (part: Formula): Obligation => this.of(part, value);
    const contrary = (part: Formula): Obligation => this.of(part, !value);
    const constant = (truth: boolean): Obligation => (truth === value ? this.truth : this.falsity);
    const [and, or] = value ? (["and", "or"] as const) : (["or", "and"] as const);
    const [until, release] = value ? (["until", "release"] as const) : (["release", "until"] as const);
    switch (formula.type) {
      case "constant":
        return constant(formula.value);
      case "atom": {
        const index = this.atoms.get(formula.text);
        if (index === undefined) throw new Error(`the atom ${formula.text} has no index`);
        return this.literal(literal(index, value));
      }
      case "not":
        return contrary(formula.operand);
      case "and":
      case "or":
        return this.junction(formula.type === "and" ? and : or, formula.operands.map(same));
      case "implies":
        return this.junction(or, [contrary(formula.left), same(formula.right)]);
      case "iff":
      case "xor": {
        const agree = (formula.type === "iff") === value;
        const cases = [true, false].map((left) =>
          this.junction("and", [this.of(formula.left, left), this.of(formula.right, left === agree)]),
        );
        return this.junction("or", cases);
      }
      case "next":
        return this.next(same(formula.operand));
      case "eventually":
        return this.temporal(until, constant(true), same(formula.operand));
      case "always":
        return this.temporal(release, constant(false), same(formula.operand));
      case "until":
      case "release":
        return this.temporal(formula.type === "until" ? until : release, same(formula.left), same(formula.right));
      case "weakUntil":
        return this.temporal(
          release,
          same(formula.right),
          this.junction(or, [same(formula.left), same(formula.right)]),
        );
      case "strongRelease":
        return this.temporal(until, same(formula.right), this.junction(and, [same(formula.left), same(formula.right)]));
      case "someMatch":
      case "everyMatch":
      case "closure": {
        const isSome = (formula.type !== "everyMatch") === value;
        const isClosure = formula.type === "closure";
        return this.match({
          type: isSome ? "some" : "every",
          pattern: this.patternOf(formula.sequence, isSome),
          body: isClosure ? constant(true) : same(formula.body),
          isStrong: isSome !== isClosure,
          isOwed: false,
        });
      }
      case "bounded": {
        // A call runs only inside those above it. Nesting the cases spares the automaton all other combinations.
        const isAboutAll = formula.isUniversal === value;
        const [outer, inner] = isAboutAll ? (["or", "and"] as const) : (["and", "or"] as const);
        return formula.instances.reduceRight(
          (deeper, { isRunning, body }) =>
            this.junction(outer, [this.of(isRunning, !isAboutAll), this.junction(inner, [same(body), deeper])]),
          isAboutAll ? this.of(formula.beyond, false) : this.falsity,
        );
      }
      case "forall":
      case "exists":
        throw new Error("quantifiers are expanded before translation");
    }
  }

  /** The steps that match for certain, or else those that may. */
  private patternOf(sequence: Sequence, isCertain: boolean): Pattern {
    if (sequence.type === "step") {
      const { condition } = sequence;
      return this.patterns.step(
        this.guardOf(isCertain ? this.of(condition, true) : this.not(this.of(condition, false))),
      );
    }
    if (sequence.type === "repeat") {
      return this.patterns.repeat(this.patternOf(sequence.operand, isCertain), sequence.min, sequence.max);
    }
    const operands = sequence.operands.map((operand) => this.patternOf(operand, isCertain));
    return this.patterns.join(sequence.type, operands);
  }

  private guardOf(condition: Obligation): Term[] {
    if (condition.type === "literal") return [condition.term];
    if (condition.type !== "and" && condition.type !== "or") throw new Error("a step holds a temporal operator");
    return this.terms[condition.type](condition.operands.map((operand) => this.guardOf(operand)));
  }

  private negate(obligation: Obligation): Obligation {
    switch (obligation.type) {
      case "literal":
        return this.literal(this.terms.opposite(obligation.term));
      case "and":
      case "or": {
        const operands = obligation.operands.map((operand) => this.not(operand));
        return this.junction(duals[obligation.type], operands);
      }
      case "next":
        return this.next(this.not(obligation.operand));
      case "until":
      case "release":
        return this.temporal(duals[obligation.type], this.not(obligation.left), this.not(obligation.right));
      case "some":
      case "every": {
        const { type, pattern, body, isStrong } = obligation;
        return this.match({ type: duals[type], pattern, body: this.not(body), isStrong: !isStrong, isOwed: false });
      }
    }
  }

  private literal(term: Term): Obligation {
    this.terms.spend(10);
    return this.intern(`literal ${term.toString(16)}`, { type: "literal", term });
  }

  private junction(type: "and" | "or", parts: Obligation[]): Obligation {
    const flat = parts.flatMap((part) => (part.type === type ? part.operands : [part]));
    this.terms.budget.spend(flat.length);
    const operands = [...new Set(type === "or" ? this.joinEventualities(flat) : flat)].sort((a, b) => a.id - b.id);
    const decisive = type === "and" ? this.falsity : this.truth;
    if (operands.includes(decisive)) return decisive;
    if (operands.length === 1 && operands[0]) return operands[0];
    return this.intern(`${type} ${operands.map(({ id }) => id)}`, { type, operands });
  }

  /** `F a || F b` waits in two states, `F (a || b)` in one. */
  private joinEventualities(alternatives: Obligation[]): Obligation[] {
    const goalOf = (part: Obligation): Obligation[] =>
      part.type === "until" && part.left === this.truth ? [part.right] : [];
    const goals = alternatives.flatMap(goalOf);
    if (goals.length < 2) return alternatives;
    const others = alternatives.filter((part) => goalOf(part).length === 0);
    return [...others, this.temporal("until", this.truth, this.junction("or", goals))];
  }

  private next(operand: Obligation): Obligation {
    if (operand === this.truth || operand === this.falsity) return operand;
    return this.intern(`next ${operand.id}`, { type: "next", operand });
  }

  private temporal(type: "until" | "release", left: Obligation, right: Obligation): Obligation {
    const endsAtOnce = left === (type === "until" ? this.falsity : this.truth);
    const repeatsItself = right.type === type && right.left === left;
    if (right === this.truth || right === this.falsity || left === right || endsAtOnce || repeatsItself) return right;
    return this.intern(`${type} ${left.id} ${right.id}`, { type, left, right });
  }

  private intern(key: string, shape: Shape): Obligation {
    const obligation = this.known.get(key) ?? { ...shape, id: this.known.size };
    this.known.set(key, obligation);
    return obligation;
  }
}
