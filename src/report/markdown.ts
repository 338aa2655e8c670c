// The report as a pull request's comment or a job's summary: new bugs first, and all else folded.
import type { Finding, Location, Report, Result } from "../results.ts";
import { manualUrl, pages } from "./manual.ts";
import { folded, placeLink, type Section, unfolded } from "./markdown-finding.ts";
import { code, details, fenced, link, list, paragraphs, prose, tableHead, tableRow } from "./markdown-text.ts";
import {
  byObstacle,
  type Doubt,
  doubtTitles,
  entries,
  failureTitle,
  grouped,
  headline,
  type Overview,
  obstacleText,
  operationNames,
  overviewOf,
  some,
  uncheckedCounts,
} from "./overview.ts";
import { clip } from "./printable.ts";
import type { Reproduce } from "./reproduce.ts";
import { alsoOnBase, count, duration, formulaOf, locationOf, place, remarks } from "./wording.ts";

export interface MarkdownOptions {
  /** The URL of a line, or nothing for a file that cannot be linked. */
  link?: (location: Location) => string | undefined;
  /** The most bytes of UTF-8, and so the most characters, that the text may have. At least 1,000. */
  limit?: number;
  /** Where the whole report is, for a text that had to be cut. */
  restUrl?: string;
  /** The folder of the manual's pages. */
  manualUrl?: string;
  /** What `fail-on` objects to. */
  failing?: { findings: Finding[]; doubts: Result[] };
  /** Default: `reproduceCommand`, with no flags. */
  reproduce?: Reproduce;
}

const mostUnfolded = 3;
/** A list is whole if there is room, or else cut to one of these lengths. */
const listLengths = [Number.POSITIVE_INFINITY, 50, 10, 1];

export function formatMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const overview = overviewOf(report);
  const { bugs, warnings, old, failures } = overview;
  const heading = `## ${overallMark(report, overview, options)} go2pins: ${headline(report)}`;
  const bug = (finding: Finding, index: number): Section =>
    (index < mostUnfolded ? unfolded : folded)(finding, options);
  const advice = `${manual("Why these are warnings", "severities", options)} · ${manual("How to ignore one", "ignoring", options)}`;
  const sections: Section[] = [
    ...failures.map((alike) => buildFailure(alike)),
    ...requestWarnings(report, options),
    ...whyItFails(overview, options),
    ...bugs.map(bug),
    ...regressions(overview.regressions, options),
    ...foldedFindings(`⚠️ ${count(warnings.length, "warning")}`, warnings, advice, options),
    ...foldedFindings(`➖ ${count(old.length, "finding")} ${alsoOnBase}`, old, "", options),
    ...unreached(report, options),
    ...unsupported(overview.unsupported, options),
    ...partial(overview.partial),
    ...verified(overview.verified),
    ...unchecked(report, options),
  ];
  const whole = paragraphs([heading, ...sections.map(([full = ""]) => full)]);
  const { limit = Number.POSITIVE_INFINITY } = options;
  if (size(whole) < limit) return `${whole}\n`;

  const rest = options.restUrl === undefined ? "" : ` ${link("See the whole report", options.restUrl)}.`;
  const notice = `> This report was cut to fit.${rest}`;
  return `${paragraphs([heading, ...fitted(sections, limit - size(heading) - size(notice) - 8), notice])}\n`;
}

function size(text: string): number {
  return Buffer.byteLength(text);
}

/** First each section gets its briefest form, as far as they go. Then each in turn gets the fullest that still fits. */
function fitted(sections: readonly Section[], room: number): string[] {
  let left = room;
  const cost = (text: string): number => (text === "" ? 0 : size(text) + 2);
  const grown = (from: string, forms: Section): string => {
    const form = forms.find((text) => cost(text) - cost(from) <= left) ?? from;
    left -= cost(form) - cost(from);
    return form;
  };
  return sections
    .map((forms) => grown("", forms.slice(-1)))
    .map((form, index) => form && grown(form, sections[index] ?? []));
}

function overallMark(report: Report, overview: Overview, { failing }: MarkdownOptions): string {
  const { failures, bugs, warnings, regressions, old, partial, unsupported } = overview;
  if (failures.length + bugs.length > 0 || failing?.findings.length || failing?.doubts.length) return "❌";
  if (warnings.length + regressions.length > 0 || report.unreached?.length || report.warnings?.length) return "⚠️";
  const isIncomplete =
    report.interrupted || (report.verdict === "inconclusive" && partial.length + unsupported.length === 0);
  if (isIncomplete || (unsupported.length > 0 && unsupported.length === report.results.length)) return "❔";
  return old.length + partial.length + unsupported.length > 0 ? "☑️" : "✅";
}

function manual(label: string, page: keyof typeof pages, options: MarkdownOptions): string {
  return link(label, `${options.manualUrl ?? manualUrl}/${pages[page]}`);
}

/** The forms of a section that has a list of lines, which may be cut. */
function listed(
  lines: readonly string[],
  wrap: (shown: string[]) => string,
  more = (text: string): string => text,
): Section[] {
  if (lines.length === 0) return [];
  const cut = (length: number): string[] =>
    lines.length > length ? [...lines.slice(0, length), more(`and ${lines.length - length} more`)] : [...lines];
  return [listLengths.map((length) => wrap(cut(length)))];
}

function buildFailure(alike: Overview["failures"][number]): Section {
  const heading = `### ❌ ${failureTitle(alike, code)}`;
  return [8000, 500].map((length) => paragraphs([heading, fenced(clip(alike[0].message, length), "text")]));
}

function requestWarnings({ warnings = [] }: Report, options: MarkdownOptions): Section[] {
  const lines = warnings.map(
    ({ location, message }) => `⚠️ ${location ? `${placeLink(location, options, place)}: ` : ""}${prose(message)}`,
  );
  return listed(lines, list).map((forms) => forms.slice(2));
}

