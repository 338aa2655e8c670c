// From an obligation to a graph, after Couvreur ("On-the-fly verification of linear temporal logic", 1999). A state is a
// set of obligations. Each unfolds into terms that say what holds now, what is left for the next step, and which
// eventualities were put off (promises).
//
// A sequence can be put off while it circles through several derivatives, with new copies starting all the time, so a
// promise for each would not do. They share one, with the breakpoint of Miyano and Hayashi (1984): those that are
// pending become owed, and the next lot becomes owed only when all of them have ended.
import { type Graph, isEmpty, type Transition } from "./graph.ts";
import { formulaLimits, TooComplex } from "./limits.ts";
import type { Match, Obligation, Obligations } from "./obligations.ts";
import { bitsOf, isSubset, type Term, type Terms } from "./terms.ts";

const validityWork = 200_000;

export class Tableau {
  private readonly terms: Terms;
  private readonly obligations: Obligations;
  private readonly unfoldings = new Map<Obligation, Term[]>();
  private readonly deferrals = new Map<Obligation, Term>();
  private readonly obligationAt = new Map<number, Obligation>();
  private readonly promises = new Map<Obligation | "breakpoint", Term>();
  private readonly validity = new Map<Obligation, boolean>();
  private promiseBits = 0n;
  private validityAttempts = 50;

  constructor(obligations: Obligations, terms: Terms) {
    this.obligations = obligations;
    this.terms = terms;
  }

  /** The graph of the runs that satisfy `obligation`. With `findsValid`, one state stands for all that accept any run. */
  explore(obligation: Obligation, findsValid = true): Graph {
    const indexes = new Map<Term, number>();
    const states: Term[] = [];
    const indexOf = (state: Term): number => {
      let index = indexes.get(state);
      if (index === undefined) {
        const isValid = findsValid && state !== 0n && this.membersOf(state).every((member) => this.isValid(member));
        index = isValid ? indexOf(0n) : states.push(state) - 1;
        if (states.length > formulaLimits.states) throw new TooComplex();
        indexes.set(state, index);
      }
      return index;
    };
    indexOf(this.defer(obligation));
    const graph: Graph = [];
    for (const state of states) {
      const terms = this.terms.and(this.membersOf(state).map((member) => this.unfold(member)));
      this.terms.spend(100 * terms.length);
      graph.push(this.preferEasier(terms).map((term) => this.transitionOf(term, indexOf)));
    }
    return graph;
  }

  private transitionOf(term: Term, indexOf: (state: Term) => number): Transition {
    const guard = term & this.terms.literals;
    const promises = term & this.promiseBits;
    let next = term ^ guard ^ promises;
    if ((promises & (this.promises.get("breakpoint") ?? 0n)) === 0n) {
      for (const pending of this.obligationsIn(next)) {
        if ("isStrong" in pending && pending.isStrong) {
          next |= this.defer(this.obligations.match({ ...pending, isOwed: true }));
        }
      }
    }
    return { guard, promises, to: indexOf(next) };
  }

  private obligationsIn(state: Term): Obligation[] {
    return bitsOf(state).flatMap((bit) => this.obligationAt.get(bit) ?? []);
  }

  /** The obligations of `state` that no other one brings along. */
  private membersOf(state: Term): Obligation[] {
    const all = this.obligationsIn(state);
    this.terms.spend(10 * all.length);
    const implied = all.reduce((bits, member) => bits | this.impliedBy(member), 0n);
    return all.filter((member) => !isSubset(this.defer(member), implied));
  }

  /**
   * The bits that leave `obligation` to the next step. They include what its unfolding would ask for anyway, so that
   * {G F a} and {G F a, F a} are one state.
   */
  private defer(obligation: Obligation): Term {
    if (obligation.type === "and") return obligation.operands.reduce((bits, part) => bits | this.defer(part), 0n);
    let bits = this.deferrals.get(obligation);
    if (bits === undefined) {
      const implied = this.impliedBy(obligation);
      const position = this.terms.newBit();
      this.obligationAt.set(position, obligation);
      bits = (1n << BigInt(position)) | implied;
      this.deferrals.set(obligation, bits);
    }
    return bits;
  }

