// The report as SARIF 2.1.0, for code scanning.
import type * as Sarif from "sarif";
import type { Finding, Kind, Location, Report, Result } from "../results.ts";
import { endsOf, sentence } from "./ends.ts";
import { printableJson } from "./json.ts";
import { caveatText, type Doubt, findingsOf, identityOf, marksOf, some } from "./overview.ts";
import { clip, printable } from "./printable.ts";
import type { Sources } from "./sources.ts";
import { actionText, actors, changesText, goroutineName, rowsOf } from "./story.ts";
import { hasLine, isViolation, locationOf, place, title, type Violation } from "./wording.ts";

export interface SarifOptions {
  /** The version of go2pins. */
  version?: string;
  /**
   * The repository's files. Code scanning takes every location to be in the repository, so no other file gets one.
   * Left out, all files count as the repository's.
   */
  sources?: Sources;
}

type IsOwn = (location: Location | undefined) => location is Location;

/** GitHub keeps 1,000 thread-flow locations of a result. */
const mostRows = 900;
const mostEnds = 50;

const rules: Record<Kind | "inconclusive", string> = {
  deadlock: "The entry's goroutine is blocked for ever",
  leak: "After a test has returned, a goroutine that it started is blocked for ever",
  panic: "An unrecovered panic or a fatal runtime error",
  race: "A data race by Go's memory model",
  "test-failure": "A test fails on some schedule",
  livelock: "A test never returns, although it is not blocked",
  formula: "A formula does not hold",
  inconclusive: "No violation was found, but the search is incomplete",
};

/** In SARIF's plain text, brackets make a link and braces a placeholder. */
function message(...lines: string[]): Sarif.Message {
  const escaped = (line: string): string =>
    printable(clip(line, 1000))
      .replace(/[\\[\]]/g, "\\$&")
      .replace(/[{}]/g, "$&$&");
  return { text: lines.map(escaped).join("\n") };
}

function sarifLocation(location: Location, text?: string): Sarif.Location {
  const described = text === undefined ? {} : { message: message(text) };
  const uri = Buffer.from(location.file).toString().split("/").map(encodeURIComponent).join("/");
  return {
    physicalLocation: { artifactLocation: { uri, uriBaseId: "%SRCROOT%" }, region: { startLine: location.line } },
    ...described,
  };
}

/** One thread flow for each goroutine; `executionOrder` interleaves them. */
function codeFlows(result: Violation, isOwn: IsOwn): Sarif.CodeFlow[] {
  const rows = rowsOf(result, mostRows)
    .filter((row) => row.type === "step")
    .filter(({ step }) => isOwn(step));
  const threadFlows = actors(rows).map((goroutine) => ({
    id: String(goroutine),
    message: message(goroutineName(result, goroutine)),
    locations: rows
      .filter(({ step }) => step.goroutine === goroutine)
      .map((row) => {
        const repeats = result.loopStart !== null && row.number > result.loopStart;
        const parts = [actionText(row), changesText(row.step), repeats ? "repeats for ever" : ""].filter(Boolean);
        return {
          executionOrder: row.number,
          location: sarifLocation(row.step, `${goroutineName(result, goroutine)}: ${parts.join("; ")}`),
        };
      }),
  }));
  return threadFlows.length > 0 ? [{ threadFlows }] : [];
}

/** A fault inside a library is placed where the repository's code last led to it. */
function ownPlace(result: Result, isOwn: IsOwn): Location | undefined {
  const fault = locationOf(result);
  if (!isViolation(result)) return [fault].find(isOwn);
  const ends = endsOf(result);
  const involved = ends.map(({ goroutine }) => goroutine);
  const candidates = [
    fault,
    ...ends,
    ...ends.flatMap(({ stack }) => stack),
    ...involved.flatMap((id) => [
      result.trace.findLast((step) => step.goroutine === id && isOwn(step)),
      result.goroutines?.find((goroutine) => goroutine.id === id)?.startedAt,
    ]),
    result.trace.findLast(isOwn),
  ];
  return candidates.find(isOwn);
}

