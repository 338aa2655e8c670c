// Times go2pins and SPIN, from source to verdict, on the same protocols. It needs spin, gcc and GNU time.
//
// Usage: run.ts [verdict | differing | groups | raw | threads | scale]... [PROTOCOL[=SIZE]]...
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Report } from "../../src/results.ts";
import { cli, timed } from "../harness.ts";

interface Protocol {
  /** A size at which SPIN needs 10 s or more. */
  size: number;
  /** Another for measuring rates, at which the search without reductions lasts, and gets past the start of the runs. */
  rawSize?: number;
  /** Another for comparing threads, at which go2pins needs several seconds. */
  threadsSize?: number;
  liveness?: boolean;
}

const protocols: Record<string, Protocol> = {
  philosophers: { size: 8, threadsSize: 9 },
  election: { size: 9, rawSize: 7 },
  buffer: { size: 4 },
  pool: { size: 8, threadsSize: 13 },
  stack: { size: 6, threadsSize: 8 },
  filter: { size: 4, rawSize: 5, threadsSize: 5, liveness: true },
};

/** Their goroutines differ, so they are only timed to the verdict. The search was not tuned on the last three. */
const differing: Record<string, Protocol> = {
  quorum: { size: 12 },
  bank: { size: 10 },
  broker: { size: 7 },
  commit: { size: 12 },
  gossip: { size: 7 },
  pipeline: { size: 8 },
  echo: { size: 10 },
  shards: { size: 7 },
  phases: { size: 10 },
};

/** Without reductions, each side is stopped after so many seconds. */
const rawSeconds = 10;

interface Measurement {
  seconds: number;
  searchSeconds: number;
  states: number;
  transitions: number;
  peakBytes: number;
}

const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const sourceOf = (name: string, file: string): string =>
  readFileSync(path.join(import.meta.dirname, name, file), "utf8");

/** GNU time reports the peak of the largest process. */
function measured(command: string[]): { stdout: string; seconds: number; peakBytes: number } {
  const { status, stdout, stderr, seconds } = timed("/usr/bin/time", ["-f", "%M", ...command], scratch);
  if (status !== 0 && !(status === 3 && command.includes("--no-reductions")))
    throw new Error(`${command.join(" ")} failed:\n${stdout}${stderr}`);
  return { stdout, seconds, peakBytes: 1024 * Number(stderr.trim().split("\n").at(-1)) };
}

function spin(name: string, size: number, reductions: boolean): Measurement {
  writeFileSync(path.join(scratch, "model.pml"), sourceOf(name, "model.pml"));
  const liveness = protocols[name]?.liveness && reductions;
  const defines = [...(liveness ? ["-DNFAIR=4"] : ["-DSAFETY", "-DNOCLAIM"]), ...(reductions ? [] : ["-DNOREDUCE"])];
  const steps = [
    measured(["spin", `-DN=${size}`, "-a", "model.pml"]),
    measured(["gcc", "-O2", "-w", "-DMEMLIM=16000", ...defines, "-o", "pan", "pan.c"]),
    measured([
      ...(reductions ? [] : ["timeout", "--preserve-status", "--signal=INT", String(rawSeconds)]),
      ...["./pan", "-n", "-w26"],
      ...(protocols[name]?.liveness ? ["-m20000000"] : []),
      ...(liveness ? ["-a", "-f"] : []),
    ]),
  ];
  const { stdout = "", peakBytes = 0 } = steps.at(-1) ?? {};
  if (!/errors: 0\b/.test(stdout) || (reductions && /too small|not completed/.test(stdout)))
    throw new Error(`SPIN did not verify ${name}:\n${stdout}`);
  const count = (what: string): number => Number(new RegExp(`([\\d.e+]+) ${what}`).exec(stdout)?.[1]);
  const searchSeconds = Number(/elapsed time ([\d.e+]+)/.exec(stdout)?.[1]);
  const seconds = steps.reduce((sum, step) => sum + step.seconds, 0);
  return { seconds, searchSeconds, states: count("states, stored"), transitions: count("transitions"), peakBytes };
}

function ours(name: string, size: number, flags: string[], meals = 2): Measurement {
  // A string differs from run to run, so that Go's build cache cannot have the model.
  const source = sourceOf(name, "main.go")
    .replace("meals = 2", `meals = ${meals}`)
    .replace(
      /^const N = \d+$/m,
      `const N = ${size}\n\nvar _ = func() string { return "${performance.timeOrigin + performance.now()}" }()`,
    );
  writeFileSync(
    path.join(scratch, "main.go"),
    flags.includes("--no-reductions") ? source.replace(/^\/\/go2pins:ltl.*\n/m, "") : source,
  );
  const run = measured([
    process.execPath,
    cli,
    "check",
    "--format",
    "json",
    "--no-reuse",
    ...(flags.includes("--timeout") ? [] : ["--timeout", "30m"]),
    "--memory",
    "16GiB",
    ...flags,
    "main.go",
  ]);
  const [result] = (JSON.parse(run.stdout) as Report).results;
  return {
    ...run,
    searchSeconds: result?.seconds ?? 0,
    states: result?.states ?? 0,
    transitions: result?.transitions ?? 0,
  };
}

