import path from "node:path";
import { check, folderArgument, modulesIn, outcomeOf } from "./harness.ts";

/** Violations whose counterexamples have been read against the source (model-labelled), and why Go can do the same. */
const examined: Record<string, string> = {
  "sync panic semaphore/semaphore.go:139": "if 10 ms pass before Acquire starts, the test releases too much",
  "backoff leak ticker.go:69": "the ticker is never stopped",
  "conc leak pool/pool.go:153": "the subtests named 'before wait' start a worker and never call Wait",
  "ants test-failure ants_test.go:547": "a task ends before its worker is back in the pool",
  "ants test-failure ants_test.go:636": "a task ends before its worker is back in the pool",
  "ants race ants.go:500": "Reboot replaces once while the last worker reads it",
  "ants panic ants_test.go:991": "a goroutine logs after its Done",
  "ants panic ants_test.go:1032": "a goroutine logs after its Done",
  "ants panic ants_test.go:1069": "a goroutine logs after its Done",
  "go-resiliency race batcher/batcher_test.go:55": "a late Run starts a second batch beside the first",
  "go-resiliency race batcher/batcher.go:76": "a late Run calls Add while Shutdown is in Wait",
  "clockwork leak clockwork.go:124": "Sleep can come after the only Advance",
  "clockwork deadlock example_test.go:50": "the test goes on when BlockUntilContext times out",
  "clockwork test-failure ticker_test.go:130": "all ticks but one can be dropped",
  "pond test-failure group_test.go:221": "a task is counted after Wait has returned",
  "pond test-failure pool_test.go:403": "a task is counted after Wait has returned",
  "pond test-failure result_test.go:328": "the pool can stop before the third Submit",
};

const [folder, flags] = folderArgument("npx tsx bench/modules.ts FOLDER [FLAG]...");
const total = { entries: 0, supported: 0, unexamined: 0 };
for (const name of modulesIn(folder)) {
  const { results, status, stderr } = check(path.join(folder, name), ["--timeout=2s", ...flags, "./..."]);
  if (status === 2) console.log(`${name} does not load: ${stderr}`);
  const entries = new Map<string, string>();
  for (const result of results) {
    const [outcome, label] = [outcomeOf(result), `${result.package} ${result.entry}`];
    entries.set(label, result.verdict === "violated" ? "violated" : outcome);
    const place = result.verdict === "violated" ? result.location : undefined;
    const key = `${name} ${outcome} ${place?.file}:${place?.line}`;
    if (outcome === "unsupported") console.log(`unsupported: ${label}: ${result.message}`);
    else if (result.verdict === "violated" && !(key in examined)) {
      total.unexamined++;
      console.log(`unexamined: ${key}: ${result.entry}: ${result.message}`);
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
