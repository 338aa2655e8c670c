// What the benchmarks of confirmation share.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Violated } from "../src/confirm/index.ts";
import type { Confirmation, Report } from "../src/results.ts";
import { go2pins } from "./harness.ts";

export const violationsOf = (report: Report): Violated[] =>
  report.results.filter((result) => result.verdict === "violated");

/** `go2pins reproduce` of one violation, from the folder in which the report was made. */
export function reproduce(
  folder: string,
  report: Report,
  violation: Violated,
  count = 1,
): Confirmation & { seconds: number } {
  const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-bench-"));
  const file = path.join(scratch, "report.json");
  writeFileSync(file, JSON.stringify({ ...report, findings: undefined, results: [violation] }));
  const { stdout, stderr, seconds } = go2pins(folder, ["reproduce", "--format", "json", "--count", `${count}`, file]);
  rmSync(scratch, { recursive: true });
  const [answered] = stdout.startsWith("{") ? violationsOf(JSON.parse(stdout) as Report) : [];
  return { ...(answered?.confirmation ?? { outcome: "unavailable", output: "", reason: stderr.trim() }), seconds };
}
