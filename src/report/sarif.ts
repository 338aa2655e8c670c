// The report as SARIF 2.1.0, for code scanning.
import { createHash } from "node:crypto";
import type * as Sarif from "sarif";
import type { Kind, Location, Report, Result } from "../results.ts";
import { printableJson } from "./json.ts";
import { clip, printable } from "./printable.ts";
import type { Sources } from "./sources.ts";
import { actionText, actors, changesText, findings, goroutineName, rowsOf, sentence } from "./story.ts";
import { byImportance, hasLine, isViolation, locationOf, place, title, type Violation } from "./wording.ts";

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
  const ends = findings(result);
  const involved = ends.map(({ goroutine }) => goroutine);
  const candidates = [
    fault,
    ...ends,
    ...involved.flatMap((id) => [
      result.trace.findLast((step) => step.goroutine === id && isOwn(step)),
      result.goroutines?.find((goroutine) => goroutine.id === id)?.startedAt,
    ]),
    result.trace.findLast(isOwn),
  ];
  return candidates.find(isOwn);
}

function summary(result: Result, isOwn: IsOwn): string[] {
  const fault = locationOf(result);
  const elsewhere = fault === undefined ? [] : [fault].filter((location) => !isOwn(location));
  return [
    `${title(result)}. ${result.message}`,
    ...elsewhere.map((location) => `This happens outside the repository, at ${place(location)}.`),
  ];
}

function sarifResult(result: Result, isOwn: IsOwn): Sarif.Result[] {
  const violation = isViolation(result) ? result : undefined;
  const ends = violation ? findings(violation).slice(0, 50) : [];
  const location = ownPlace(result, isOwn);
  // Code scanning refuses a whole file for one result without a location.
  if (location === undefined) return [];
  const ruleId = violation?.kind ?? "inconclusive";
  const identity = JSON.stringify([result.package, result.entry, result.property, ruleId]);
  return [
    {
      ruleId,
      ruleIndex: Object.keys(rules).indexOf(ruleId),
      level: violation ? (result.preexisting ? "warning" : "error") : "note",
      message: message(...summary(result, isOwn), ...ends.map(sentence)),
      locations: [sarifLocation(location)],
      relatedLocations: ends.filter(isOwn).map((end, id) => ({ id, ...sarifLocation(end, sentence(end)) })),
      codeFlows: violation ? codeFlows(violation, isOwn) : [],
      partialFingerprints: { "go2pins/v1": createHash("sha256").update(identity).digest("hex") },
      ...(result.preexisting ? { baselineState: "unchanged" } : {}),
      properties: { package: result.package, entry: result.entry, property: result.property },
    },
  ];
}

export function formatSarif(report: Report, options: SarifOptions = {}): string {
  const isOwn: IsOwn = (location): location is Location =>
    hasLine(location) && (options.sources?.has(location.file) ?? true);
  const open = byImportance(report.results).filter(({ verdict }) => verdict !== "verified");
  const converted = open.map((result) => ({ result, sarif: sarifResult(result, isOwn) }));
  const failures = report.failures ?? [];
  const notifications: Sarif.Notification[] = [
    ...failures.map((failure) => ({
      level: "error" as const,
      message: message(`${failure.package} does not build:`, ...failure.message.trimEnd().split("\n").slice(0, 50)),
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
