// What makes a check fail: the action's `fail-on`, and the command line's --fail-on.
import { parseChoice } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { findingsOf } from "../report/overview.ts";
import { builtInKinds, type Finding, type Kind, type Report, type Result } from "../results.ts";

export interface FailOn {
  /** Findings of these kinds fail whatever their severity. */
  kinds: Kind[];
  bug: boolean;
  preexisting: boolean;
  inconclusive: boolean;
  regression: boolean;
}

const allKinds: Kind[] = [...builtInKinds, "formula"];

/** The last three add to the new violations, unless some are named: nobody who asks for them wants a new deadlock to pass. */
export function parseFailOn(text: string, what: string): FailOn {
  const choices = ["violation", "bug", "preexisting", "inconclusive", "regression", "none", ...allKinds];
  const names = text
    .split(/[\s,]+/)
    .filter((name) => name !== "")
    .map((name) => parseChoice(name, choices, what));
  if (names.includes("none") && names.length > 1) throw new InputError(`${what}: "none" must stand alone.`);
  const named = allKinds.filter((kind) => names.includes(kind));
  const isNarrowed = named.length > 0 || names.includes("bug") || names.includes("none");
  return {
    kinds: isNarrowed && !names.includes("violation") ? named : allKinds,
    bug: names.includes("bug"),
    preexisting: names.includes("preexisting"),
    inconclusive: names.includes("inconclusive"),
    regression: names.includes("regression"),
  };
}

export function findingFails({ kind, severity, preexisting }: Finding, failOn: FailOn): boolean {
  return (failOn.kinds.includes(kind) || (failOn.bug && severity === "bug")) && (!preexisting || failOn.preexisting);
}

/** Running out of time is no regression: it would come and go with the runner's load. */
export function doubtFails(result: Result, failOn: FailOn): boolean {
  if (result.verdict !== "inconclusive") return false;
  return (
    failOn.inconclusive || (failOn.regression && result.verifiedOnBase === true && result.reason === "unsupported")
  );
}

export function failing(report: Report, failOn: FailOn): { findings: Finding[]; doubts: Result[] } {
  return {
    findings: findingsOf(report).filter((finding) => findingFails(finding, failOn)),
    doubts: report.results.filter((result) => doubtFails(result, failOn)),
  };
}
