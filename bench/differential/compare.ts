// Compares the model with real Go in both directions: what Go does, the model reaches, and what the model reports, Go
// can be made to do.
import { appendFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { BuiltModel } from "../../src/backends/protocol.ts";
import type { BuiltInKind, Report } from "../../src/results.ts";
import { go2pins } from "../harness.ts";
import { buildWithOutcomes, outcomesIn } from "../outcomes.ts";
import { randomFrom } from "../random.ts";
import { type Generated, generate, prelude } from "./generate.ts";
import { type Observed, observe } from "./real.ts";

export interface Effort {
  /** How often real Go runs each program, with the race detector and again without. */
  runs: number;
  /** How many of the model's claims that Go has not shown by chance are put to it. */
  confirmations: number;
  /** The time for one search. */
  seconds: number;
}

export interface Comparison {
  differences: string[];
  counts: Record<"unfinished" | "realOutcomes" | "realRaces" | "modelOutcomes" | "confirmed" | "unforced", number>;
}

/** A test that is violated in the model. */
interface Claim {
  entry: string;
  kind: BuiltInKind;
  isUnforced: boolean;
  /** Its declaration, unless it is the program's own test. */
  source?: string;
}

/** A loaded machine may stall before every deadline that a program has. */
const stalls = 6;

export async function compare(folder: string, seeds: number[], effort: Effort): Promise<Comparison> {
  const programs = seeds.map(generate);
  writeFileSync(path.join(folder, "go.mod"), "module generated\n\ngo 1.25\n");
  writeFileSync(path.join(folder, "all_test.go"), prelude + programs.map(({ source }) => source).join("\n"));
  const counts = { unfinished: 0, realOutcomes: 0, realRaces: 0, modelOutcomes: 0, confirmed: 0, unforced: 0 };
  const comparison: Comparison = { differences: [], counts };
  const observed = observe(folder, seeds, effort.runs);
  const entries = seeds.map((seed) => `Test${seed}`);
  const model = await buildWithOutcomes(folder, entries, "interpreted");
  const claims: Claim[] = [];
  try {
    for (const program of programs)
      claims.push(...(await cover(model, program, observed.get(program.seed) as Observed, effort, comparison)));
  } finally {
    await model.dispose();
  }
  const step = Math.max(claims.length / effort.confirmations, 1);
  const spread = claims.filter((_, index) => Math.floor(index / step) > Math.floor((index - 1) / step));
  if (effort.confirmations > 0 && spread.length > 0) confirm(folder, spread, comparison);
  return comparison;
}

/** Checks that the model has all that Go has shown of a program, and returns what else it claims. */
async function cover(
  model: BuiltModel,
  { seed, isUnforced }: Generated,
  real: Observed,
  { seconds }: Effort,
  { differences, counts }: Comparison,
): Promise<Claim[]> {
  const entry = `Test${seed}`;
  const settings = { args: [], automata: [], atomTexts: [], fairness: true, reductions: true, jitter: 100_000 };
  const search = (checks: BuiltInKind[]): ReturnType<BuiltModel["search"]> =>
    model.search({ ...settings, entry, checks, stalls, seconds, threads: 1, bytes: 2 ** 30 }, {});
  const [all, races] = [await search([]), await search(["race"])];
  const hasRace = races.violations.length > 0;
  const incomplete = all.incomplete ?? (hasRace ? null : races.incomplete);
  if (incomplete) {
    if (incomplete.reason === "budget") counts.unfinished++;
    else differences.push(`${entry} reaches ${incomplete.detail}`);
    return [];
  }
  const outcomes = outcomesIn(all);
  counts.modelOutcomes += outcomes.length;
  counts.realRaces += Number(real.hasRace);
  if (real.hasRace && !hasRace) differences.push(`${entry}: the model misses a race`);
  // After a race, Go need not be sequentially consistent.
  if (hasRace) return real.hasRace ? [] : [{ entry, kind: "race", isUnforced }];
  counts.realOutcomes += real.outcomes.size;
  for (const outcome of real.outcomes)
    if (!outcomes.includes(outcome)) differences.push(`${entry}: the model misses the ${outcome}`);
  const claims: Claim[] = [];
  if ((await search(["deadlock"])).violations.length > 0) claims.push({ entry, kind: "deadlock", isUnforced });
  const unseen = outcomes.filter((outcome) => !real.outcomes.has(outcome));
  if (unseen.length > 0) {
    const outcome = unseen[randomFrom(seed)(unseen.length)];
    const source = `func ${entry}Reaches(t *testing.T) { if program${seed}(t) == "${outcome}" { t.Error("reached") } }\n`;
    claims.push({ entry: `${entry}Reaches`, kind: "test-failure", isUnforced, source });
  }
  return claims;
}

function confirm(folder: string, claims: Claim[], { differences, counts }: Comparison): void {
  appendFileSync(path.join(folder, "all_test.go"), claims.map(({ source }) => source ?? "").join(""));
  for (const kind of new Set(claims.map((claim) => claim.kind))) {
    const alike = claims.filter((claim) => claim.kind === kind);
    const flags = ["--checks", kind, "--stalls", `${stalls}`, "--jitter", "1s", "--timeout", "1m", "--threads", "1"];
    const args = [
      "check",
      "--confirm",
      "--format",
      "json",
      "--no-reuse",
      "--run",
      `^(${alike.map(({ entry }) => entry).join("|")})$`,
    ];
    const { stdout, stderr } = go2pins(folder, [...args, ...flags, "."]);
    if (!stdout.startsWith("{")) throw new Error(`The claims were not checked:\n${stderr}`);
    const { results } = JSON.parse(stdout) as Report;
    for (const { entry, isUnforced } of alike) {
      const result = results.find((one) => one.entry === entry);
      const answer = result?.verdict === "violated" ? result.confirmation : undefined;
      if (answer?.outcome === "confirmed") counts.confirmed++;
      else if (answer?.outcome === "diverged" && isUnforced) counts.unforced++;
      else differences.push(`${entry}: Go does not confirm the ${kind}: ${answer?.reason ?? result?.message}`);
    }
  }
}
