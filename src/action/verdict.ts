// Decides whether a report fails the job.
import { type FailOn, failing } from "../findings/fail-on.ts";
import { count } from "../report/wording.ts";
import type { Verdict } from "../results.ts";
import type { JobReport } from "./job-report.ts";

/** Why the job fails, if it does. What could not be checked at all always fails it. */
export function failureOf({ report, errors }: JobReport, failOn: FailOn): string | undefined {
  const { findings, doubts } = failing(report, failOn);
  const counts: [number, string][] = [
    [findings.filter(({ severity }) => severity === "bug").length, "bug"],
    [findings.filter(({ severity }) => severity === "warning").length, "warning"],
    [doubts.length, "inconclusive result"],
    [errors.length + (report.failures?.length ?? 0), "error"],
  ];
  const reasons = counts.filter(([amount]) => amount > 0).map(([amount, noun]) => count(amount, noun));
  return reasons.length > 0 ? `go2pins: ${reasons.join(", ")}. The job summary has the details.` : undefined;
}

export function jobVerdict({ report, errors }: JobReport): Verdict | "error" | "skipped" {
  if (errors.length > 0 || report.failures?.length) return "error";
  return report.results.length === 0 ? "skipped" : report.verdict;
}
