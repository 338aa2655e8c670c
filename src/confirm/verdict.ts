// Decides from what Go printed whether it has shown the violation.
import path from "node:path";
import type { Access, Confirmation, Schedule } from "../results.ts";
import type { Violated } from "./index.ts";
import { type Run, runSeconds } from "./launch.ts";
import { type FileOf, type Lines, linesOf } from "./plan.ts";

export function judge(violation: Violated, schedule: Schedule, run: Run, fileOf: FileOf): Confirmation {
  const evidence = evidenceOf(violation, run, fileOf);
  if (evidence !== undefined) return { outcome: "confirmed", output: shortened(evidence) };
  const output = shortened(run.output);
  if (run.cutOff) {
    const reason = `The real run was ended at its limit of ${runSeconds} s or of output, or by an interruption.`;
    return { outcome: "unavailable", output, reason };
  }
  return { outcome: "diverged", output, reason: divergence(violation, schedule, run) };
}

function evidenceOf(violation: Violated, run: Run, fileOf: FileOf): string | undefined {
  const { kind, location, message } = violation;
  const { output } = run;
  const lines = location && linesOf(location, fileOf);
  switch (kind) {
    case "deadlock":
    case "leak":
      return run.blocked ? output : undefined;
    case "race":
      return output
        .match(/^WARNING: DATA RACE$.*?^={18}$/gms)
        ?.find((report) => showsBoth(report, violation, fileOf))
        ?.replace(/=+$/, "");
    case "panic": {
      const start = output.search(/^(panic|fatal error): /m);
      const said = /^(?:panic|fatal error): (.{4,}?)(?: \[recovered.*)?$/m.exec(output)?.[1];
      const isSame = (lines && mentions(output.slice(start), lines)) || (said && message.includes(said));
      return run.code === 2 && start >= 0 && isSame ? output : undefined;
    }
    case "test-failure": {
      // t.Fail prints no line, and a test that fails and then hangs prints no verdict.
      const isAtLine = lines && mentions(output, { ...lines, file: path.basename(lines.file) });
      const hasFailed = /^\s*--- FAIL: /m.test(output);
      const isSilent = !/^\s+\S+\.go:\d+: |^panic: /m.test(output);
      return (hasFailed && (isAtLine || isSilent)) || (isAtLine && run.followed && run.code !== 0) ? output : undefined;
    }
    case "livelock":
    case "formula":
      return undefined;
  }
}

function mentions(text: string, { file, from, to }: Lines): boolean {
  const numbers = text.split(`${file}:`).slice(1);
  return numbers.some((rest) => from <= Number.parseInt(rest, 10) && Number.parseInt(rest, 10) <= to);
}

/** The first two paragraphs of a report are the stacks of the accesses, and the next say where their goroutines started. */
function showsBoth(report: string, { accesses: [one, other] = [], goroutines }: Violated, fileOf: FileOf): boolean {
  const [first = "", second = ""] = report.split("\n\n");
  const shows = (stack: string, access: Access): boolean => {
    if (mentions(stack, linesOf(access, fileOf))) return true;
    // Where package sync reports an access, the stack lacks its caller. Then the goroutine must be the right one.
    if (!/^ {2}(sync\/atomic\.|runtime\.race(read|write))/m.test(stack)) return false;
    const start = goroutines?.find(({ id }) => id === access.goroutine)?.startedAt;
    const callers = access.stack?.slice(1) ?? [];
    if (access.goroutine === 1 || !start || callers.some((frame) => mentions(stack, linesOf(frame, fileOf))))
      return true;
    return mentions(report, linesOf(start, fileOf));
  };
  if (!one || !other) return false;
  return (shows(first, one) && shows(second, other)) || (shows(first, other) && shows(second, one));
}

function divergence({ kind }: Violated, schedule: Schedule, { diverged, followed }: Run): string {
  const what = kind === "test-failure" ? "test failure" : kind;
  const turn = diverged && schedule.turns[diverged.turn - 1];
  const gate = schedule.gates[(turn?.gate ?? 0) - 1];
  if (!diverged || !turn || !gate) {
    return followed
      ? `Real Go followed the schedule to its end, and did not show this ${what}.`
      : `The real program ended before the schedule did, and did not show this ${what}.`;
  }
  const place = `${gate.file}:${gate.line}`;
  const event = {
    absent: `did not come to ${place}`,
    stuck: `could not take its case of the select at ${place}`,
    otherCase: `took another case of the select at ${place}`,
  }[diverged.how];
  return `Real Go left the schedule at step ${diverged.turn} of ${schedule.turns.length}: goroutine ${turn.goroutine} ${event}.`;
}

const longestOutput = 16_000;

function shortened(output: string): string {
  const text = output.trim();
  if (text.length <= longestOutput) return text;
  const [start, end] = [text.slice(0, longestOutput / 4), text.slice((-3 * longestOutput) / 4)];
  return `${start}\n… ${text.length - longestOutput} characters are left out …\n${end}`.toWellFormed();
}
