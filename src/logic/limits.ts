// What a formula may cost. All lie well above real use; docs/properties.md lists them.
export const formulaLimits = {
  characters: 20_000,
  /** Brackets and operators inside one another. */
  nesting: 200,
  /** After quantifiers are expanded. */
  operators: 20_000,
  /** The largest count in `[*n..m]`. */
  repetitions: 1000,
  /** The largest `upto` of a quantifier. */
  callDepth: 64,
  states: 5000,
  acceptanceSets: 64,
  /** Elementary steps of one translation: a few seconds. */
  work: 30_000_000,
} as const;

/** The translation gave up. */
export class TooComplex extends Error {}

/** Counts work rather than time, so that a formula is accepted or refused alike on every machine. */
export class Budget {
  private left = 0;

  spend(work: number): void {
    this.left -= work;
    if (this.left < 0) throw new TooComplex();
  }

  /** Runs `task` on an allowance of its own. Undefined if that runs out. */
  attempt<Result>(work: number, task: () => Result): Result | undefined {
    const saved = this.left;
    this.left = work;
    try {
      return task();
    } catch (error) {
      if (error instanceof TooComplex) return undefined;
      throw error;
    } finally {
      this.left = saved;
    }
  }
}
