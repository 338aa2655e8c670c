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
      return (output.match(/^WARNING: DATA RACE$.*?^={18}$/gms) ?? [])
        .map((report) => ({ report, fit: fitOf(report, violation, fileOf) }))
        .filter(({ fit }) => fit > 0)
        .sort((a, b) => b.fit - a.fit)[0]
        ?.report.replace(/=+$/, "");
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

/**
 * How well a report of -race fits, or 0. Its first two paragraphs are the stacks of the accesses, and the next say where
 * their goroutines started. Go reports only the first race on some memory, so one side may be another access by the same
 * goroutine. Where package sync reports an access, the stack lacks its caller.
 */
function fitOf(report: string, { accesses: [one, other] = [], goroutines }: Violated, fileOf: FileOf): number {
  const [first = "", second = ""] = report.split("\n\n");
  const fit = (stack: string, access: Access): number => {
    if (mentions(stack, linesOf(access, fileOf))) return 3;
    const start = goroutines?.find(({ id }) => id === access.goroutine)?.startedAt;
    const outermost = access.stack?.at(-1)?.function;
    const isSameGoroutine =
      (outermost && stack.includes(`.${outermost}(`)) || (start && mentions(report, linesOf(start, fileOf)));
    const lacksCaller = /^ {2}(sync\/atomic\.|runtime\.race(read|write))/m.test(stack);
    return Number(lacksCaller) + Number(Boolean(isSameGoroutine) || (lacksCaller && !start));
  };
  if (!one || !other) return 0;
  const best = Math.max(fit(first, one) * fit(second, other), fit(first, other) * fit(second, one));
  return best >= 3 ? best : 0;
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
