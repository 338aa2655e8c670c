// From one result for each cause in each entry to a report: one result for each kind, and one finding for each cause.
import { byGravity, findingsOf } from "../report/overview.ts";
import { filesOf, readAll, type Sources } from "../report/sources.ts";
import { isViolation, place, type Violation } from "../report/wording.ts";
import { type Finding, overallVerdict, type Report, type Result, type Unreached } from "../results.ts";
import { digest, fingerprintOf } from "./fingerprint.ts";

/** `root` is the folder that the results' files are relative to. */
export function reportOf(results: readonly Result[], root: string): Report {
  const sources = readAll(root, results.filter(isViolation).flatMap(filesOf));
  const parts = results.map((result): Report => {
    if (!isViolation(result)) return { version: 1, verdict: result.verdict, results: [result], findings: [] };
    const finding = findingOf(result, sources);
    const { severity, caveat, fingerprint } = finding;
    const own = { ...result, severity, ...(caveat && { caveat }), fingerprints: [fingerprint] };
    return { version: 1, verdict: "violated", results: [own], findings: [finding] };
  });
  const joined = joinReports(parts);
  return { ...joined, results: oneOfEachKind(joined.results) };
}

function findingOf(result: Violation, sources: Sources): Finding {
  // Of a race between a test and the code that it tests, the latter is the more likely at fault.
  const tested = result.accesses?.findLast(({ file }) => sources.has(file) && !file.endsWith("_test.go"));
  const root = tested ?? result.waiters?.find((waiter) => waiter.root && sources.has(waiter.file));
  return {
    fingerprint: fingerprintOf(result, sources),
    entries: [result.entry],
    severity: "bug",
    cause: [],
    ...result,
    ...(root && { location: { file: root.file, line: root.line } }),
    ...(result.confirmation?.outcome === "diverged" && { severity: "warning", caveat: "diverged" }),
  };
}

/** Of an entry's violations of one kind, the first of the gravest stands for all. */
function oneOfEachKind(results: readonly Result[]): Result[] {
  const kept = new Map<string | Result, Result>();
  for (const result of results) {
    const key =
      isViolation(result) && result.kind !== "formula"
        ? JSON.stringify([result.package, result.entry, result.kind])
        : result;
    const earlier = kept.get(key);
    if (earlier && isViolation(earlier) && isViolation(result)) {
      const fingerprints = [...new Set([...(earlier.fingerprints ?? []), ...(result.fingerprints ?? [])])];
      kept.set(key, { ...(earlier.severity !== "bug" && result.severity === "bug" ? result : earlier), fingerprints });
    } else kept.set(key, result);
  }
  return [...kept.values()];
}

/** Equal for the findings of one cause in one commit. One from an older report has no cause, and stands alone. */
function identityOf({ kind, property, folder, cause, fingerprint }: Finding): string {
  return cause ? JSON.stringify([kind, property, cause.length > 0 ? cause.map(place) : folder]) : fingerprint;
}

function merged(a: Finding, b: Finding): Finding {
  const rank = ({ preexisting, severity, confirmation, stall = 0, trace }: Finding): number[] => [
    Number(preexisting === true),
    Number(severity !== "bug"),
    Number(confirmation?.outcome !== "confirmed"),
    stall,
    trace.length,
  ];
  const difference = rank(b)
    .map((value, index) => value - (rank(a)[index] ?? 0))
    .find((value) => value !== 0);
  const entries = [...new Set([...a.entries, ...b.entries])];
  return { ...((difference ?? 0) < 0 ? b : a), fingerprint: a.fingerprint, entries };
}

function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** Each part has looked at the same change, so a line is unreached if it is so in all. */
function unreachedInAll(parts: readonly Report[]): Unreached[] | undefined {
  const [first, ...others] = parts.flatMap(({ unreached }) => (unreached ? [unreached] : []));
  const sets = others.map((lines) => new Set(lines.map(place)));
  return first?.filter((line) => sets.every((set) => set.has(place(line))));
}

/** Joins the reports of modules or shards of one commit. `isIncomplete` says that a part is missing. */
export function joinReports(parts: readonly Report[], isIncomplete = false): Report {
  const findings = new Map<string, Finding>();
  const taken = new Set<string>();
  const results = parts.flatMap((part) => {
    const renamed = new Map<string, string>();
    for (const finding of findingsOf(part)) {
      const earlier = findings.get(identityOf(finding));
      let { fingerprint } = earlier ?? finding;
      // Two lines of a function, or of two tests, can say the same.
      while (!earlier && taken.has(fingerprint)) fingerprint = digest(fingerprint);
      taken.add(fingerprint);
      renamed.set(finding.fingerprint, fingerprint);
      findings.set(identityOf(finding), earlier ? merged(earlier, finding) : { ...finding, fingerprint });
    }
    return part.results.map((result) =>
      isViolation(result) && result.fingerprints
        ? { ...result, fingerprints: result.fingerprints.map((old) => renamed.get(old) ?? old) }
        : result,
    );
  });
  const failures = distinct(parts.flatMap((part) => part.failures ?? []));
  const warnings = distinct(parts.flatMap((part) => part.warnings ?? []));
  const skipped = distinct(parts.flatMap((part) => part.skipped ?? []));
  // What a missing part would have reached is not known.
  const unreached = isIncomplete || failures.length > 0 ? undefined : unreachedInAll(parts);
  const sequential = parts.reduce((sum, part) => sum + (part.sequential ?? 0), 0);
  const verdict = overallVerdict(results);
  return {
    version: 1,
    verdict: verdict === "verified" && (isIncomplete || failures.length > 0) ? "inconclusive" : verdict,
    results,
    findings: byGravity([...findings.values()]),
    ...(sequential > 0 && { sequential }),
    ...(unreached && { unreached }),
    ...(warnings.length > 0 && { warnings }),
    ...(skipped.length > 0 && { skipped }),
    ...(failures.length > 0 && { failures }),
  };
}
