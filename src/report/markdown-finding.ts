// One finding in Markdown: what is wrong and the few steps that decide it, with all else folded.
import type { Finding, Location } from "../results.ts";
import { endsOf, stackLines } from "./ends.ts";
import type { MarkdownOptions } from "./markdown.ts";
import {
  code,
  details,
  fenced,
  htmlCode,
  link,
  list,
  paragraphs,
  prose,
  tableHead,
  tableRow,
} from "./markdown-text.ts";
import { sequenceDiagram } from "./mermaid.ts";
import { caveatText, marksOf, some } from "./overview.ts";
import { clip } from "./printable.ts";
import { reproduceCommand, shellLine } from "./reproduce.ts";
import {
  actionText,
  actors,
  changesText,
  decidingRows,
  goroutineLabel,
  type Row,
  rowsOf,
  type StepRow,
  shortened,
} from "./story.ts";
import { count, formulaOf, hasLine, locationOf, outcome, place, remarks, shortPlace } from "./wording.ts";

/** A part of the text that is never cut inside: its forms, from the fullest to the briefest. */
export type Section = string[];

const mostRows = 60;
const mostDecidingRows = 6;
const mostColumns = 4;
const mostEnds = 4;
const mostStackLines = 120;
const mostOutputLines = 30;
const mostLinesOfGo = 60;

export function placeLink(location: Location | undefined, options: MarkdownOptions, name = shortPlace): string {
  return hasLine(location) ? link(code(name(location)), options.link?.(location)) : "";
}

function mark({ severity, preexisting }: Finding): string {
  return preexisting ? "➖" : severity === "bug" ? "❌" : "⚠️";
}

function title(finding: Finding, name: (text: string) => string, where: (location: Location) => string): string {
  const [formula, location] = [formulaOf(finding), locationOf(finding)];
  const others = finding.entries.length - 1;
  const marks = marksOf(finding).join(", ");
  return [
    `${mark(finding)} ${outcome(finding)} in ${name(finding.entry)}`,
    others > 0 ? ` and ${others} more` : "",
    formula === undefined ? "" : `: ${name(formula)}`,
    formula === undefined && location ? ` at ${where(location)}` : "",
    marks && ` (${marks})`,
  ].join("");
}

/** Under a heading of its own. */
export function unfolded(finding: Finding, options: MarkdownOptions): Section {
  const heading = `### ${title(finding, code, (location) => placeLink(location, options))}`;
  return bodies(finding, options, false).map((body) => paragraphs([heading, body]));
}

/** Behind one line. */
export function folded(finding: Finding, options: MarkdownOptions): Section {
  const summary = title(finding, htmlCode, (location) => htmlCode(shortPlace(location)));
  return bodies(finding, options, true).map((body) => details(summary, body));
}

/** The message of a race or a cycle would only repeat the ends that follow it. */
function lead({ accesses = [], waiters = [], message }: Finding): string {
  const cycle = waiters.filter(({ root }) => root).length;
  if (accesses.length === 2) return "Nothing orders these two accesses.";
  return cycle > 1 ? `${cycle} goroutines wait for each other, for ever.` : prose(message, 400);
}

function bodies(finding: Finding, options: MarkdownOptions, lacksLink: boolean): string[] {
  const reason = finding.confirmation?.reason;
  const message = [lead(finding), caveatText(finding), reason ? prose(reason, 400) : ""];
  const opening = message.filter(Boolean).join(" ");
  const location = locationOf(finding);
  const needsPlace = location && (lacksLink || formulaOf(finding) !== undefined);
  const ends = ending(finding, options) || (needsPlace ? `At ${placeLink(location, options, place)}.` : "");
  const deciding = stepTable(finding, decidingRows(finding, mostDecidingRows), options);
  const command = `To reproduce:\n\n${fenced(shellLine((options.reproduce ?? reproduceCommand)(finding)), "sh")}`;
  const others =
    finding.entries.length > 1
      ? `In ${some(
          finding.entries.map((entry) => code(entry)),
          20,
        )}.`
      : "";
  const source = sequenceDiagram(finding);
  const whole = paragraphs([
    stacks(finding),
    source === undefined ? "" : `\`\`\`mermaid\n${source}\n\`\`\``,
    stepTable(finding, rowsOf(finding, mostRows), options),
    output(finding),
    others,
    list(remarks(finding).map((text) => prose(text))),
    command,
  ]);
  const summary = `${stacks(finding) && "Stacks, "}${count(finding.trace.length, "step")} and the command to reproduce it`;
  return [
    paragraphs([opening, ends, deciding, answerOfGo(finding), details(summary, whole)]),
    paragraphs([opening, ends, deciding, command]),
    paragraphs([opening, ends]),
    prose(finding.message, 400),
  ];
}

