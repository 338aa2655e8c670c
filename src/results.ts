// The report: what check() returns, and what --format json prints. Fields may be added, never changed or removed.

export const builtInKinds = ["deadlock", "leak", "panic", "race", "test-failure", "livelock"] as const;
export type BuiltInKind = (typeof builtInKinds)[number];
export type Kind = BuiltInKind | "formula";
export type Verdict = "verified" | "violated" | "inconclusive";

/** `file` has forward slashes. It is relative to the report's `root`, or for library code starts with its import path. */
export interface Location {
  file: string;
  line: number;
}

export const operations = [
  "go",
  "exit",
  "send",
  "receive",
  "close",
  "select",
  "lock",
  "unlock",
  "wait",
  "signal",
  "atomic",
  "read",
  "write",
  "sleep",
  "clock",
  "choose",
  "panic",
  "fail",
  "other",
] as const;
export type Operation = (typeof operations)[number];

/** One thing that a goroutine did. What happens inside a library is placed at the user's call. */
export interface Step extends Location {
  /** 1 is the entry's goroutine, the others count up as they start; 0 is the clock. */
  goroutine: number;
  /** In the program's own names: "lock p.mu". */
  action: string;
  operation?: Operation;
  /** The other side of a channel operation, or the goroutine that was started. */
  peer?: number;
  /** The channel or lock that was used. `id` is the same throughout the run; `state` is how the step left it. */
  object?: { id: number; name: string; type: "channel" | "lock" | "other"; state: string };
  /** Shared variables and atoms that changed. */
  changes?: { name: string; value: string }[];
  /** It does not happen: the goroutine stands here at the end of the run. */
  blocked?: boolean;
  /** It is one of the few steps that explain the outcome. */
  decides?: boolean;
}

/** A function, and the line in it that a goroutine has come to. */
export interface Frame extends Location {
  function: string;
}

export interface Goroutine {
  id: number;
  /** The function that it runs. */
  name: string;
  startedAt?: Location;
}

/** A goroutine that is blocked at the end of a counterexample. */
export interface Waiter extends Location {
  goroutine: number;
  action: string;
  /** The goroutines that hold the lock. */
  heldBy?: number[];
  /** The blocked goroutines that hold the lock, or that seem to be the ones to wake it. */
  waitsFor?: number[];
  /** The others wait for it, or for the cycle that it is part of. Roots come first. */
  root?: boolean;
  /** Innermost first, with the frames inside dependencies. */
  stack?: Frame[];
}

/** One of the two sides of a race. */
export interface Access extends Location {
  goroutine: number;
  /** "write ready" */
  action: string;
  stack?: Frame[];
}

export const gateParts = ["read", "write", "relock", "start"] as const;

/** A place before which real Go can be made to wait: a channel operation, a `go`, a range, or a call of a library. */
export interface Gate extends Location {
  column: number;
  /** Or else an access to memory, the moment at which `sync.Cond.Wait` takes its lock again, or a goroutine's start. */
  part?: (typeof gateParts)[number];
}

/** A goroutine passes a gate, or the clock, which is goroutine 0, advances. Large numbers are decimal strings. */
export interface Turn {
  goroutine: number;
  /** Counts `gates` from 1. */
  gate?: number;
  /** What a select takes: a case, counted from 0, or -1 for the default. */
  case?: { index: number };
  /** The keys that a range over a map visits, each by its rank. */
  order?: number[];
  /** The random numbers that a call draws. */
  draws?: string[];
  /** How far the clock advances. In a goroutine's turn, that is the moment which its reading of the clock takes. */
  nanoseconds?: string;
  stall?: boolean;
  /** The sleep or timer that this call begins does not end before the clock has advanced so far in all. */
  due?: string;
  /** The goroutine that a timer starts in this turn of the clock. */
  starts?: number;
}

/** The whole of a run, for real Go to follow. */
export interface Schedule {
  /** The Unix time at which the clock starts. */
  epoch: number;
  gates: Gate[];
  turns: Turn[];
  /** What the goroutines are about to do when the run ends. */
  pending: Turn[];
  /** A clause that says why real Go cannot follow the run. The lists are then empty. */
  obstacle?: string;
  /** A parallel test that runs beside the entry. */
  companion?: string;
  /** What the check was given, if anything: files of the package's folder in place of all, build tags, arguments. */
  files?: string[];
  tags?: string[];
  args?: string[];
  tests?: TestFlags;
}

/** The flags of `go test` that act inside a test. A pattern has alternatives, each with an expression for each level. */
export interface TestFlags {
  run: string[][];
  skip: string[][];
  short: boolean;
  verbose: boolean;
}

