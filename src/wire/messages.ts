// All that passes between go2pins and a model's program, defined once. Both sides decode it strictly.
// `npm run wire` writes boilerplate/runtime/wire/messages.go from this file.
import * as v from "valibot";
import { builtInKinds, gateParts, operations } from "../results.ts";
import { int, int32, int64 } from "./go-types.ts";

/** 1 is the entry's goroutine, and 0 the clock. */
const goroutine = int32;

export const Kind = v.picklist([...builtInKinds, "formula"]);
export const Operation = v.picklist(operations);
export const Reason = v.picklist(["budget", "unsupported"]);
export const ObjectType = v.picklist(["channel", "lock", "other"]);

/** Line 0 stands for no place. */
export const Location = v.strictObject({ file: v.string(), line: int });

/** As in src/logic/automaton.ts, over the model's atoms. An `optional` one only serves a warning. */
export const Edge = v.strictObject({
  from: int,
  to: int,
  positive: v.array(int),
  negative: v.array(int),
  marks: v.array(int),
});
export const Automaton = v.strictObject({ states: int, sets: int, edges: v.array(Edge), optional: v.boolean() });

/** A violation of the kind is passed over if a line at fault is among these. */
export const Ignore = v.strictObject({ kind: Kind, file: v.string(), first: int, last: int });

/** `run` and `skip` have alternatives, each with one of Go's regular expressions for each level of a test's name. */
export const TestFlags = v.strictObject({
  run: v.array(v.array(v.string())),
  skip: v.array(v.array(v.string())),
  short: v.boolean(),
  verbose: v.boolean(),
});

/**
 * The seconds after which the built-in engine stops a search that has decided nothing: in any case, while it still
 * sees new orderings, and while a proof is in sight. The longest that applies counts.
 */
export const Patience = v.strictObject({ least: v.number(), withNews: v.number(), nearProof: v.number() });

/** What a back end is asked about one entry. */
export const Request = v.strictObject({
  entry: v.string(),
  args: v.array(v.string()),
  checks: v.array(Kind),
  ignores: v.exactOptional(v.array(Ignore)),
  tests: v.exactOptional(TestFlags),
  automata: v.array(Automaton),
  atomTexts: v.array(v.string()),
  fairness: v.boolean(),
  reductions: v.boolean(),
  /** Samples no schedules, so that tests can see what the exhaustive search finds by itself. */
  exhaustOnly: v.exactOptional(v.boolean()),
  /** Runs nothing but the partial-order reduction, for the same purpose. */
  stubbornOnly: v.exactOptional(v.boolean()),
  stalls: int,
  /** In nanoseconds. */
  jitter: int64,
  threads: int,
  seconds: v.number(),
  patience: v.exactOptional(Patience),
  bytes: int64,
});

/** Asks for one run of each test, or with `repeats` for a few, under the settings of `request`. */
export const TrialTest = v.strictObject({ entry: v.string(), repeats: v.boolean() });
export const TrialRequest = v.strictObject({ request: Request, tests: v.array(TrialTest) });

/** What came first. A test that ends `alone` may have passed or failed; one that never began is `unfinished`. */
export const TrialOutcome = v.picklist(["concurrent", "blocked", "alone", "unsupported", "unfinished"]);
/** With `limited`, the time was up, so another trial might answer otherwise. */
export const Trial = v.strictObject({ entry: v.string(), outcome: TrialOutcome, limited: v.boolean() });

/** Asks for the graph of states. `variables` has the number of each package variable to show. */
export const DisplayRequest = v.strictObject({ request: Request, variables: v.record(v.string(), int) });

/** A package variable, or one of a function, whose address the function `accessor` returns for a depth. */
export const Variable = v.strictObject({ type: int, global: int, accessor: int, depth: int });

/** Atoms for a model that is already built. `package` is the one whose unexported fields they can read. */
export const AddedAtoms = v.strictObject({
  package: v.string(),
  variables: v.record(v.string(), Variable),
  atoms: v.array(v.string()),
});

// These are the events of a counterexample, which src/results.ts documents.
export const UsedObject = v.strictObject({ id: int, name: v.string(), type: ObjectType, state: v.string() });
export const Change = v.strictObject({ name: v.string(), value: v.string() });
export const Step = v.strictObject({
  goroutine,
  location: Location,
  action: v.string(),
  operation: Operation,
  peer: v.exactOptional(goroutine),
  object: v.exactOptional(UsedObject),
  changes: v.exactOptional(v.array(Change)),
  blocked: v.exactOptional(v.boolean()),
  decides: v.exactOptional(v.boolean()),
});
export const Frame = v.strictObject({ function: v.string(), file: v.string(), line: int });
const stack = v.exactOptional(v.array(Frame));
export const Goroutine = v.strictObject({ id: goroutine, name: v.string(), startedAt: v.exactOptional(Location) });
export const Access = v.strictObject({ goroutine, location: Location, action: v.string(), stack });
export const Waiter = v.strictObject({
  goroutine,
  location: Location,
  action: v.string(),
  /** The same, to follow the goroutine's name: "waits to lock mu". */
  predicate: v.string(),
  heldBy: v.exactOptional(v.array(goroutine)),
  waitsFor: v.exactOptional(v.array(goroutine)),
  root: v.exactOptional(v.boolean()),
  stack,
});

