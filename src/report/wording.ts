// What every format says of a report, as plain text. Nothing here is escaped: that is each format's job.
import type { Location, Report, Result } from "../results.ts";

export type Violation = Extract<Result, { verdict: "violated" }>;

export function isViolation(result: Result): result is Violation {
  return result.verdict === "violated";
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
}

export function effort(result: Result): string {
  return `${count(result.states, "state")}, ${duration(result.seconds)}`;
}

/** The clock's steps, and those of generated code, have no line. */
export function hasLine(location: Location | undefined): location is Location {
  return location !== undefined && location.file !== "" && location.line > 0;
}

export function place(location: Location): string {
  return `${location.file}:${location.line}`;
}

/** "bank.go:12", for tables whose reader can follow a link or has just seen the whole path. */
export function shortPlace(location: Location): string {
  return `${location.file.slice(location.file.lastIndexOf("/") + 1)}:${location.line}`;
}

export function locationOf(result: Result): Location | undefined {
  return result.verdict !== "verified" && hasLine(result.location) ? result.location : undefined;
}

/** The name of the result's formula, or nothing for the built-in properties. */
export function formulaOf(result: Result): string | undefined {
  const violatesFormula = isViolation(result) && result.kind === "formula";
  return violatesFormula || result.property !== "built-in" ? result.property : undefined;
}

const kindNames: Record<Violation["kind"], string> = {
  deadlock: "Deadlock",
  leak: "Goroutine leak",
  panic: "Panic",
  race: "Data race",
  "test-failure": "Test failure",
  livelock: "Livelock",
  formula: "Formula violated",
};

/** What became of a result, in words of our own. */
export function outcome(result: Result): string {
  switch (result.verdict) {
    case "verified":
      return "Verified";
    case "violated":
      return kindNames[result.kind];
    case "inconclusive":
      return `Inconclusive (${result.reason})`;
  }
}

/** "Deadlock in TestDrain", or with a formula: "Formula violated in TestServe: requests are served". */
export function title(result: Result): string {
  const formula = formulaOf(result);
  return `${outcome(result)} in ${result.entry}${formula === undefined ? "" : `: ${formula}`}`;
}

export const alsoOnBase = "also on the base branch";

/** "1 violated, 4 verified". */
export function tally({ results, failures = [], interrupted }: Report): string {
  const parts = (["violated", "inconclusive", "verified"] as const).flatMap((verdict) => {
    const matching = results.filter((result) => result.verdict === verdict);
    const old = matching.filter((result) => result.preexisting).length;
    return matching.length > 0 ? [`${matching.length} ${verdict}${old > 0 ? ` (${old} ${alsoOnBase})` : ""}`] : [];
  });
  if (failures.length > 0) {
    parts.unshift(`${count(failures.length, "package")} ${failures.length === 1 ? "does" : "do"} not build`);
  }
  if (interrupted) parts.unshift("interrupted");
  return parts.join(", ") || "nothing to check";
}

/** A result's assumptions and notes, one line each. */
export function remarks(result: Result): string[] {
  return [
    ...result.assumptions.map((text) => `Assumes: ${text}`),
    ...(result.notes ?? []).map((text) => `Note: ${text}`),
    ...(result.noSubtests ? ["Note: none of its subtests matches the pattern, so none was checked"] : []),
  ];
}
