// A report arranged for reading: findings by gravity, and what was not decided by its cause. Plain text, not escaped.
import { createHash } from "node:crypto";
import type { BuildFailure, Finding, Report, Result, Unreached } from "../results.ts";
import { alsoOnBase, count, isViolation, type Violation } from "./wording.ts";

export type Doubt = Extract<Result, { verdict: "inconclusive" }>;

/** The identity under which code scanning knows a result that has no finding. */
export function identityOf(result: Result): string {
  const rule = isViolation(result) ? result.kind : "inconclusive";
  return createHash("sha256")
    .update(JSON.stringify([result.package, result.entry, result.property, rule]))
    .digest("hex");
}

/** In a report that was saved without findings, each violation is one. */
export function findingsOf({ findings, results }: Report): Finding[] {
  return byGravity(
    findings ??
      results
        .filter(isViolation)
        .map((result) => ({ severity: "bug", ...result, fingerprint: identityOf(result), entries: [result.entry] })),
  );
}

/** Equal for a finding and the result whose counterexample it has. */
export const counterexampleKey = (each: Violation): string =>
  JSON.stringify([each.package, each.entry, each.property, each.kind, each.cause ?? []]);

/** The violated results, and the further causes in their entries. */
export function counterexamplesOf(report: Report): Violation[] {
  const results = report.results.filter(isViolation);
  const known = new Set(results.map(counterexampleKey));
  return [...results, ...(report.findings ?? []).filter((finding) => !known.has(counterexampleKey(finding)))];
}

/** New before old, bugs before warnings, faults in the tested code before those in tests, and otherwise as they were. */
export function byGravity(findings: readonly Finding[]): Finding[] {
  const rank = ({ preexisting, severity, cause = [] }: Finding): number =>
    (preexisting ? 4 : 0) +
    (severity === "bug" ? 0 : 2) +
    Number(cause.length > 0 && cause.every(({ file }) => file.endsWith("_test.go")));
  return findings.toSorted((a, b) => rank(a) - rank(b));
}

