import type { Limits } from "../request.ts";

/** Most entries need a moment, so one may take up to this many equal shares, though never more than half of the rest. */
const shares = 4;
const entriesPerTest = 1 / 2;
const [leastForBuild, mostForBuild] = [300, 86_400];

/** Shares the time for the whole check among the entries. What one leaves goes to those after it. */
export class TimeBudget {
  private readonly perEntry: number;
  private readonly deadline: number;
  private entries = 0;
  private guessed = 0;

  constructor({ seconds, totalSeconds = Number.POSITIVE_INFINITY }: Limits) {
    this.perEntry = seconds;
    this.deadline = performance.now() / 1000 + totalSeconds;
  }

  /** Expects so many more entries, or fewer when one is done or a guess was too high. */
  expect(entries: number): void {
    this.entries += entries;
  }

  /** Replaces the guess at the entries among so many tests that have not been loaded yet. */
  guess(tests: number): void {
    const guessed = Math.ceil(tests * entriesPerTest);
    this.entries += guessed - this.guessed;
    this.guessed = guessed;
  }

  isUp(): boolean {
    return performance.now() / 1000 >= this.deadline;
  }

  /** The seconds for building a model. The first build on a machine also compiles the runtime. */
  forBuild(): number {
    const left = this.deadline - performance.now() / 1000;
    return Math.max(1, Math.min(Math.max(this.perEntry, leastForBuild), left, mostForBuild));
  }

  /** The seconds for the next entry. */
  share(): number {
    const left = this.deadline - performance.now() / 1000;
    const part = this.entries <= 1 ? 1 : Math.min(0.5, shares / this.entries);
    return Math.min(this.perEntry, left * part);
  }
}
