// A report arranged for reading: findings by gravity, and what was not decided by its cause. Plain text, not escaped.
import { createHash } from "node:crypto";
import type { BuildFailure, Caveat, Finding, Kind, Report, Result, Unreached } from "../results.ts";
import { alsoOnBase, count, formulaOf, isViolation, locationOf, outcome, shortPlace } from "./wording.ts";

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

/** New before old, bugs before warnings, and otherwise as they were. */
export function byGravity(findings: readonly Finding[]): Finding[] {
  const rank = ({ preexisting, severity }: Finding): number => (preexisting ? 2 : 0) + (severity === "bug" ? 0 : 1);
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
  const { bugs, warnings, old, regressions, failures } = overviewOf(report);
  const broken = failures.flat().length;
  const isClean = broken + bugs.length === 0 && report.results.length > 0;
  const parts = [
    report.interrupted && "interrupted",
    broken > 0 && `${count(broken, "package")} ${broken === 1 ? "does" : "do"} not build`,
    isClean && (old.length > 0 ? "no new bug" : "no bug found"),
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

/** "Deadlock at bank.go:12", or with a formula: "Formula violated in TestServe: requests are served". */
export function findingTitle(finding: Finding): string {
  const [formula, location] = [formulaOf(finding), locationOf(finding)];
  if (formula === undefined && location) return `${outcome(finding)} at ${shortPlace(location)}`;
  return `${outcome(finding)} in ${finding.entry}${formula === undefined ? "" : `: ${formula}`}`;
}

/** Why a finding is only a warning, in a sentence. */
export function caveatText({ caveat, kind, stall = 0 }: { caveat?: Caveat; kind: Kind; stall?: number }): string {
  switch (caveat) {
    case undefined:
      return "";
    case "flaky":
      return `The test is flaky: this needs a stall of ${stall < 1 ? `${Number((stall * 1000).toPrecision(3))} ms` : `${Number(stall.toPrecision(3))} s`}.`;
    case "diverged":
      return "Real Go was asked to confirm this, and did something else.";
    case "every-run":
      return kind === "leak"
        ? "Every run has this leak: the test does not stop what it started."
        : "Every run has this, so go test shows it too, or else the model is wrong.";
  }
}

/** Short marks for a title: "warning", "confirmed on real Go", "also on the base branch". */
export function marksOf({ severity, confirmation, preexisting }: Extract<Result, { verdict: "violated" }>): string[] {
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
