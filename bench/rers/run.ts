// Usage: run.ts [SEED]   Transpiles a generated RERS-style program once, and compares the verdicts of its 100 formulae.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Report } from "../../src/results.ts";
import { go2pins, outcomeOf, timed } from "../harness.ts";
import { generateChallenge } from "./generate.ts";

const { source, formulae } = generateChallenge(Number(process.argv[2] ?? 1), 10, 100);
const folder = mkdtempSync(path.join(tmpdir(), "go2pins-rers-"));
try {
  writeFileSync(path.join(folder, "problem.go"), source);
  writeFileSync(path.join(folder, "formulae.txt"), formulae.map(({ text }) => `${text}\n`).join(""));
  const built = go2pins(folder, ["-formulae", "formulae.txt", "problem.go"]);
  if (built.status !== 0) throw new Error(built.stderr);
  const checked = timed(path.join(folder, "output", "go2pins-mc"), ["-format", "json", "-checks", "none"], folder);
  const { results } = JSON.parse(checked.stdout) as Report;
  const misses = formulae.flatMap(({ text, holds }, index) => {
    const got = results[index] ? outcomeOf(results[index]) : "nothing";
    return got === (holds ? "verified" : "formula") ? [] : [`${index}: ${text}: got ${got}`];
  });
  for (const miss of misses) console.log(miss);
  const holding = formulae.filter(({ holds }) => holds).length;
  console.log(`${source.split("\n").length - 1} lines, ${results[0]?.states} states; ${holding} of the formulae hold`);
  console.log(`transpiled and built in ${built.seconds.toFixed(1)} s, checked in ${checked.seconds.toFixed(1)} s`);
  console.log(`${formulae.length - misses.length} of ${formulae.length} right`);
  process.exitCode = misses.length > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
