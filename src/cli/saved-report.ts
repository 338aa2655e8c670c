// What the commands that read a saved report share.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { ancestors } from "../config/paths.ts";
import { parsePattern } from "../config/patterns.ts";
import { parseText } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { counterexamplesOf } from "../report/overview.ts";
import { parseSavedReport } from "../report/saved.ts";
import { hashSource, readSources, type Sources } from "../report/sources.ts";
import type { Violation } from "../report/wording.ts";
import type { Report } from "../results.ts";
import { type Arguments, lastValue } from "./flags.ts";

export const savedReportFlags = {
  run: { value: "REGEXP", help: "only the counterexamples of these entries" },
  root: { value: "FOLDER", help: "the folder that the report's files are relative to (default: found from here)" },
};

export interface SavedReport {
  report: Report;
  /** Those that --run selects. It is empty only if the report has none. */
  violations: Violation[];
  root: string;
  sources: Sources;
}

const largestReport = 256 * 2 ** 20;

export function openSavedReport(parsed: Arguments<keyof typeof savedReportFlags>, folder: string): SavedReport {
  const [name, ...others] = [...parsed.operands, ...parsed.rest];
  if (name === undefined || others.length > 0) {
    throw new InputError("Name one report. To save one: go2pins check --format json > report.json");
  }
  const run = lastValue(parsed, "run", parsePattern);
  const root = lastValue(parsed, "root", parseText);
  const file = path.resolve(folder, name);
  const report = parseSavedReport(readReport(file, name), name);

  const all = counterexamplesOf(report);
  const violations = all.filter(({ entry }) => run?.test(entry) ?? true);
  if (all.length > 0 && violations.length === 0) {
    const entries = [...new Set(all.map(({ entry }) => entry))].join(", ");
    throw new InputError(`--run matches no entry with a counterexample. Those are: ${entries}.`);
  }
  const saved = [folder, path.dirname(file)].map((start) => path.resolve(start, report.root ?? "."));
  const roots = root === undefined ? [...saved, ...ancestors(folder)] : [path.resolve(folder, root)];
  return { report, violations, ...findSources(report, roots) };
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
function findSources(report: Report, roots: readonly string[]): { root: string; sources: Sources } {
  const unchanged = (sources: Sources): number =>
    [...sources].filter(([file, text]) => report.sourceHashes?.[file] === hashSource(text)).length;
  return [...new Set(roots)]
    .map((root) => ({ root, sources: readSources(report, root) }))
    .reduce((best, next) =>
      (unchanged(next.sources) - unchanged(best.sources) || next.sources.size - best.sources.size) > 0 ? next : best,
    );
}
