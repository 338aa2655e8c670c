// The report as one self-contained page, on which each counterexample can be stepped through beside its source.
import { createHash } from "node:crypto";
import type { Finding, Report, Result } from "../results.ts";
import { colourOf, findingSection } from "./html-finding.ts";
import { type Content, html, Markup, preformatted } from "./html-markup.ts";
import { type PageData, pageScript } from "./html-script.ts";
import { pageStyle } from "./html-style.ts";
import { printableJson } from "./json.ts";
import {
  doubtTitles,
  failureTitle,
  findingsOf,
  headline,
  marksOf,
  obstacleText,
  operationNames,
  overviewOf,
  some,
  uncheckedCounts,
} from "./overview.ts";
import { printable, printableLines } from "./printable.ts";
import { type Reproduce, reproduceCommand } from "./reproduce.ts";
import { filesOf, type Sources } from "./sources.ts";
import { goroutineLabel } from "./story.ts";
import { count, duration, locationOf, outcome, place, remarks, tally } from "./wording.ts";

export interface HtmlOptions {
  sources?: Sources;
  /** Default: `reproduceCommand`, with no flags. */
  reproduce?: Reproduce;
}

/** The page may run its own script and style, and load nothing. */
function policy(): string {
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return `default-src 'none'; script-src ${hash(pageScript)}; style-src ${hash(pageStyle)}`;
}

export function formatHtml(report: Report, options: HtmlOptions = {}): string {
  const findings = findingsOf(report);
  const data = printableJson(pageData(findings, options.sources)).replaceAll("<", "\\u003c");
  const { failures, regressions, unsupported, partial, verified } = overviewOf(report);
  const warnings = (report.warnings ?? []).map(
    ({ location, message }) => html`<p class="inconclusive">${location ? `${place(location)}: ` : ""}${message}</p>`,
  );
  const counts = [tally(report), ...uncheckedCounts(report)].join(", ");
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy()}">
<title>go2pins: ${headline(report)}</title>
<style>${new Markup(pageStyle)}</style>
</head>
<body>
<h1>go2pins: ${headline(report)} <small class="faint">${counts === headline(report) ? "" : counts}</small></h1>
${warnings}
${findings.length > 1 ? contents(findings) : ""}
${failures.map((alike) => html`<section><h2 class="violated">${failureTitle(alike)}</h2>${preformatted(alike[0].message)}</section>`)}
${findings.map((finding, index) => findingSection(finding, `finding-${index + 1}`, options.reproduce ?? reproduceCommand))}
${resultTable(doubtTitles.regressions(regressions), regressions)}
${unreached(report)}
${resultTable(doubtTitles.unsupported(unsupported), unsupported)}
${resultTable(doubtTitles.partial(partial), partial)}
${resultTable(`${verified.length} verified`, verified)}
${tableSection(
  "Skipped tests",
  ["Entry", "Line", "Reason"],
  (report.skipped ?? []).map((each) => [each.entry, place(each), each.reason]),
)}
<script type="application/json" id="data">${new Markup(data.replace(/^ +/gm, ""))}</script>
<script>${new Markup(pageScript)}</script>
</body>
</html>
`.text;
}

function pageData(violations: readonly Finding[], sources: Sources = new Map()): PageData {
  const files = new Set(violations.flatMap(filesOf));
  return {
    sources: [...sources]
      .filter(([file]) => files.has(file))
      .map(([file, text]) => [printable(file), printableLines(text)]),
    runs: violations.map((run) => ({
      trace: run.trace,
      loopStart: run.loopStart,
      waiters: run.waiters,
      labels: Object.fromEntries((run.goroutines ?? []).map(({ id }) => [id, goroutineLabel(run, id)])),
    })),
  };
}

/** It scrolls, so that the first finding is on the first screen however many there are. */
function contents(findings: readonly Finding[]): Markup {
  const rows = findings.map((finding, index) => {
    const location = locationOf(finding);
    const marks = [...(finding.severity === "bug" ? ["bug"] : []), ...marksOf(finding)];
    const name = html`<a href="#finding-${index + 1}">${outcome(finding)}${location ? ` at ${place(location)}` : ""}</a>`;
    return html`<tr><td class="${colourOf(finding)}">${marks.join(", ")}</td><td>${name}</td><td>${some([finding.entry, ...finding.entries], 1)}</td></tr>\n`;
  });
  return html`<nav class="overview" aria-label="Findings"><table>${rows}</table></nav>`;
}

function tableSection(heading: string, heads: readonly string[], rows: readonly Content[][]): Content {
  if (rows.length === 0) return "";
  const body = rows.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  return html`<section><h2>${heading}</h2><div class="overview"><table><tr>${heads.map((head) => html`<th>${head}</th>`)}</tr>\n${body}</table></div></section>`;
}

function resultTable(heading: string, results: readonly Result[]): Content {
  const rows = results.map((result) => {
    const location = locationOf(result);
    const obstacle =
      result.verdict === "inconclusive" ? [`${location ? `${place(location)}: ` : ""}${obstacleText(result)}`] : [];
    const texts = [...obstacle, ...remarks(result)].map((text) => html`<div>${text}</div>`);
    return [
      result.entry,
      result.package,
      result.property,
      result.states.toLocaleString("en-US"),
      duration(result.seconds),
      texts,
    ];
  });
  return tableSection(heading, ["Entry", "Package", "Property", "States", "Time", "Remarks"], rows);
}

function unreached({ unreached = [] }: Report): Content {
  const heading = `${count(unreached.length, "changed line")} with concurrent code that no test reached`;
  return tableSection(
    heading,
    ["Line", "Operation"],
    unreached.map((line) => [place(line), operationNames[line.operation]]),
  );
}
