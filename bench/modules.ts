// The unmodified tests of outside modules. FOLDER has a writable copy of each module in a folder of its own.
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { check, folderArgument, outcomeOf } from "./harness.ts";

/** Violations whose counterexamples have been read against the source (model-labelled), and why Go can do the same. */
const examined: [module: string, entries: RegExp, kind: string, why: string][] = [
  ["x/sync", /^TestWeightedAcquire$/, "panic", "if 10 ms pass before Acquire starts, the test releases too much"],
  ["backoff", /^TestTicker$/, "leak", "the ticker is never stopped"],
  ["conc/pool", /^Test/, "leak", "the subtests named 'before wait' start a worker and never call Wait"],
  ["ants", /^TestNonblockingSubmit/, "test-failure", "a task ends before its worker is back in the pool"],
  ["ants", /^Test(Reboot|MultiPool)/, "race", "Reboot replaces once while the last worker reads it"],
  ["ants", /^TestReleaseWhenRunningPool/, "panic", "a goroutine logs after its Done"],
  ["batcher", /^TestShutdownSuccess$/, "race", "a late Run starts a second batch beside the first"],
  ["clockwork", /^TestFakeClockRace$/, "leak", "After can come after the only Advance"],
  ["clockwork", /^TestMyFunc$/, "deadlock", "the test goes on when BlockUntilContext times out"],
  ["clockwork", /^TestFakeTicker_DeliveryOrder$/, "test-failure", "all ticks but one can be dropped"],
  [
    "pond",
    /^Test(TaskGroupWaitShouldNot|PoolWithQueueSizeZero)/,
    "test-failure",
    "a task is counted after Wait returns",
  ],
  ["pond", /^TestResultPoolSubmitContextCanceled$/, "test-failure", "the pool can stop before the third Submit"],
];

const [folder, flags] = folderArgument("npx tsx bench/modules.ts FOLDER [FLAG]...");
const total = { entries: 0, supported: 0, unexamined: 0 };
for (const name of readdirSync(folder).filter((name) => existsSync(path.join(folder, name, "go.mod")))) {
  const { results, status, stderr } = check(path.join(folder, name), ["--timeout=2s", ...flags, "./..."]);
  if (status === 2 || results.length === 0) console.log(`${name} does not load: ${stderr}`);
  const entries = new Map<string, string>();
  for (const result of results) {
    const [outcome, label] = [outcomeOf(result), `${result.package} ${result.entry}`];
    entries.set(label, result.verdict === "violated" ? "violated" : outcome);
    const isKnown = examined.some(
      ([module, entry, kind]) => result.package.includes(module) && entry.test(result.entry) && kind === outcome,
    );
    if (outcome === "unsupported") console.log(`unsupported: ${label}: ${result.message}`);
    else if (result.verdict === "violated" && !isKnown) {
      total.unexamined++;
      console.log(`unexamined ${outcome}: ${label}: line ${result.location?.line}: ${result.message}`);
    }
  }
  const count = (outcome: string): number => [...entries.values()].filter((other) => other === outcome).length;
  const counts = ["verified", "violated", "budget", "unsupported"].map((outcome) => `${count(outcome)} ${outcome}`);
  console.log(`${name}: ${entries.size} entries: ${counts.join(", ")}`);
  total.entries += entries.size;
  total.supported += entries.size - count("unsupported");
}
console.log(
  `${total.supported} of ${total.entries} entries are supported; ${total.unexamined} violations are unexamined`,
);