export interface Counterexample {
  trace: Step[];
  /** The index in `trace` from which the steps repeat for ever. */
  loopStart: number | null;
  /** The least delay of a goroutine that the run needs, in seconds, or 0. Older saved reports lack it. */
  stall?: number;
  goroutines?: Goroutine[];
  waiters?: Waiter[];
  accesses?: Access[];
  /** What the program printed on this run. */
  output?: string;
  /** A formula's counterexample has none. */
  schedule?: Schedule;
  /** Only where real Go was asked. */
  confirmation?: Confirmation;
}

export const confirmationOutcomes = ["confirmed", "diverged", "unavailable"] as const;

/** What the real compiler and runtime made of a counterexample. */
export interface Confirmation {
  outcome: (typeof confirmationOutcomes)[number];
  /** What Go itself printed: the race detector's report, the panic, the failure, or the blocked goroutines' stacks. */
  output: string;
  /** Unless it is confirmed, one sentence: where real Go left the schedule, or why it could not be tried. */
  reason?: string;
}

export const severities = ["bug", "warning"] as const;
export type Severity = (typeof severities)[number];

/**
 * Why a violation is only a warning. "flaky": it needs a stall beyond the jitter, and lies in test code. "every-run": it
 * is a leak, a failure or a panic that every run has. "diverged": real Go did something else.
 */
export const caveats = ["flaky", "every-run", "diverged"] as const;
export type Caveat = (typeof caveats)[number];

/** Older saved reports lack all of this. */
export interface Assessment {
  /** For a result, that of its gravest finding. */
  severity?: Severity;
  caveat?: Caveat;
  /** The lines at fault, which tell one finding from another. A formula has none. */
  cause?: Frame[];
  /** Those of a result's findings. */
  fingerprints?: string[];
}

export type Outcome =
  | { verdict: "verified" }
  | ({ verdict: "violated"; kind: Kind; location?: Location } & Assessment & Counterexample)
  | {
      verdict: "inconclusive";
      reason: "budget" | "unsupported";
      location?: Location;
      /** What is not modelled, or a clause that says which budget ran out and what was covered. */
      detail?: string;
      /** The commit that a change is compared with verifies this. Only the action sets it. */
      verifiedOnBase?: boolean;
    };

export type Result = Outcome & {
  package: string;
  entry: string;
  /** "built-in", or the formula's name (its text if it has none). */
  property: string;
  /** One sentence. For a budget that ran out, it says what was covered. */
  message: string;
  states: number;
  transitions: number;
  seconds: number;
  /** What the verdict rests on: sampled values, stubs, the stall bound. */
  assumptions: string[];
  /** Worth knowing, and no violation: a premise that never occurs, an ignored kind. */
  notes?: string[];
  /** The package's folder, relative to `root`. */
  folder?: string;
  /** The commit that a change is compared with has this violation too. Only the action sets it. */
  preexisting?: boolean;
  /** `run` asks for subtests, and this entry has none that it matches. */
  noSubtests?: boolean;
};

/** One cause, however many entries reach it. All else is as in the result of the entry whose counterexample it has. */
export type Finding = Extract<Result, { verdict: "violated" }> & {
  /** It survives moved lines and renamed tests. */
  fingerprint: string;
  severity: Severity;
  entries: string[];
};

export const concurrentOperations = ["go", "channel", "lock", "atomic"] as const;

/** A changed line with a concurrent operation that no entry came to. */
export interface Unreached extends Location {
  operation: (typeof concurrentOperations)[number];
}

/** Something amiss in how the check was asked for, such as a directive that has no effect. */
export interface Warning {
  message: string;
  location?: Location;
}

/** An entry that a directive keeps from being checked, or that skips itself on every run. */
export interface Skipped extends Location {
  entry: string;
  reason: string;
}

/** A package that does not build, with the compiler's message. */
export interface BuildFailure {
  package: string;
  message: string;
}

export interface Report {
  version: 1;
  verdict: Verdict;
  results: Result[];
  /** The gravest first. Older saved reports lack it. */
  findings?: Finding[];
  /** Only where there is a change to look at. */
  unreached?: Unreached[];
  warnings?: Warning[];
  skipped?: Skipped[];
  /** The folder that files are relative to, itself relative to the folder that the check ran in. */
  root?: string;
  /** How many tests were no entries, because they run alone. */
  sequential?: number;
  failures?: BuildFailure[];
  /** The user stopped the check, so entries may be missing. The verdict is then never `verified`. */
  interrupted?: boolean;
  /** The SHA-256 of each file that a counterexample passes through, by which `replay` sees that it has changed. */
  sourceHashes?: Record<string, string>;
}

export function overallVerdict(results: readonly Result[]): Verdict {
  if (results.some((result) => result.verdict === "violated")) return "violated";
  return results.some((result) => result.verdict === "inconclusive") ? "inconclusive" : "verified";
}
