// The report as one self-contained page, on which each counterexample can be stepped through beside its source.
import { createHash } from "node:crypto";
import type { Location, Report, Result } from "../results.ts";
import { type PageData, pageScript } from "./html-script.ts";
import { pageStyle } from "./html-style.ts";
import { printableJson } from "./json.ts";
import { printable, printableLines } from "./printable.ts";
import { type Reproduce, reproduceCommand, shellLine } from "./reproduce.ts";
import { filesOf, type Sources } from "./sources.ts";
import { actionText, actors, changesText, findings, goroutineLabel, type Row, rowsOf, sentence } from "./story.ts";
import {
  alsoOnBase,
  byImportance,
  duration,
  effort,
  hasLine,
  isViolation,
  locationOf,
  outcome,
  place,
  remarks,
  tally,
  title,
  type Violation,
} from "./wording.ts";

export interface HtmlOptions {
  sources?: Sources;
  /** Default: `reproduceCommand`, with no flags. */
  reproduce?: Reproduce;
}

const mostRows = 5000;
const mostColumns = 6;

/** Text that is HTML already. Anything else that goes into a template is escaped. */
class Markup {
  readonly text: string;
  constructor(text: string) {
    this.text = text;
  }
}

type Content = string | number | Markup | readonly Content[];

function rendered(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(rendered).join("");
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function html(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((literal, index) => literal + rendered(contents[index] ?? "")).join(""));
}

function preformatted(text: string): Markup {
  return html`<pre>${printableLines(text).map((line) => html`${line}\n`)}</pre>`;
}

/** The page may run its own script and style, and load nothing. */
function policy(): string {
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return `default-src 'none'; script-src ${hash(pageScript)}; style-src ${hash(pageStyle)}`;
}

export function formatHtml(report: Report, options: HtmlOptions = {}): string {
  const results = byImportance(report.results);
  const data = printableJson(pageData(results.filter(isViolation), options.sources)).replaceAll("<", "\\u003c");
  const failures = (report.failures ?? []).map(
    (failure) =>
      html`<section><h2 class="violated">${failure.package} does not build</h2>${preformatted(failure.message)}</section>`,
  );
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy()}">
<title>go2pins: ${tally(report)}</title>
<style>${new Markup(pageStyle)}</style>
</head>
<body>
<h1>go2pins: ${tally(report)}</h1>
${overview(results)}
${failures}
${results.map((result, index) => (hasSection(result) ? section(result, index, options) : ""))}
<script type="application/json" id="data">${new Markup(data.replace(/^ +/gm, ""))}</script>
<script>${new Markup(pageScript)}</script>
</body>
</html>
`.text;
}

function pageData(violations: readonly Violation[], sources: Sources = new Map()): PageData {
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

function hasSection(result: Result): boolean {
  return result.verdict !== "verified" || remarks(result).length > 0;
}

function overview(results: readonly Result[]): Content {
  if (results.length === 0) return "";
  const rows = results.map((result, index) => {
    const entry = hasSection(result) ? html`<a href="#result-${index}">${result.entry}</a>` : result.entry;
    const verdict = `${outcome(result)}${result.preexisting ? `, ${alsoOnBase}` : ""}`;
    const cells = [
      entry,
      result.package,
      result.property,
      result.states.toLocaleString("en-US"),
      duration(result.seconds),
    ];
    return html`<tr><td class="${result.verdict}">${verdict}</td>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`;
  });
  const heads = ["Result", "Entry", "Package", "Property", "States", "Time"].map((head) => html`<th>${head}</th>`);
  return html`<div class="overview"><table><tr>${heads}</tr>\n${rows}</table></div>`;
}

function section(result: Result, index: number, options: HtmlOptions): Markup {
  const location = locationOf(result);
  const facts = [result.package, location ? place(location) : "", effort(result), result.preexisting ? alsoOnBase : ""];
  return html`<section id="result-${index}">
