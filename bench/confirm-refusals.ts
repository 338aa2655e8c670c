// Shows that confirmation can say no: to a bug's schedule on its fixed twin, and to one whose deciding steps are swapped.
import path from "node:path";
import type { Violated } from "../src/confirm/index.ts";
import type { Report } from "../src/results.ts";
import { filesUnder, folderArgument, go2pins } from "./harness.ts";
import { interleavedCases, reproduce, serialised, violationsOf } from "./reproducing.ts";

const [cases, [only = ""]] = folderArgument("confirm-refusals.ts CASES [REGEXP]");
const names = [...new Set(filesUnder(cases, "_test.go").map((file) => path.relative(cases, path.dirname(file))))];

const counts = new Map<string, number>();
for (const name of names.filter((each) => new RegExp(only).test(each))) {
  const folder = path.join(cases, name);
  const { stdout } = go2pins(folder, ["check", "--format", "json", "--timeout", "5s", "."]);
  if (!stdout.startsWith("{")) continue;
  const report = JSON.parse(stdout) as Report;
  const attempt = (what: string, violation: Violated): void => {
    const { outcome, reason = "" } = reproduce(folder, report, violation);
    console.log(`${name} ${what} ${violation.entry} ${violation.kind}: ${outcome} ${reason}`);
    counts.set(`${what} ${outcome}`, (counts.get(`${what} ${outcome}`) ?? 0) + 1);
    if (outcome === "confirmed") process.exitCode = 1;
  };
  // A case does not say which twin is whose, so each bug is tried on every verified entry of its package.
  const twins = report.results.filter(({ verdict, property }) => verdict === "verified" && property === "built-in");
  const swap = interleavedCases.find((each) => name === path.join("basic", each.folder));
  for (const violation of violationsOf(report).filter(({ schedule }) => schedule)) {
    for (const { entry } of twins) attempt("twin", { ...violation, entry });
    if (swap) attempt("swapped", serialised(violation, swap.entryLast));
  }
}
console.log(`\n${[...counts].map(([key, count]) => `${key}: ${count}`).join(", ")}.`);