function ending(finding: Finding, options: MarkdownOptions): string {
  const all = endsOf(finding);
  const items = all
    .slice(0, all.length > mostEnds ? mostEnds - 1 : mostEnds)
    .map((end) =>
      [
        `${prose(end.subject)} ${code(end.action, 100)}`,
        end.within ? ` in ${code(end.within)}` : "",
        end.rest && `, ${prose(end.rest.slice(2))}`,
        hasLine(end) ? ` · ${placeLink(end, options)}` : "",
        end.inside ? `, inside ${code(end.inside.function)} at ${placeLink(end.inside, options, place)}` : "",
      ].join(""),
    );
  const hidden = all.length - items.length;
  return list(hidden > 0 ? [...items, `and ${hidden} more, with the stacks below`] : items);
}

function stacks(finding: Finding): string {
  const lines = stackLines(endsOf(finding));
  const shown = lines.slice(0, mostStackLines).map((line) => clip(line, 300));
  return lines.length === 0 ? "" : fenced([...shown, ...(lines.length > shown.length ? ["…"] : [])].join("\n"), "text");
}

/** One column for each goroutine, or for many goroutines one column that names them. */
function stepTable(finding: Finding, rows: readonly Row[], options: MarkdownOptions): string {
  const goroutines = actors(rows);
  if (goroutines.length === 0) return "";
  const label = (goroutine: number): string => code(goroutineLabel(finding, goroutine), 40);
  const action = (row: StepRow): string =>
    code(
      actionText(row).replace(/\S+/g, (word) => shortened(word, 36)),
      100,
    );
  const steps = rows.filter((row) => row.type === "step");
  const widthOf = (id: number): number =>
    Math.max(label(id).length, ...steps.filter(({ step }) => step.goroutine === id).map((row) => action(row).length));
  const changed = steps.some(({ step }) => step.changes?.length);
  // A comment is about 100 characters of code wide, and a cell that wraps costs more height than a column saves.
  const wide =
    goroutines.length <= mostColumns && goroutines.reduce((sum, id) => sum + widthOf(id), 0) <= (changed ? 56 : 76);
  const cells = (row: StepRow): string[] =>
    wide
      ? goroutines.map((goroutine) => (goroutine === row.step.goroutine ? action(row) : ""))
      : [label(row.step.goroutine), action(row)];
  const head = [
    "Step",
    ...(wide ? goroutines.map(label) : ["Goroutine", "Action"]),
    "Line",
    ...(changed ? ["Changes"] : []),
  ];
  const body = rows.map((row) => {
    if (row.type !== "step") return tableRow([row.type === "loop" ? "↻" : "⋮", `**${row.text}**`]);
    const changes = changed ? [code(changesText(row.step), 60)] : [];
    return tableRow([
      String(row.number),
      ...cells(row),
      row.step.goroutine === 0 ? "" : placeLink(row.step, options),
      ...changes,
    ]);
  });
  return [tableHead(head), ...body].join("\n");
}

function output({ output = "" }: Finding): string {
  if (output.trim() === "") return "";
  const lines = output.trimEnd().split("\n");
  const shown = lines.slice(-mostOutputLines).map((line) => clip(line, 300));
  const heading = lines.length > mostOutputLines ? `Output, last ${mostOutputLines} lines:` : "Output:";
  return paragraphs([heading, fenced(shown.join("\n"), "text")]);
}

function answerOfGo({ confirmation }: Finding): string {
  if (!confirmation?.output.trim()) return "";
  const lines = confirmation.output.trimEnd().split("\n");
  const shown = lines.slice(0, mostLinesOfGo).map((line) => clip(line, 300));
  const summary = `What Go printed${lines.length > mostLinesOfGo ? `, first ${mostLinesOfGo} lines` : ""}`;
  return details(summary, fenced(shown.join("\n"), "text"));
}
