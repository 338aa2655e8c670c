// Decides whether a report fails the job.
import { parseChoice } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { builtInKinds, type Kind, type Result, type Verdict } from "../results.ts";
import type { Findings } from "./findings.ts";

export interface FailOn {
  kinds: Kind[];
  preexisting: boolean;
  inconclusive: boolean;
}

const allKinds: Kind[] = [...builtInKinds, "formula"];

/** `preexisting` and `inconclusive` add to the new violations: nobody who asks for them wants a new deadlock to pass. */
export function parseFailOn(text: string, what: string): FailOn {
  const choices = ["violation", "preexisting", "inconclusive", "none", ...allKinds];
  const names = text
    .split(/[\s,]+/)
    .filter((name) => name !== "")
    .map((name) => parseChoice(name, choices, what));
  if (names.includes("none")) {
    if (names.length > 1) throw new InputError(`${what}: "none" must stand alone.`);
    return { kinds: [], preexisting: false, inconclusive: false };
  }
  const named = allKinds.filter((kind) => names.includes(kind));
  return {
    kinds: named.length === 0 || names.includes("violation") ? allKinds : named,
    preexisting: names.includes("preexisting"),
    inconclusive: names.includes("inconclusive"),
  };
}

export function fails(result: Result, failOn: FailOn): boolean {
  switch (result.verdict) {
    case "verified":
      return false;
    case "inconclusive":
      return failOn.inconclusive;
    case "violated":
      return failOn.kinds.includes(result.kind) && (!result.preexisting || failOn.preexisting);
  }
}

/** Why the job fails, if it does. What could not be checked at all always fails it. */
export function failureOf({ report, errors }: Findings, failOn: FailOn): string | undefined {
  const failing = report.results.filter((result) => fails(result, failOn));
  const counts: [number, string][] = [
    [failing.filter(({ verdict }) => verdict === "violated").length, "violation"],
    [failing.filter(({ verdict }) => verdict === "inconclusive").length, "inconclusive result"],
    [errors.length + (report.failures?.length ?? 0), "error"],
  ];
  const reasons = counts
    .filter(([count]) => count > 0)
    .map(([count, noun]) => `${count} ${noun}${count === 1 ? "" : "s"}`);
  return reasons.length > 0 ? `go2pins: ${reasons.join(", ")}. The job summary has the details.` : undefined;
}

export function jobVerdict({ report, errors }: Findings): Verdict | "error" | "skipped" {
  if (errors.length > 0 || report.failures?.length) return "error";
  return report.results.length === 0 ? "skipped" : report.verdict;
}
