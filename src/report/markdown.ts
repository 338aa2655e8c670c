// The report as a pull request's comment or a job's summary.
import type { BuildFailure, Location, Report, Result } from "../results.ts";
import { code, details, fenced, link, prose, tableHead, tableRow } from "./markdown-text.ts";
import { sequenceDiagram } from "./mermaid.ts";
import { clip } from "./printable.ts";
import { type Reproduce, reproduceCommand, shellLine } from "./reproduce.ts";
import { actionText, actors, changesText, findings, goroutineLabel, rowsOf, type StepRow } from "./story.ts";
import {
  alsoOnBase,
  byImportance,
  count,
  duration,
  formulaOf,
  hasLine,
  isViolation,
  locationOf,
  outcome,
  place,
  remarks,
  shortPlace,
  tally,
  type Violation,
} from "./wording.ts";

export interface MarkdownOptions {
  /** The URL of a line, or nothing for a file that cannot be linked. */
  link?: (location: Location) => string | undefined;
  /** The most bytes of UTF-8, and so the most characters, that the text may have. At least 1,000. */
  limit?: number;
  /** Where the whole report is, for a text that had to be cut. */
  restUrl?: string;
  /** Default: `reproduceCommand`, with no flags. */
  reproduce?: Reproduce;
}

const mostRows = 60;
const mostColumns = 5;
const mostFindings = 12;
const mostOutputLines = 30;
/** With more results than this, the verified ones move to a folded table of their own. */
const mostInOverview = 12;

/** A part of the text that is never cut inside: its forms, from the fullest to the briefest. */
type Section = string[];

export function formatMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const results = byImportance(report.results);
  const apart = results.length > mostInOverview ? results.filter(({ verdict }) => verdict === "verified") : [];
  const listed = results.slice(0, results.length - apart.length);
  const heading = `## ${overallMark(report)} go2pins: ${tally(report)}`;
  const sections: Section[] = [
    ...(report.failures ?? []).map(buildFailure),
    ...results.filter(isViolation).map((result) => violation(result, options)),
    ...results.filter(({ verdict }) => verdict === "inconclusive").map((result) => inconclusive(result, options)),
    ...(apart.length > 0 ? [[details(`${apart.length} verified`, overview(apart, options))]] : []),
    ...verifiedRemarks(results),
  ];
  const whole = paragraphs([heading, overview(listed, options), ...sections.map(([full = ""]) => full)]);
  const { limit = Number.POSITIVE_INFINITY } = options;
  if (size(whole) < limit) return `${whole}\n`;

  const rest = options.restUrl === undefined ? "" : ` ${link("See the whole report", options.restUrl)}.`;
  const notice = `> This report was cut to fit.${rest}`;
  const room = limit - size(heading) - size(notice) - 8;
  const table = overview(listed, options, room / 3);
  return `${paragraphs([heading, table, ...fitted(sections, room - size(table)), notice])}\n`;
}

function size(text: string): number {
  return Buffer.byteLength(text);
}

function paragraphs(parts: readonly string[]): string {
  return parts.filter((part) => part !== "").join("\n\n");
}

/** The sections in order, each in the fullest form that still fits. */
function fitted(sections: readonly Section[], room: number): string[] {
  let left = room;
  return sections.map((forms) => {
    const form = forms.find((text) => size(text) + 2 <= left);
    if (form !== undefined) left -= size(form) + 2;
    return form ?? "";
  });
}

function mark(result: Result): string {
  return { verified: "✅", violated: result.preexisting ? "⚠️" : "❌", inconclusive: "❔" }[result.verdict];
}

function overallMark({ verdict, results, failures = [] }: Report): string {
  const [worst] = byImportance(results);
  if (failures.length > 0) return "❌";
  if (worst?.verdict === "violated") return mark(worst);
  return verdict === "verified" ? "✅" : "❔";
}

function placeLink(location: Location | undefined, options: MarkdownOptions, name = shortPlace): string {
  if (!hasLine(location)) return "";
  const url = options.link?.(location);
  return link(code(name(location)), url);
}

function overview(results: readonly Result[], options: MarkdownOptions, room = Number.POSITIVE_INFINITY): string {
  const lines = [tableHead(["Result", "Entry", "Package", "Property", "Line", "States", "Time"])];
  let left = room - size(lines.join("")) - 40;
  for (const result of results) {
    const formula = formulaOf(result);
    const row = tableRow([
      `${mark(result)} ${outcome(result)}${result.preexisting ? `, ${alsoOnBase}` : ""}`,
      code(result.entry),
      code(result.folder && result.folder !== "." ? result.folder : result.package),
      formula === undefined ? "built-in" : prose(formula, 120),
      placeLink(locationOf(result), options),
      result.states.toLocaleString("en-US"),
      duration(result.seconds),
    ]);
    left -= size(row) + 1;
    if (left < 0) break;
    lines.push(row);
  }
  const shown = lines.length - 1;
  if (shown === 0) return "";
  return [...lines, ...(shown < results.length ? [tableRow([`and ${results.length - shown} more`])] : [])].join("\n");
}