const rate = ({ transitions, searchSeconds }: Measurement): number => transitions / searchSeconds;

/** Two ways to search take turns, three times. A busy machine only ever slows a run, so the quickest of each counts. */
function quickest(first: () => Measurement, second: () => Measurement): [Measurement, Measurement] {
  const better = (a: Measurement, b: Measurement): Measurement => (rate(a) > rate(b) ? a : b);
  let best: [Measurement, Measurement] = [first(), second()];
  for (let turn = 1; turn < 3; turn++) best = [better(best[0], first()), better(best[1], second())];
  return best;
}

const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);
const whole = (value: number): string => Math.round(value).toLocaleString("en");
const summary = (m: Measurement): string[] => [
  m.seconds.toFixed(1),
  whole(m.states),
  whole(m.states / m.searchSeconds),
  whole(m.peakBytes / 2 ** 20),
];

const words = process.argv.slice(2);
const named = words.map((word) => word.split("=")).filter(([name = ""]) => name in protocols || name in differing);
const chosenOf = (all: Record<string, Protocol>): [string, Protocol][] =>
  Object.entries(all).flatMap(([name, protocol]): [string, Protocol][] => {
    const [wanted, size] = named.find(([other]) => other === name) ?? [];
    if (named.length > 0 && !wanted) return [];
    return [[name, size ? { size: Number(size), liveness: protocol.liveness ?? false } : protocol]];
  });
const chosen = chosenOf(protocols);

function timeToVerdict(list: [string, Protocol][]): void {
  if (list.length === 0) return;
  row("Protocol", "N", ...["SPIN", "go2pins"].flatMap((tool) => [`${tool} s`, "states", "states/s", "MiB"]), "Ratio");
  const ratios = list.map(([name, { size }]) => {
    const [theirs, mine] = [spin(name, size, true), ours(name, size, [])];
    row(name, size, ...summary(theirs), ...summary(mine), (mine.seconds / theirs.seconds).toFixed(2));
    if (process.env.GO2PINS_LTSMIN)
      row(`${name} on LTSmin`, size, "", "", "", "", ...summary(ours(name, size, ["--backend", "ltsmin"])), "");
    return mine.seconds / theirs.seconds;
  });
  console.log(`Geometric mean: ${(ratios.reduce((a, b) => a * b) ** (1 / ratios.length)).toFixed(2)}`);
}

const tables: Record<string, () => void> = {
  verdict: () => timeToVerdict(chosen),
  differing: () => timeToVerdict(chosenOf(differing)),
  groups() {
    row("Independent groups", "States", "Search s", "Source to verdict s");
    for (const size of [20, 200, 2000]) {
      const { states, searchSeconds, seconds } = ours("groups", size, []);
      row(size, whole(states), searchSeconds.toFixed(2), seconds.toFixed(1));
    }
  },
  raw() {
    row("Protocol", "N", "SPIN transitions/s", "go2pins transitions/s", "Ratio");
    for (const [name, { size, rawSize = size }] of chosen) {
      const flags = ["--no-reductions", "--timeout", `${rawSeconds}s`, "--threads", "1"];
      const [theirs, mine] = quickest(
        () => spin(name, rawSize, false),
        () => ours(name, rawSize, flags),
      );
      row(name, rawSize, whole(rate(theirs)), whole(rate(mine)), (rate(mine) / rate(theirs)).toFixed(2));
    }
  },
  threads() {
    row("Protocol", "N", "States", "One thread s", "Two threads s", "Ratio", "Peak bytes a state");
    for (const [name, { size, threadsSize = size }] of chosen) {
      const on = (threads: number): Measurement => ours(name, threadsSize, ["--threads", String(threads)]);
      const [one, two] = quickest(
        () => on(1),
        () => on(2),
      );
      const seconds = [one, two].map(({ searchSeconds }) => searchSeconds.toFixed(1));
      const ratio = (one.searchSeconds / two.searchSeconds).toFixed(2);
      row(name, threadsSize, whole(one.states), ...seconds, ratio, whole(two.peakBytes / two.states));
    }
  },
  scale() {
    row("Meals of 5 philosophers", "States", "Search s", "µs a state", "Peak MiB", "Peak bytes a state");
    const [few, many] = [8, 13];
    const runs = quickest(
      () => ours("philosophers", 5, [], few),
      () => ours("philosophers", 5, [], many),
    );
    for (const [index, { states, searchSeconds, peakBytes }] of runs.entries()) {
      row(
        index === 0 ? few : many,
        whole(states),
        searchSeconds.toFixed(1),
        ((1e6 * searchSeconds) / states).toFixed(1),
        whole(peakBytes / 2 ** 20),
        whole(peakBytes / states),
      );
    }
  },
};

const wanted = Object.keys(tables).filter((table) => words.includes(table));
for (const table of wanted.length > 0 ? wanted : Object.keys(tables)) tables[table]?.();
