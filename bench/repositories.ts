// How much of real repositories the model can run. FOLDER has a checkout of each; docs/benchmarks.md has their names and
// commits. This runs their real tests too, so start it in a network namespace that has only loopback.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { toolsOfCheckout } from "./auditing.ts";
import { check, folderArgument, modulesIn, outcomeOf, timed } from "./harness.ts";
import { type PlainRun, plainRuns } from "./plain-runs.ts";

const [top, [table, ...chosen]] = folderArgument("repositories.ts FOLDER (tests | entries) [NAME]...");
const names = chosen.length > 0 ? chosen : modulesIn(top);
const scratch = path.join(tmpdir(), "go2pins-repositories");
mkdirSync(scratch, { recursive: true });

/** The top-level tests that pass under `go test`, each as "package name". */
function passingUnderGo(folder: string, args: string[]): string[] {
  const key = [
    folder,
    args,
    timed("go", ["env", "GOVERSION"], folder).stdout,
    timed("git", ["rev-parse", "HEAD"], folder).stdout,
  ];
  const file = path.join(scratch, `${createHash("sha256").update(JSON.stringify(key)).digest("hex")}.json`);
  if (!existsSync(file)) {
    const events = timed("go", ["test", "-json", "-vet=off", "-p=1", ...args], folder)
      .stdout.split("\n")
      .filter((line) => line.startsWith("{"))
      .map((line) => JSON.parse(line) as { Action: string; Package: string; Test?: string });
    const passed = events.filter(({ Action, Test }) => Action === "pass" && /^(Test|Example)[^/]*$/.test(Test ?? ""));
    writeFileSync(file, JSON.stringify(passed.map(({ Package, Test }) => `${Package} ${Test}`)));
  }
  return JSON.parse(readFileSync(file, "utf8"));
}

type Counts = Record<string, number>;

function add(counts: Counts, outcome: string, count = 1): void {
  counts[outcome] = (counts[outcome] ?? 0) + count;
}

/** A test that needs another to run before it does not count, since the model runs each alone. */
async function countTests(folder: string): Promise<Counts> {
  const runs = new Map<string, PlainRun>();
  const tools = { ...toolsOfCheckout(scratch), sanityChecks: false };
  for await (const run of plainRuns(folder, ["./..."], /./, tools)) runs.set(`${run.package} ${run.entry}`, run);
  const counts: Counts = { passes: 0, unsupported: 0, unfinished: 0, fails: 0 };
  for (const label of passingUnderGo(folder, ["./..."])) {
    const run = runs.get(label);
    if (run?.outcome === "fails" && passingUnderGo(folder, ["-run", `^${run.entry}$`, run.package]).length === 0)
      continue;
    add(counts, run?.outcome ?? "missing");
    if (run?.outcome !== "passes")
      console.log(`${run?.outcome ?? "missing"}: ${label}: ${JSON.stringify(run?.cause.slice(0, 400))}`);
  }
  return counts;
}

function countEntries(folder: string): Counts {
  const { results, status, stderr } = check(folder, ["--timeout", "1s", "--threads", "1", "./..."]);
  if (status === 2) console.log(stderr);
  const entries = new Map<string, string>();
  for (const result of results) {
    const label = `${result.package} ${result.entry}`;
    entries.set(label, result.verdict === "violated" ? "violated" : outcomeOf(result));
    if (result.verdict === "violated" || outcomeOf(result) === "unsupported")
      console.log(`${outcomeOf(result)}: ${label}: ${result.message}`);
  }
  const counts: Counts = { verified: 0, violated: 0, budget: 0, unsupported: 0 };
  for (const outcome of entries.values()) add(counts, outcome);
  return counts;
}

function print(name: string, counts: Counts): void {
  const sum = Object.values(counts).reduce((a, b) => a + b, 0);
  const parts = Object.entries(counts).map(
    ([outcome, n]) => `${outcome} ${n} (${((100 * n) / (sum || 1)).toFixed(1)}%)`,
  );
  console.log(`${name}: ${sum} ${table}: ${parts.join(", ")}`);
}

const count = table === "tests" ? countTests : table === "entries" ? countEntries : undefined;
if (!count) throw new Error(`The second argument is "tests" or "entries".`);
const total: Counts = {};
for (const name of names) {
  const counts = await count(path.join(top, name));
  print(name, counts);
  for (const [outcome, n] of Object.entries(counts)) add(total, outcome, n);
}
print("all", total);