function summary(result: Finding | Doubt, isOwn: IsOwn): string[] {
  const finding = result.verdict === "violated" ? result : undefined;
  const faults = [locationOf(result), finding && endsOf(finding)[0]?.stack[0]].filter(hasLine);
  const elsewhere = faults.filter((location): boolean => !isOwn(location)).slice(0, 1);
  const marks = finding ? marksOf(finding).join(", ") : "";
  const others = finding?.entries.filter((entry) => entry !== finding.entry) ?? [];
  return [
    `${title(result)}${marks && ` (${marks})`}. ${result.message}`,
    finding ? caveatText(finding) : "",
    others.length > 0 ? `It is also in ${some(others)}.` : "",
    ...elsewhere.map((location) => `This happens outside the repository, at ${place(location)}.`),
  ].filter(Boolean);
}

/** A frame of a dependency has only its words, since its file is not in the repository. */
function stacks(finding: Finding, isOwn: IsOwn): Sarif.Stack[] {
  const all = endsOf(finding).slice(0, mostEnds);
  return all
    .filter(({ stack }) => stack.length > 0)
    .map((end) => ({
      message: message(sentence(end)),
      frames: end.stack.map((frame) => {
        const described = { message: message(`${frame.function} at ${place(frame)}`) };
        return { threadId: end.goroutine, location: isOwn(frame) ? sarifLocation(frame, frame.function) : described };
      }),
    }));
}

function sarifResult(result: Finding | Doubt, isOwn: IsOwn): Sarif.Result[] {
  const finding = result.verdict === "violated" ? result : undefined;
  const ends = finding ? endsOf(finding).slice(0, mostEnds) : [];
  const location = ownPlace(result, isOwn);
  // Code scanning refuses a whole file for one result without a location.
  if (location === undefined) return [];
  const ruleId = finding?.kind ?? "inconclusive";
  return [
    {
      ruleId,
      ruleIndex: Object.keys(rules).indexOf(ruleId),
      level: finding ? (finding.preexisting || finding.severity === "warning" ? "warning" : "error") : "note",
      message: message(...summary(result, isOwn), ...ends.map(sentence)),
      locations: [sarifLocation(location)],
      relatedLocations: ends.filter(isOwn).map((end, id) => ({ id, ...sarifLocation(end, sentence(end)) })),
      codeFlows: finding ? codeFlows(finding, isOwn) : [],
      stacks: finding ? stacks(finding, isOwn) : [],
      // A reader compares by the latest version that both sides have, so alerts of the first one live on.
      partialFingerprints: { "go2pins/v1": identityOf(result), ...(finding && { "go2pins/v2": finding.fingerprint }) },
      ...(result.preexisting ? { baselineState: "unchanged" } : {}),
      properties: {
        package: result.package,
        entry: result.entry,
        property: result.property,
        ...(finding && {
          severity: finding.severity,
          entries: finding.entries,
          confirmation: finding.confirmation?.outcome,
        }),
      },
    },
  ];
}

export function formatSarif(report: Report, options: SarifOptions = {}): string {
  const isOwn: IsOwn = (location): location is Location =>
    hasLine(location) && (options.sources?.has(location.file) ?? true);
  const open = [...findingsOf(report), ...report.results.filter((result) => result.verdict === "inconclusive")];
  const converted = open.map((result) => ({ result, sarif: sarifResult(result, isOwn) }));
  const failures = report.failures ?? [];
  const notifications: Sarif.Notification[] = [
    ...failures.map((failure) => ({
      level: "error" as const,
      message: message(`${failure.package} does not build:`, ...failure.message.trimEnd().split("\n").slice(0, 50)),
    })),
    ...(report.warnings ?? []).map(({ message: text, location }) => ({
      level: "warning" as const,
      message: message(location ? `${place(location)}: ${text}` : text),
    })),
    ...converted
      .filter(({ sarif }) => sarif.length === 0)
      .map(({ result }) => ({
        level: isViolation(result) ? ("error" as const) : ("warning" as const),
        message: message(`${result.package}: ${summary(result, isOwn).join(" ")}`),
      })),
  ];
  const driver: Sarif.ToolComponent = {
    name: "go2pins",
    ...(options.version === undefined ? {} : { version: options.version }),
    rules: Object.entries(rules).map(([id, text]) => ({
      id,
      shortDescription: { text },
      fullDescription: { text: `${text}.` },
      help: { text: `${text}. To see why, run go2pins check on the package.` },
      defaultConfiguration: { level: id === "inconclusive" ? "note" : "error" },
      properties: { tags: ["correctness", "concurrency"] },
    })),
  };
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver },
        invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: notifications }],
        results: converted.flatMap(({ sarif }) => sarif),
      },
    ],
  };
  return printableJson(log);
}