function buildFailure(failure: BuildFailure): Section {
  const heading = `### ❌ ${code(failure.package)} does not build`;
  return [8000, 500].map((length) => paragraphs([heading, fenced(clip(failure.message, length), "text")]));
}

function opening(result: Result): string {
  const formula = formulaOf(result);
  const subject = `${code(result.entry)}${formula === undefined ? "" : `: ${prose(formula, 200)}`}`;
  const suffix = result.preexisting ? ` (${alsoOnBase})` : "";
  return paragraphs([`### ${mark(result)} ${outcome(result)} in ${subject}${suffix}`, prose(result.message)]);
}

function list(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join("\n");
}

function remarkList(result: Result): string {
  return list(remarks(result).map((text) => prose(text)));
}

function locationLine(result: Result, options: MarkdownOptions): string {
  const location = locationOf(result);
  return location ? `At ${placeLink(location, options, place)}.` : "";
}

function inconclusive(result: Result, options: MarkdownOptions): Section {
  return [paragraphs([opening(result), locationLine(result, options), remarkList(result)]), opening(result)];
}

function verifiedRemarks(results: readonly Result[]): Section[] {
  const items = results
    .filter(({ verdict }) => verdict === "verified")
    .flatMap((result) => remarks(result).map((text) => `${code(result.entry)} · ${prose(text)}`));
  return items.length > 0 ? [[details("Assumptions and notes on what is verified", list([...new Set(items)]))]] : [];
}

function ending(result: Violation, options: MarkdownOptions): string {
  const all = findings(result);
  if (all.length === 0) return locationLine(result, options);
  const items = all.slice(0, mostFindings).map((finding) => {
    const holders = finding.rest === "" ? "" : `, ${prose(finding.rest.slice(2))}`;
    const where = hasLine(finding) ? ` · ${placeLink(finding, options)}` : "";
    return `${prose(finding.subject)} ${code(finding.action)}${holders}${where}`;
  });
  return list(
    all.length > mostFindings ? [...items, `and ${count(all.length - mostFindings, "more goroutine")}`] : items,
  );
}

/** One column for each goroutine, or for many goroutines one column that names them. */
function steps(result: Violation, options: MarkdownOptions, most: number, open = false): string {
  const rows = rowsOf(result, most);
  const goroutines = actors(rows);
  if (goroutines.length === 0) return "";
  const label = (goroutine: number): string => code(goroutineLabel(result, goroutine), 40);
  const action = (row: StepRow): string => code(actionText(row), 80);
  const wide = goroutines.length <= mostColumns;
  const cells = (row: StepRow): string[] =>
    wide
      ? goroutines.map((goroutine) => (goroutine === row.step.goroutine ? action(row) : ""))
      : [label(row.step.goroutine), action(row)];
  const changed = result.trace.some(({ changes }) => changes?.length);
  const head = [
    "Step",
    ...(wide ? goroutines.map(label) : ["Goroutine", "Action"]),
    "Line",
    ...(changed ? ["Changes"] : []),
  ];
  const body = rows.map((row) => {
    if (row.type !== "step") return tableRow([row.type === "loop" ? "↻" : "⋮", `**${row.text}**`]);
    const changes = changed ? [code(changesText(row.step))] : [];
    return tableRow([String(row.number), ...cells(row), placeLink(row.step, options), ...changes]);
  });
  return details(
    `${count(result.trace.length, "step")}, with their lines`,
    [tableHead(head), ...body].join("\n"),
    open,
  );
}

function output({ output = "" }: Violation): string {
  if (output.trim() === "") return "";
  const lines = output.trimEnd().split("\n");
  const shown = lines.slice(-mostOutputLines).map((line) => clip(line, 300));
  const summary = lines.length > mostOutputLines ? `Output, last ${mostOutputLines} lines` : "Output";
  return details(summary, fenced(shown.join("\n"), "text"));
}

function violation(result: Violation, options: MarkdownOptions): Section {
  const start = paragraphs([opening(result), ending(result, options)]);
  const source = sequenceDiagram(result);
  const diagram = source === undefined ? "" : `\`\`\`mermaid\n${source}\n\`\`\``;
  const command = `To reproduce:\n\n${fenced(shellLine((options.reproduce ?? reproduceCommand)(result)), "sh")}`;
  const run = paragraphs([
    diagram,
    steps(result, options, mostRows, diagram === ""),
    output(result),
    remarkList(result),
    command,
  ]);
  return [
    paragraphs([start, result.preexisting ? details("Counterexample", run) : run]),
    paragraphs([start, steps(result, options, 16), command]),
    paragraphs([start, command]),
    opening(result),
  ];
}
