// Compares the LTSmin back end with the built-in engine: their verdicts, and their numbers of states without reductions.
// FOLDER holds packages in the form of tests/cases, or single test files as GoKer does. The flags go to LTSmin's runs.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Result } from "../src/results.ts";
import { check, filesUnder, folderArgument, outcomeOf } from "./harness.ts";

const [top, [only = "", ...flags]] = folderArgument("ltsmin.ts FOLDER [REGEXP [FLAG]...]");

/** A search goes on for a while after a violation, so one with fewer transitions than this has seen all states. */
const fewTransitions = 10_000;

function targetsIn(folder: string, files: string[]): string[] {
  const source = files.map((file) => readFileSync(file, "utf8")).join("\n");
  const entries = [...source.matchAll(/^\/\/ want: .+\n(?:\/\/.*\n)*func (\w+)/gm)].map(([, entry]) => entry);
  const config = existsSync(path.join(folder, "config.json")) ? ["--config", "config.json"] : [];
  if (entries.length + config.length === 0) return ["--run", "^Test", ...files.map((file) => path.basename(file))];
  return ["--run", `^(${entries.join("|")})$`, ...config, "."];
}

function byProperty(results: Result[]): Map<string, Result[]> {
  const groups = new Map<string, Result[]>();
  for (const result of results) {
    const name = `${result.entry} ${result.property}`;
    groups.set(name, [...(groups.get(name) ?? []), result]);
  }
  return groups;
}

const outcomes = (results: Result[] = []): string => results.map(outcomeOf).join("+") || "nothing";
const hasFinished = (result?: Result): result is Result =>
  result?.verdict === "verified" || (result?.verdict === "violated" && result.transitions < fewTransitions);

const tally = {
  packages: 0,
  properties: 0,
  sameVerdict: 0,
  sameKinds: 0,
  violated: 0,
  sampled: 0,
  counted: 0,
  equal: 0,
};
const misses: string[] = [];

function compareVerdicts(name: string, ours: Result[], theirs: Result[]): void {
  const answers = byProperty(theirs);
  for (const [property, own] of byProperty(ours)) {
    const other = answers.get(property) ?? [];
    const notes = other[0]?.notes ?? [];
    const sampled = notes.filter((note) => note.includes("not by LTSmin"));
    tally.properties++;
    if (own[0]?.verdict === other[0]?.verdict) tally.sameVerdict++;
    if (other[0]?.verdict === "violated") tally.violated++;
    if (sampled.length > 0 && sampled.length === other.length) tally.sampled++;
    if (outcomes(own) === outcomes(other)) tally.sameKinds++;
    else misses.push(`${name} ${property}: ${outcomes(own)}, but ${outcomes(other)} in LTSmin: ${other[0]?.message}`);
    for (const note of notes.filter((note) => /LTSmin|pins2lts/.test(note)))
      misses.push(`${name} ${property}: ${note}`);
  }
}

function compareStates(name: string, ours: Result[], theirs: Result[]): void {
  for (const entry of new Set(ours.map((result) => result.entry))) {
    const [own, other] = [ours, theirs].map((results) => results.find((result) => result.entry === entry));
    if (!hasFinished(own) || !hasFinished(other)) continue;
    tally.counted++;
    if (own.states === other.states) tally.equal++;
    else misses.push(`${name} ${entry}: ${own.states} states, but ${other.states} in LTSmin`);
  }
}

const files = filesUnder(top, ".go").filter((file) => new RegExp(only).test(path.relative(top, file)));
for (const folder of new Set(files.map((file) => path.dirname(file)))) {
  const name = path.relative(top, folder);
  const own = files.filter((file) => path.dirname(file) === folder);
  const args = ["--timeout", "30s", "--threads", "1", ...targetsIn(folder, own)];
  const both = (...more: string[]): [Result[], Result[]] => [
    check(folder, [...args, ...more]).results,
    check(folder, [...args, ...more, "--backend", "ltsmin", ...flags]).results,
  ];
  const [ours, theirs] = both();
  console.log(
    `${name.padEnd(32)} ${outcomes(ours)}${outcomes(ours) === outcomes(theirs) ? "" : ` / ${outcomes(theirs)}`}`,
  );
  if (ours.length === 0) misses.push(`${name}: there is no result to compare`);
  else tally.packages++;
  compareVerdicts(name, ours, theirs);
  if (ours.some(hasFinished)) compareStates(name, ...both("--no-reductions"));
}

console.log(`\n${tally.packages} packages with ${tally.properties} properties.`);
console.log(`${tally.sameVerdict} have the same verdict, and ${tally.sameKinds} the same kinds too.`);
console.log(`Of ${tally.violated} that are violated, ${tally.sampled} were found by random schedules alone.`);
console.log(`Without reductions, both finish ${tally.counted} entries, and count the same states in ${tally.equal}.`);
for (const miss of misses) console.log(`miss: ${miss}`);
