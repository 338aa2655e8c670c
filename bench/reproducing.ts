// What the benchmarks of confirmation share.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Violated } from "../src/confirm/index.ts";
import type { Confirmation, Report, Turn } from "../src/results.ts";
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

/**
 * The same turns with no goroutine coming between another's: the entry's go first, and then each other goroutine's. With
 * `entryLast`, what the entry does after the last turn of the others stays there.
 */
export function serialised(violation: Violated, entryLast: boolean): Violated {
  const { schedule } = violation;
  if (!schedule) throw new Error(`${violation.entry} has no schedule.`);
  const all = [...schedule.turns, ...schedule.pending];
  const lastOfOthers = schedule.turns.findLastIndex(({ goroutine }) => goroutine !== 1);
  const rank = (turn: Turn): number =>
    turn.goroutine === 1 && entryLast && all.indexOf(turn) > lastOfOthers ? Number.MAX_SAFE_INTEGER : turn.goroutine;
  return { ...violation, schedule: { ...schedule, turns: all.toSorted((a, b) => rank(a) - rank(b)), pending: [] } };
}

/** The folders of tests/cases/basic whose bug needs one goroutine to come between two steps of another. */
export const interleavedCases = [
  { folder: "closetwice", entryLast: true },
  { folder: "lockorder", entryLast: true },
  { folder: "lostupdate", entryLast: true },
  { folder: "readlocktwice", entryLast: false },
  { folder: "wakeup", entryLast: false },
];
