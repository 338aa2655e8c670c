// Asks real Go about every finding in the packages below a folder. That runs their code: docs/benchmarks.md says how
// to keep it off the network.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { findingsOf } from "../src/report/overview.ts";
import type { Report } from "../src/results.ts";
import { filesUnder, folderArgument, go2pins } from "./harness.ts";
import { reproduce } from "./reproducing.ts";

const [corpus, rest] = folderArgument(
  "confirm.ts FOLDER [--only REGEXP] [--count N] [--reports FOLDER] [-- CHECK FLAG...]",
);
const { values, positionals: checkFlags } = parseArgs({
  args: rest,
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    count: { type: "string", default: "10" },
    /** Keeps the reports there, and takes those that it has. */
    reports: { type: "string" },
  },
});

const reports = path.resolve(values.reports ?? mkdtempSync(path.join(tmpdir(), "go2pins-bench-")));
mkdirSync(reports, { recursive: true });
const folders = [...new Set(filesUnder(corpus, ".go").map((file) => path.dirname(file)))];
const names = folders
  .map((folder) => path.relative(corpus, folder) || ".")
  .filter((name) => new RegExp(values.only).test(name) && !/(^|\/)(testdata|vendor)(\/|$)/.test(name));

const outcomes = { confirmed: 0, diverged: 0, unavailable: 0 };
const packages = { violated: 0, confirmed: 0, whollyConfirmed: 0 };
const times: number[] = [];
for (const name of names) {
  const [folder, file] = [path.join(corpus, name), path.join(reports, `${encodeURIComponent(name)}.json`)];
  if (!existsSync(file)) writeFileSync(file, go2pins(folder, ["check", "--format", "json", ...checkFlags, "."]).stdout);
  const text = readFileSync(file, "utf8");
  const report = text.startsWith("{") ? (JSON.parse(text) as Report) : undefined;
  const confirmed = (report ? findingsOf(report) : []).map((violation) => {
    const { outcome, reason = "", seconds } = reproduce(folder, report as Report, violation, Number(values.count));
    console.log(
      `${name.padEnd(30)} ${seconds.toFixed(1).padStart(5)} s  ${violation.entry} ${violation.kind}: ${outcome} ${reason}`,
    );
    outcomes[outcome]++;
    if (outcome === "confirmed") times.push(seconds);
    return outcome === "confirmed";
  });
  if (confirmed.length > 0) packages.violated++;
  if (confirmed.includes(true)) packages.confirmed++;
  if (confirmed.length > 0 && !confirmed.includes(false)) packages.whollyConfirmed++;
}
if (!values.reports) rmSync(reports, { recursive: true });

times.sort((a, b) => a - b);
console.log(
  `\n${outcomes.confirmed} findings confirmed in ${values.count} of ${values.count} runs, ${outcomes.diverged} diverged, ${outcomes.unavailable} unavailable.`,
);
console.log(
  `Of ${names.length} packages, ${packages.violated} have a finding; in ${packages.confirmed} one is confirmed, and in ${packages.whollyConfirmed} all are.`,
);
console.log(
  `To build and make all runs: median ${times[times.length >> 1]?.toFixed(1)} s, slowest ${times.at(-1)?.toFixed(1)} s.`,
);
