// Plants faults of concurrency in the repositories of a folder, and counts those that go2pins catches beside those that
// `go test -race` catches when it is repeated for the same wall time. It needs Linux, and `unshare` and `ip` to keep the
// real tests off the network.
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import type { Report } from "../src/results.ts";
import { check, filesUnder, folderArgument, modulesIn, testedFiles, timed } from "./harness.ts";
import { type Mutation, mutate, mutationsOf } from "./mutating.ts";

const [corpus, args] = folderArgument("mutants.ts REPOSITORIES [--count N] [--seed S] [--only NAME]... [-- FLAGS]");
const { values, positionals: flags } = parseArgs({
  args,
  allowPositionals: true,
  options: {
    count: { type: "string", default: "150" },
    seed: { type: "string", default: "1" },
    only: { type: "string", multiple: true },
  },
});
const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-mutants-"));
const binary = path.join(scratch, "real.test");

interface Mutant {
  file: string;
  mutation: Mutation;
}

/** In an order that depends on the seed alone. Only packages of the root module that have tests take part. */
function mutantsOf(name: string): Mutant[] {
  const root = path.join(scratch, name);
  cpSync(path.join(corpus, name), root, { recursive: true, filter: (file) => path.basename(file) !== ".git" });
  const built = new Set(testedFiles(root));
  const rank = ({ file, mutation }: Mutant): string =>
    createHash("sha256")
      .update([values.seed, path.relative(scratch, file), mutation.line, mutation.operator].join())
      .digest("hex");
  return filesUnder(root, ".go")
    .filter((file) => built.has(file))
    .flatMap((file) => mutationsOf(readFileSync(file, "utf8")).map((mutation) => ({ file, mutation })))
    .sort((a, b) => rank(a).localeCompare(rank(b)));
}

function ourFindings(folder: string): { findings: string[]; seconds: number } {
  const { stdout, stderr, seconds } = check(folder, [...flags, "."]);
  if (!stdout.startsWith("{")) throw new Error(`go2pins gave no report for ${folder}: ${stderr}`);
  return { findings: ((JSON.parse(stdout) as Report).findings ?? []).map(({ fingerprint }) => fingerprint), seconds };
}

const buildRealTest = (folder: string): boolean =>
  timed("go", ["test", "-race", "-vet=off", "-c", "-o", binary, "."], folder).status === 0;

/** The names of the tests that fail, with "crash" for a run that does not come to its end. */
function realFailures(folder: string, limit: number): { failures: string[]; seconds: number } {
  const script = 'ip link set lo up && exec "$0" "$@"';
  const command = ["-rn", "sh", "-c", script, binary, `-test.timeout=${Math.ceil(limit)}s`];
  const { status, stdout, seconds } = timed("unshare", command, folder, limit + 10);
  const failures = [...stdout.matchAll(/^--- FAIL: (\S+)/gm)].map(([, name = ""]) => name);
  return { failures: status === 0 || (status === 1 && failures.length > 0) ? failures : ["crash"], seconds };
}

interface Baseline {
  findings: Set<string>;
  failures: Set<string>;
  /** A real run that takes longer than this hangs. */
  limit: number;
}

const baselines = new Map<string, Baseline>();

function baselineOf(folder: string): Baseline {
  let baseline = baselines.get(folder);
  if (!baseline) {
    if (!buildRealTest(folder)) throw new Error(`The tests of ${folder} do not build.`);
    const runs = [realFailures(folder, 600), realFailures(folder, 600)];
    baseline = {
      findings: new Set(ourFindings(folder).findings),
      failures: new Set(runs.flatMap(({ failures }) => failures)),
      limit: 2 * Math.max(...runs.map(({ seconds }) => seconds)) + 5,
    };
    baselines.set(folder, baseline);
  }
  return baseline;
}

/** Undefined if the mutant does not compile. Real Go gets one whole run even if that takes longer than we did. */
function trial({ file, mutation }: Mutant): { ours: boolean; real: boolean; seconds: number } | undefined {
  const folder = path.dirname(file);
  const baseline = baselineOf(folder);
  const source = readFileSync(file, "utf8");
  try {
    writeFileSync(file, mutate(source, mutation));
    const start = performance.now();
    if (!buildRealTest(folder)) return undefined;
    let spent = (performance.now() - start) / 1000;
    const { findings, seconds } = ourFindings(folder);
    let real = false;
    do {
      const run = realFailures(folder, baseline.limit);
      real = run.failures.some((name) => !baseline.failures.has(name));
      spent += run.seconds;
    } while (!real && spent < seconds);
    return { ours: findings.some((fingerprint) => !baseline.findings.has(fingerprint)), real, seconds };
  } finally {
    writeFileSync(file, source);
  }
}

const names = values.only ?? modulesIn(corpus);
const queues = names.map(mutantsOf);
const counts = { mutants: 0, ours: 0, real: 0, both: 0 };
try {
  // The repositories take turns, so a run that is stopped early is still a fair sample.
  for (let turn = 0; counts.mutants < Number(values.count) && queues.some((queue) => queue.length > 0); turn++) {
    const mutant = queues[turn % queues.length]?.shift();
    const outcome = mutant && trial(mutant);
    if (!mutant || !outcome) continue;
    counts.mutants++;
    counts.ours += Number(outcome.ours);
    counts.real += Number(outcome.real);
    counts.both += Number(outcome.ours && outcome.real);
    const place = `${path.relative(scratch, mutant.file)}:${mutant.mutation.line}`;
    const word = (caught: boolean): string => (caught ? "caught" : "missed");
    console.log(
      `${place} ${mutant.mutation.operator}: go2pins ${word(outcome.ours)}, go test ${word(outcome.real)}, ${outcome.seconds.toFixed(1)} s`,
    );
  }
} finally {
  rmSync(scratch, { recursive: true });
}
console.log(
  `Of ${counts.mutants} mutants, go2pins caught ${counts.ours} and go test ${counts.real}; both caught ${counts.both}.`,
);