/** A red job without a new bug needs a word. */
function whyItFails({ bugs, failures }: Overview, options: MarkdownOptions): Section[] {
  const { findings = [], doubts = [] } = options.failing ?? {};
  if (failures.length > 0 || findings.some((finding) => bugs.includes(finding))) return [];
  const old = findings.filter(({ preexisting }) => preexisting).length;
  const reasons = [
    ...(findings.length > old ? ["warnings"] : []),
    ...(old > 0 ? ["findings that the base branch has too"] : []),
    ...(doubts.length > 0 ? ["entries that are not decided"] : []),
  ];
  if (reasons.length === 0) return [];
  return [[`The job fails because ${manual("`fail-on`", "failOn", options)} covers ${some(reasons)}.`]];
}

function foldedFindings(
  summary: string,
  findings: readonly Finding[],
  advice: string,
  options: MarkdownOptions,
): Section[] {
  if (findings.length === 0) return [];
  const sections = findings.map((finding) => folded(finding, options));
  const wrap = (shown: string[]): string => details(summary, paragraphs([...shown, advice]));
  const forms = [0, 1, 2].map((form) => wrap(sections.map((section) => section[form] ?? "")));
  const briefest = sections.map((section) => section.at(-1) ?? "");
  return [[...forms, ...listed(briefest, wrap).flat()]];
}

function obstacleLine(alike: [Doubt, ...Doubt[]], options: MarkdownOptions): string {
  const [first] = alike;
  const where = placeLink(locationOf(first), options);
  const names = some(alike.map(({ entry }) => code(entry)));
  return `${names}: ${prose(obstacleText(first), 400)}${where && ` · ${where}`}`;
}

function regressions(doubts: readonly Doubt[], options: MarkdownOptions): Section[] {
  const heading = `### ⚠️ ${doubtTitles.regressions(doubts)}`;
  const lines = byObstacle(doubts).map((alike) => obstacleLine(alike, options));
  return listed(lines, (shown) => paragraphs([heading, list(shown)])).map((forms) => forms.slice(2));
}

function unreached({ unreached = [] }: Report, options: MarkdownOptions): Section[] {
  const lines = grouped(unreached, ({ file }) => file).map((own) => {
    const places = own.map(
      (each) => `${link(String(each.line), options.link?.(each))} (${operationNames[each.operation]})`,
    );
    return `${code(own[0].file)}: line${own.length > 1 ? "s" : ""} ${some(places, 30)}`;
  });
  const summary = `🔍 ${count(unreached.length, "changed line")} with concurrent code that no test reached`;
  const advice = `These were not checked. ${manual("A test that starts goroutines", "unreached", options)} and runs them would be.`;
  return listed(lines, (shown) => details(summary, paragraphs([list(shown), advice])));
}

function unsupported(doubts: readonly Doubt[], options: MarkdownOptions): Section[] {
  const lines = byObstacle(doubts).map((alike) => obstacleLine(alike, options));
  const advice = `${manual("A stub", "stubs", options)} can stand in for a function that is not modelled.`;
  return listed(lines, (shown) => details(`❔ ${doubtTitles.unsupported(doubts)}`, paragraphs([list(shown), advice])));
}

function nameOf(result: Result): string {
  const formula = formulaOf(result);
  return `${code(result.entry)}${formula === undefined ? "" : `: ${prose(formula, 120)}`}`;
}

const packageOf = (result: Result): string =>
  code(result.folder && result.folder !== "." ? result.folder : result.package);

function table(head: string[], rows: string[][], wrap: (table: string) => string): Section[] {
  return listed(
    rows.map(tableRow),
    (shown) => wrap([tableHead(head), ...shown].join("\n")),
    (text) => tableRow([text]),
  );
}

function partial(doubts: readonly Doubt[]): Section[] {
  const rows = doubts.map((result) => [nameOf(result), packageOf(result), prose(obstacleText(result), 400)]);
  return table(["Entry", "Package", "What was covered"], rows, (text) =>
    details(`☑️ ${doubtTitles.partial(doubts)}`, paragraphs([text, remarkList(doubts)])),
  );
}

function verified(results: readonly Result[]): Section[] {
  const rows = results.map((each) => [
    nameOf(each),
    packageOf(each),
    each.states.toLocaleString("en-US"),
    duration(each.seconds),
  ]);
  const noted = results.filter(({ notes }) => notes?.length);
  const summary = `✅ ${results.length} verified${noted.length > 0 ? `, with notes on ${entries(noted)}` : ""}`;
  return table(["Entry", "Package", "States", "Time"], rows, (text) =>
    details(summary, paragraphs([text, remarkList(results)])),
  );
}

/** Each assumption and note once, with the entries that it concerns. */
function remarkList(results: readonly Result[]): string {
  const all = results.flatMap((result) => remarks(result).map((text) => ({ text, entry: result.entry })));
  const items = grouped(all, ({ text }) => text).map(
    (alike) => `${some(alike.map(({ entry }) => code(entry)))} · ${prose(alike[0].text, 400)}`,
  );
  return list(items.length > 20 ? [...items.slice(0, 20), `and ${items.length - 20} more`] : items);
}

function unchecked(report: Report, options: MarkdownOptions): Section[] {
  const counts = uncheckedCounts(report).join(", ");
  const lines = (report.skipped ?? []).map(
    (each) => `${code(each.entry)} · ${prose(each.reason, 200)} · ${placeLink(each, options)}`,
  );
  if (lines.length > 0) return listed(lines, (shown) => details(`Not checked: ${counts}`, list(shown)));
  return counts === "" ? [] : [[`Not checked: ${counts}.`]];
}
