// go2pins replay
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { ancestors } from "../config/paths.ts";
import { parsePattern, parseText } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { Replay, transcript } from "../report/replay.ts";
import { parseSavedReport } from "../report/saved.ts";
import { hashSource, readSources, type Sources } from "../report/sources.ts";
import { isViolation, tally } from "../report/wording.ts";
import type { Report } from "../results.ts";
import { type Invocation, isScreen, terminalOptions } from "./command.ts";
import { helpText, lastValue, parseArguments, type Usage } from "./flags.ts";
import { stepThrough } from "./replay-screen.ts";

const usage: Usage<"run" | "root"> = {
  command: "go2pins replay",
  operands: "[FLAG]... REPORT.json",
  description:
    "Steps through the counterexamples that go2pins check --format json, or the action, has saved.\n" +
    "In a pipe it prints every step.",
  flags: {
    run: { value: "REGEXP", help: "only the counterexamples of these entries" },
    root: { value: "FOLDER", help: "the folder that the report's files are relative to (default: found from here)" },
  },
};

const largestReport = 256 * 2 ** 20;

export async function replayCommand(invocation: Invocation): Promise<number> {
  const { folder, environment, stdout } = invocation;
  const parsed = parseArguments(invocation.args, usage);
  if (parsed.wantsHelp) {
    stdout.write(helpText(usage));
    return 0;
  }
  const [name, ...others] = [...parsed.operands, ...parsed.rest];
  if (name === undefined || others.length > 0) {
    throw new InputError("Name one report. To save one: go2pins check --format json > report.json");
  }
  const run = lastValue(parsed, "run", parsePattern);
  const root = lastValue(parsed, "root", parseText);
  const file = path.resolve(folder, name);
  const report = parseSavedReport(readReport(file, name), name);

  const all = report.results.filter(isViolation);
  if (all.length === 0) {
    stdout.write(`The report has no counterexample: ${tally(report)}.\n`);
    return 0;
  }
  const violations = all.filter(({ entry }) => run?.test(entry) ?? true);
  if (violations.length === 0) {
    const entries = [...new Set(all.map(({ entry }) => entry))].join(", ");
    throw new InputError(`--run matches no entry with a counterexample. Those are: ${entries}.`);
  }
  const saved = [folder, path.dirname(file)].map((start) => path.resolve(start, report.root ?? "."));
  const sources = findSources(
    report,
    root === undefined ? [...saved, ...ancestors(folder)] : [path.resolve(folder, root)],
  );
  const replays = violations.map((violation) => new Replay(violation, sources, report.sourceHashes));
  if (process.stdin.isTTY && isScreen(stdout, environment)) await stepThrough(replays, invocation);
  else stdout.write(transcript(replays, terminalOptions(invocation)));
  return 0;
}

function readReport(file: string, name: string): Buffer {
  try {
    if (statSync(file).size > largestReport)
      throw new InputError(`${name}: the file is larger than the limit of 256 MiB.`);
    return readFileSync(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`${name}: ${code === "ENOENT" ? "there is no such file" : `it cannot be read (${code})`}.`);
  }
}

/** From the root that has the most files unchanged, and then the most files. */
function findSources(report: Report, roots: readonly string[]): Sources {
  const unchanged = (sources: Sources): number =>
    [...sources].filter(([file, text]) => report.sourceHashes?.[file] === hashSource(text)).length;
  const candidates = [...new Set(roots)].map((root) => readSources(report, root));
  return candidates.sort((a, b) => unchanged(b) - unchanged(a) || b.size - a.size)[0] ?? new Map();
}
