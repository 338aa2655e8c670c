// Disjunctive normal forms over sets of bits.
import type { Budget } from "./limits.ts";

/**
 * A conjunction. Bit 2n says that atom n is true and bit 2n+1 that it is false. The tableau gives meanings to the bits
 * above those. A term that is a subset of another asks for less.
 */
export type Term = bigint;

export function literal(atom: number, isTrue: boolean): Term {
  return 1n << BigInt(2 * atom + (isTrue ? 0 : 1));
}

export function isSubset(part: Term, whole: Term): boolean {
  return (part & whole) === part;
}

/** The positions of the bits that are set, rising. */
export function bitsOf(term: Term): number[] {
  const digits = term.toString(2);
  const positions: number[] = [];
  for (let index = digits.indexOf("1"); index >= 0; index = digits.indexOf("1", index + 1)) {
    positions.push(digits.length - 1 - index);
  }
  return positions.reverse();
}

/** Operations on lists of terms. Each list that it returns is free of contradictions and of redundant terms. */
export class Terms {
  /** The number of bits that speak of atoms. */
  readonly literalBits: number;
  readonly literals: Term;
  readonly positives: Term;
  readonly budget: Budget;
  private width: number;

  constructor(atoms: number, budget: Budget) {
    this.literalBits = 2 * atoms;
    this.literals = (1n << BigInt(this.literalBits)) - 1n;
    this.positives = this.literals / 3n;
    this.budget = budget;
    this.width = this.literalBits;
  }

  /** The position of a bit that has no meaning yet. */
  newBit(): number {
    return this.width++;
  }

  /** Pays for operations on terms, which cost more as terms grow wider. */
  spend(operations: number): void {
    this.budget.spend(operations * (1 + this.width / 512));
  }

  isConsistent(term: Term): boolean {
    return (term & (term >> 1n) & this.positives) === 0n;
  }

  /** Each literal of `term`, negated. */
  opposite(term: Term): Term {
    return ((term & this.positives) << 1n) | ((term >> 1n) & this.positives);
  }

  or(alternatives: Term[][]): Term[] {
    let kept: Term[] = [];
    for (const term of new Set(alternatives.flat())) {
      this.spend(1 + 2 * kept.length);
      if (kept.some((other) => isSubset(other, term))) continue;
      kept = kept.filter((other) => !isSubset(term, other));
      kept.push(term);
    }
    return kept;
  }

  and(factors: Term[][]): Term[] {
    // Short factors first: they rule terms out before the long ones multiply them.
    return factors.toSorted((a, b) => a.length - b.length).reduce((a, b) => this.product(a, b), [0n]);
  }

  not(terms: Term[]): Term[] {
    return this.and(terms.map((term) => bitsOf(this.opposite(term)).map((bit) => 1n << BigInt(bit))));
  }

  private product(left: Term[], right: Term[]): Term[] {
    this.spend(10 + 10 * left.length * right.length);
    const terms = left.flatMap((a) => right.map((b) => a | b)).filter((term) => this.isConsistent(term));
    const areIndependent = (left.reduce((a, b) => a | b, 0n) & right.reduce((a, b) => a | b, 0n)) === 0n;
    return areIndependent ? terms : this.or([terms]);
  }
}