export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): [Item, ...Item[]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

export interface Overview {
  bugs: Finding[];
  warnings: Finding[];
  old: Finding[];
  /** What the base verifies, and is no longer decided. */
  regressions: Doubt[];
  unsupported: Doubt[];
  partial: Doubt[];
  verified: Result[];
  /** The packages that each error of the compiler breaks. */
  failures: [BuildFailure, ...BuildFailure[]][];
}

export function overviewOf(report: Report): Overview {
  const findings = findingsOf(report);
  const doubts = report.results.filter((result) => result.verdict === "inconclusive");
  return {
    bugs: findings.filter(({ preexisting, severity }) => !preexisting && severity === "bug"),
    warnings: findings.filter(({ preexisting, severity }) => !preexisting && severity === "warning"),
    old: findings.filter(({ preexisting }) => preexisting),
    regressions: doubts.filter(({ verifiedOnBase }) => verifiedOnBase),
    unsupported: doubts.filter(({ verifiedOnBase, reason }) => !verifiedOnBase && reason === "unsupported"),
    partial: doubts.filter(({ verifiedOnBase, reason }) => !verifiedOnBase && reason === "budget"),
    verified: report.results.filter(({ verdict }) => verdict === "verified"),
    failures: grouped(report.failures ?? [], ({ message }) => message),
  };
}

/** Those that stop at the same unsupported thing, or else that say the same. */
export function byObstacle(doubts: readonly Doubt[]): [Doubt, ...Doubt[]][] {
  return grouped(doubts, ({ detail, message }) => detail ?? message).sort((a, b) => b.length - a.length);
}

export const entryCount = (results: readonly Result[]): number =>
  new Set(results.map((result) => `${result.package} ${result.entry}`)).size;

export function entries(results: readonly Result[]): string {
  return entryCount(results) === 1 ? "1 entry" : `${entryCount(results).toLocaleString("en-US")} entries`;
}

/** "1 bug, 2 warnings": what a reader must know first. */
export function headline(report: Report): string {
  const { bugs, warnings, old, regressions, failures, verified, unsupported, partial } = overviewOf(report);
  const broken = failures.flat().length;
  const isSearched = report.results.length > unsupported.length + partial.filter(({ states }) => states === 0).length;
  const clean =
    verified.length === report.results.length
      ? `${verified.length} verified`
      : !isSearched
        ? "no entry could be checked"
        : old.length > 0
          ? "no new bug"
          : "no bug found";
  const parts = [
    report.interrupted && "interrupted",
    broken > 0 && `${count(broken, "package")} ${broken === 1 ? "does" : "do"} not build`,
    broken + bugs.length === 0 && report.results.length > 0 && clean,
    bugs.length > 0 && count(bugs.length, old.length > 0 ? "new bug" : "bug"),
    warnings.length > 0 && count(warnings.length, "warning"),
    regressions.length > 0 && `${entries(regressions)} no longer decided`,
    report.unreached?.length && `${count(report.unreached.length, "changed line")} not reached`,
  ];
  return parts.filter(Boolean).join(", ") || "nothing to check";
}

/** "TestA, TestB and 7 more", of names that are escaped already. */
export function some(names: readonly string[], most = 3): string {
  const all = [...new Set(names)];
  if (all.length > most) return `${all.slice(0, most).join(", ")} and ${all.length - most} more`;
  return [all.slice(0, -1).join(", "), all.at(-1)].filter(Boolean).join(" and ");
}

/** "m/a and m/b do not build" */
export function failureTitle(alike: readonly BuildFailure[], name = (text: string): string => text): string {
  return `${some(alike.map((failure) => name(failure.package)))} ${alike.length > 1 ? "do" : "does"} not build`;
}

/** What kept an entry from being decided, without its name. An older report has only the whole message. */
export function obstacleText({ reason, detail, message }: Doubt): string {
  if (detail === undefined) return message;
  return reason === "unsupported" ? `not modelled: ${detail}` : detail;
}

export const doubtTitles = {
  regressions: (doubts: readonly Doubt[]): string =>
    `${entries(doubts)} that the base branch verifies ${entryCount(doubts) === 1 ? "is" : "are"} no longer decided`,
  unsupported: (doubts: readonly Doubt[]): string => `${entries(doubts)} stopped at code that is not modelled`,
  partial: (doubts: readonly Doubt[]): string => `${entries(doubts)} searched in part, with nothing found`,
};

export function uncheckedCounts({ sequential = 0, skipped = [] }: Report): string[] {
  return [
    ...(sequential > 0 ? [`${count(sequential, "test")} without goroutines`] : []),
    ...(skipped.length > 0 ? [count(skipped.length, "skipped test")] : []),
  ];
}

/** Whether a reader would learn anything from the report. */
export function hasNews({ results, failures, unreached, warnings }: Report): boolean {
  return [results, failures, unreached, warnings].some((list) => list?.length);
}

function span(seconds: number): string {
  const units = [
    [86_400, "days"],
    [3600, "h"],
    [60, "min"],
    [0.9995, "s"],
  ] as const;
  const [size, unit] = units.find(([least]) => seconds >= (least > 1 ? 2 * least : least)) ?? [0.001, "ms"];
  return `${Number((seconds / (unit === "s" ? 1 : size)).toPrecision(3))} ${unit}`;
}

/** Why a finding is only a warning, in a sentence. */
export function caveatText({ caveat, kind, stall = 0 }: Violation): string {
  switch (caveat) {
    case undefined:
      return "";
    case "flaky":
      return `The test is flaky: this needs a stall of ${span(stall)}.`;
    case "diverged":
      return "Real Go was asked to confirm this, and did something else.";
    case "every-run":
      return kind === "leak"
        ? "Every run has this leak: the test, or the code that it calls, does not stop a goroutine that it starts."
        : "Every run has this, so go test shows it too, or else the model is wrong.";
  }
}

/** Short marks for a title: "warning", "confirmed on real Go", "also on the base branch". */
export function marksOf({ severity, confirmation, preexisting }: Violation): string[] {
  const outcomes = { confirmed: "confirmed on real Go", diverged: "real Go diverged", unavailable: "not confirmed" };
  return [
    ...(severity === "warning" ? [severity] : []),
    ...(confirmation ? [outcomes[confirmation.outcome]] : []),
    ...(preexisting ? [alsoOnBase] : []),
  ];
}

export const operationNames: Record<Unreached["operation"], string> = {
  go: "go statement",
  channel: "channel operation",
  lock: "lock",
  atomic: "atomic operation",
};