  private impliedBy(obligation: Obligation): Term {
    if (obligation.type === "release") return this.defer(obligation.right);
    const isOwed = "isOwed" in obligation && obligation.isOwed;
    return isOwed ? this.defer(this.obligations.match({ ...obligation, isOwed: false })) : 0n;
  }

  private promise(subject: Obligation | "breakpoint"): Term {
    const bit = this.promises.get(subject) ?? 1n << BigInt(this.terms.newBit());
    this.promises.set(subject, bit);
    this.promiseBits |= bit;
    return bit;
  }

  private unfold(obligation: Obligation): Term[] {
    const terms = this.unfoldings.get(obligation) ?? this.unfoldByShape(obligation);
    this.unfoldings.set(obligation, terms);
    return terms;
  }

  private unfoldByShape(obligation: Obligation): Term[] {
    const { terms } = this;
    switch (obligation.type) {
      case "literal":
        return [obligation.term];
      case "and":
      case "or":
        return terms[obligation.type](obligation.operands.map((operand) => this.unfold(operand)));
      case "next":
        return [this.defer(obligation.operand)];
      case "until": {
        const later = terms.and([this.unfold(obligation.left), [this.defer(obligation) | this.promise(obligation)]]);
        return terms.or([this.unfold(obligation.right), later]);
      }
      case "release": {
        const releasedOrLater = terms.or([this.unfold(obligation.left), [this.defer(obligation)]]);
        return terms.and([this.unfold(obligation.right), releasedOrLater]);
      }
      case "some":
      case "every":
        return this.unfoldMatch(obligation);
    }
  }

  private unfoldMatch(match: Match): Term[] {
    const { terms, obligations } = this;
    const cases = obligations.patterns.moves(match.pattern).map(({ guard, rest }) => {
      const remainder = obligations.match({ ...match, pattern: rest });
      const debt = "isOwed" in remainder && remainder.isOwed ? this.promise("breakpoint") : 0n;
      const later = remainder === obligations.falsity ? [] : [this.defer(remainder) | debt];
      const outcomes = rest.matchesEmpty ? [this.unfold(match.body), later] : [later];
      return match.type === "some"
        ? terms.and([guard, terms.or(outcomes)])
        : terms.or([terms.not(guard), terms.and(outcomes)]);
    });
    return match.type === "some" ? terms.or(cases) : terms.and(cases);
  }

  /**
   * Narrows a term's guard to the steps on which no other term leaves strictly less to do, where one more literal says
   * so. The language stays the same, and the product with a model branches less.
   */
  private preferEasier(terms: Term[]): Term[] {
    if (terms.length > 128) return terms;
    this.terms.spend(2 * terms.length ** 2);
    const { literals } = this.terms;
    const narrowed = terms.map((term) => {
      let result = term;
      for (const other of terms) {
        const extra = other & ~term;
        const isOneLiteral = extra !== 0n && extra <= literals && (extra & (extra - 1n)) === 0n;
        if (isOneLiteral && (term & ~other) > literals) result |= this.terms.opposite(extra);
      }
      return result;
    });
    return narrowed.filter((term) => this.terms.isConsistent(term));
  }

  /** Whether every run satisfies `obligation`; false also where finding out would take long. */
  private isValid(obligation: Obligation): boolean {
    let isValid = this.validity.get(obligation);
    if (isValid === undefined) {
      const { positives, budget } = this.terms;
      const allowsExtremes = [positives, positives << 1n].every((excluded) =>
        this.unfold(obligation).some((term) => (term & excluded) === 0n),
      );
      const hasNoViolation = (): boolean => isEmpty(this.explore(this.obligations.not(obligation), false));
      isValid = allowsExtremes && this.validityAttempts-- > 0 && budget.attempt(validityWork, hasNoViolation) === true;
      this.validity.set(obligation, isValid);
    }
    return isValid;
  }
}