export const GatePart = v.picklist(gateParts);
export const Gate = v.strictObject({ file: v.string(), line: int, column: int, part: v.exactOptional(GatePart) });
export const Case = v.strictObject({ index: int });
export const Turn = v.strictObject({
  goroutine,
  gate: v.exactOptional(int),
  case: v.exactOptional(Case),
  order: v.exactOptional(v.array(int)),
  draws: v.exactOptional(v.array(v.string())),
  nanoseconds: v.exactOptional(v.string()),
  stall: v.exactOptional(v.boolean()),
  due: v.exactOptional(v.string()),
  starts: v.exactOptional(goroutine),
});
export const Schedule = v.strictObject({
  epoch: int64,
  gates: v.array(Gate),
  turns: v.array(Turn),
  pending: v.array(Turn),
  obstacle: v.exactOptional(v.string()),
  companion: v.exactOptional(v.string()),
});

export const Violation = v.strictObject({
  kind: Kind,
  /** The message of a panic, or of a test's failure. */
  detail: v.exactOptional(v.string()),
  location: v.exactOptional(Location),
  /** The lines at fault, in order. They tell one finding from another. A formula has none. */
  cause: v.exactOptional(v.array(Frame)),
  /** Each of some random runs without a stall had it. */
  everyRun: v.exactOptional(v.boolean()),
  trace: v.array(Step),
  loopStart: v.nullable(int),
  /** The length of the stalls of the run, in seconds. */
  stall: v.number(),
  goroutines: v.array(Goroutine),
  waiters: v.exactOptional(v.array(Waiter)),
  accesses: v.exactOptional(v.array(Access)),
  output: v.exactOptional(v.string()),
  schedule: v.exactOptional(Schedule),
});

/** Why what was not found may exist all the same. */
export const Incomplete = v.strictObject({
  reason: Reason,
  /** What is not modelled, or a clause that says which budget ran out. */
  detail: v.string(),
  /** `detail` is the name of a function that a stub could replace. */
  stubbable: v.exactOptional(v.boolean()),
  /** The library's function that the user's code calls at `location`, if that is not `detail` itself. */
  call: v.exactOptional(v.string()),
  /** A library's own goroutine came to it, while the entry was at `location`. */
  aside: v.exactOptional(v.boolean()),
  location: v.exactOptional(Location),
});

export const FileLines = v.strictObject({ file: v.string(), lines: v.array(int) });

/** What more time would bring. `proofSeconds` is a guess, which is left out if it is far beyond the time limit. */
export const Outlook = v.strictObject({ showsNews: v.boolean(), proofSeconds: v.exactOptional(v.number()) });

/** It has the test's own words. */
export const Skip = v.strictObject({ reason: v.string() });

export const Response = v.strictObject({
  /** One for each cause of a built-in kind. */
  violations: v.array(Violation),
  /** The indexes of the request's `ignores` that passed over a violation. */
  ignored: v.exactOptional(v.array(int)),
  /** The lines with a concurrent operation, outside tests, that some run came to. */
  reached: v.exactOptional(v.array(FileLines)),
  /** The request's `tests.run` matched no subtest. */
  noSubtests: v.exactOptional(v.boolean()),
  /** For each automaton, a run that it accepts. */
  accepted: v.array(v.nullable(Violation)),
  /** The test skips itself on every run. */
  skipped: v.exactOptional(Skip),
  /** Null says that the search was exhaustive. */
  incomplete: v.nullable(Incomplete),
  /** The search ran into its time or memory limit, so another might answer otherwise. */
  limited: v.boolean(),
  /** Is there if the request's `patience` ended the search. */
  outlook: v.exactOptional(Outlook),
  states: int64,
  transitions: int64,
  assumptions: v.array(v.string()),
  /** The atoms that were taken for false somewhere, because they would have panicked. */
  panickingAtoms: v.array(int),
  notes: v.array(v.string()),
});

export const Progress = v.strictObject({ states: int64, bytes: int64 });

/** Asks for one run of LTSmin. */
export const Order = v.strictObject({
  /** Where LTSmin must run: the plugin finds its job there. */
  folder: v.string(),
  /** Look for an accepting cycle, and not for a state in which the slot `goal` is set. */
  cycles: v.boolean(),
  /** Repeat a round whose trace was lost, in one process. */
  alone: v.boolean(),
  /** The plugin winds the search down after about so many transitions, unless this is 0, and after so many seconds. */
  transitions: int64,
  seconds: v.number(),
});

/** With neither a failure nor a trace, LTSmin has explored all that the plugin gave it. */
export const Answer = v.strictObject({
  /** A clause that says what went wrong. */
  failure: v.exactOptional(v.string()),
  workers: int,
  states: int64,
  /** For each step, its index among the successors. */
  trace: v.exactOptional(v.array(int)),
  /** pins2lts-mc gives up a trace that is much longer than its finder's own share of the search. */
  traceLost: v.exactOptional(v.boolean()),
});

/** A line of a model's output. It has one of these. */
export const Message = v.strictObject({
  progress: v.exactOptional(Progress),
  order: v.exactOptional(Order),
  trial: v.exactOptional(Trial),
  response: v.exactOptional(Response),
});