<h2 class="${result.verdict}">${title(result)}</h2>
<div class="faint">${facts.filter(Boolean).join(" · ")}</div>
<p>${result.message}</p>
${isViolation(result) ? counterexample(result, options) : ""}
${remarks(result).map((text) => html`<p class="faint">${text}</p>`)}
</section>
`;
}

function counterexample(result: Violation, options: HtmlOptions): Markup {
  const ends = findings(result).map(
    (end) =>
      html`<li>${end.subject} <code>${end.action}</code>${end.rest} <span class="faint">${hasLine(end) ? place(end) : ""}</span></li>`,
  );
  return html`${ends.length > 0 ? html`<ul>${ends}</ul>` : ""}
<div class="run" tabindex="-1">
<div class="controls">
<button data-move="first">First</button><button data-move="previous">← Previous</button>
<button data-move="next">Next →</button><button data-move="last">Last</button>
<span class="position" aria-live="polite"></span>
</div>
<div class="panes">
<div class="pane"><h3>Steps</h3><div class="steps">${steps(result)}</div></div>
<div class="pane"><h3 class="file">Source</h3><div class="source"></div></div>
<div class="pane"><h3>Goroutines</h3><dl class="goroutines"></dl></div>
<div class="pane"><h3>Channels and locks</h3><dl class="objects"></dl></div>
<div class="pane"><h3>Values</h3><dl class="values"></dl></div>
</div>
</div>
${result.output ? html`<p>Output:</p>${preformatted(result.output)}` : ""}
<p>To reproduce: <code>${shellLine((options.reproduce ?? reproduceCommand)(result))}</code></p>`;
}

/** What the script needs in order to show the state after `taken` steps, at a place in the source. */
function selectable(taken: number, location: Location | undefined, caption: string): Markup {
  const { file, line } = hasLine(location) ? location : { file: "", line: 0 };
  return html`data-taken="${taken}" data-file="${file}" data-line="${line}" data-caption="${caption}"`;
}

/** The steps, and after them the places at which the run ends. */
function steps(result: Violation): Markup {
  const rows = rowsOf(result, mostRows);
  const goroutines = actors(rows);
  const wide = goroutines.length <= mostColumns;
  const heads = [
    "Step",
    ...(wide ? goroutines.map((id) => goroutineLabel(result, id)) : ["Goroutine", "Action"]),
    "Changes",
  ];
  const across = (text: string): Markup => html`<td colspan="${heads.length - 1}">${text}</td>`;
  const total = result.trace.length;
  const stepRow = (row: Row): Markup => {
    if (row.type !== "step")
      return html`<tr class="${row.type}"><td>${row.type === "loop" ? "↻" : "⋮"}</td>${across(row.text)}</tr>\n`;
    const { step, number, times } = row;
    const cells = wide
      ? goroutines.map((id) => (id === step.goroutine ? actionText(row) : ""))
      : [goroutineLabel(result, step.goroutine), actionText(row)];
    const repeats = result.loopStart !== null && number > result.loopStart;
    const data = selectable(
      number + times - 1,
      step,
      `Step ${number} of ${total}${repeats ? ", which repeats for ever" : ""}`,
    );
    const columns = [number, ...cells, changesText(step)].map((cell) => html`<td>${cell}</td>`);
    return html`<tr class="${repeats ? "repeats" : ""}" ${data}>${columns}</tr>\n`;
  };
  const ends = findings(result).map((end): [Location | undefined, string] => [end, sentence(end)]);
  if (ends.length === 0) ends.push([locationOf(result) ?? result.trace.at(-1), outcome(result)]);
  const endRows = ends.map(
    ([location, text]) =>
      html`<tr class="violated" ${selectable(total, location, "The end of the run")}><td>✗</td>${across(text)}</tr>\n`,
  );
  return html`<table><tr>${heads.map((head) => html`<th>${head}</th>`)}</tr>\n${rows.map(stepRow)}${endRows}</table>`;
}
