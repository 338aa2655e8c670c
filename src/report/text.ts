// The report for a terminal or a log. What matters most comes last, where the reader's eye rests.
import type { Finding, Report, Result } from "../results.ts";
import { type End, endsOf } from "./ends.ts";
import { manualUrl, pages } from "./manual.ts";
import {
  byObstacle,
  caveatText,
  type Doubt,
  doubtTitles,
  headline,
  marksOf,
  obstacleText,
  operationNames,
  overviewOf,
  some,
  uncheckedCounts,
} from "./overview.ts";
import { clip, printable, printableLines } from "./printable.ts";
import { type Reproduce, shellLine } from "./reproduce.ts";
import { actionText, actors, briefRows, changesText, goroutineLabel, rowsOf, type StepRow } from "./story.ts";
import { aligned, columnWidths, indent, Terminal, type TerminalOptions } from "./terminal.ts";
import {
  effort,
  formulaOf,
  hasLine,
  locationOf,
  remarks,
  shortPlace,
  tally,
  title,
  type Violation,
} from "./wording.ts";

export interface TextOptions extends TerminalOptions {
  /** If given, each violation ends with the command that finds it again. */
  reproduce?: Reproduce;
  /** Shows all the steps of a long run, and not only those that decide it. */
  verbose?: boolean;
}

const mostRows = 120;
/** A run of more rows than this shows only the deciding ones. */
const mostWholeRows = 20;
const mostDecidingRows = 10;
/** Among more findings than this, only the new bugs have their steps. */
const mostWithSteps = 3;
const mostEnds = 12;
const mostFrames = 8;
const mostOutputLines = 20;
const mostLinesOfGo = 40;

/** Build failures are counted, but their messages are left to the caller, who has a stream for errors. */
export function formatText(report: Report, options: TextOptions = {}): string {
  const terminal = new Terminal(options);
  const { bold, dim, green, red, yellow } = terminal.colours;
  const { bugs, warnings, old, failures, regressions, unsupported, partial, ...overview } = overviewOf(report);
  const paint = failures.length + bugs.length > 0 ? red : report.verdict === "verified" ? green : yellow;
  const hasRemarks =
    bugs.length + warnings.length + old.length + regressions.length + (report.unreached?.length ?? 0) > 0;
  const isCrowded = !options.verbose && bugs.length + warnings.length + old.length > mostWithSteps;
  const unchecked = uncheckedCounts(report).join(", ");
  const paragraphs = [
    [
      ...overview.verified.flatMap((result) => verified(result, terminal)),
      ...partial.flatMap((result) => searchedInPart(result, terminal)),
      ...(report.skipped ?? []).map(({ entry, reason }) => dim(printable(`- Skipped ${entry}: ${reason}`))),
    ],
    doubts(doubtTitles.unsupported(unsupported), unsupported, terminal),
    doubts(doubtTitles.regressions(regressions), regressions, terminal),
    unreached(report, terminal),
    ...[...old, ...warnings, ...bugs].map((finding) =>
      violation(finding, terminal, options, !isCrowded || bugs.includes(finding)),
    ),
    (report.warnings ?? []).map(({ location, message }) =>
      yellow(`! ${location ? `${terminal.place(location)}: ` : ""}${printable(message)}`),
    ),
    [
      ...(unchecked ? [dim(`Not checked: ${unchecked}.`)] : []),
      ...(hasRemarks ? [`Findings: ${headline(report)}.`] : []),
      bold(paint(`go2pins: ${tally(report)}`)),
    ],
  ];
  return `${joined(paragraphs).join("\n")}\n`;
}

/** The paragraphs that have lines, with an empty line between them. */
export function joined(paragraphs: readonly string[][]): string[] {
  return paragraphs.filter((lines) => lines.length > 0).flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
}

function remarkLines(result: Result, terminal: Terminal): string[] {
  return remarks(result).map((text) => terminal.colours.dim(printable(text)));
}

function nameAndEffort(result: Result, terminal: Terminal): string {
  const formula = formulaOf(result);
  const name = printable(formula === undefined ? result.entry : `${result.entry}: ${formula}`);
  return `${name} ${terminal.colours.dim(`(${printable(result.package)}, ${effort(result)})`)}`;
}

function verified(result: Result, terminal: Terminal): string[] {
  return [
    `${terminal.colours.green("✓ Verified")} ${nameAndEffort(result, terminal)}`,
    ...indent(remarkLines(result, terminal)),
  ];
}

function searchedInPart(result: Doubt, terminal: Terminal): string[] {
  const location = locationOf(result);
  const covered = `${result.states > 0 ? "Nothing found" : "Not searched"}: ${printable(obstacleText(result))}${location ? ` at ${terminal.place(location)}` : ""}`;
  return [
    `~ Inconclusive (budget) in ${nameAndEffort(result, terminal)}`,
    ...indent([terminal.colours.dim(covered), ...remarkLines(result, terminal)]),
  ];
}

function doubts(heading: string, results: readonly Doubt[], terminal: Terminal): string[] {
  if (results.length === 0) return [];
  const { bold, dim, yellow } = terminal.colours;
  const lines = byObstacle(results).flatMap((alike) => [
    printable(
      `${some(
        alike.map(({ entry }) => entry),
        8,
      )}: ${obstacleText(alike[0])}`,
    ),
    ...indent(locationLines(alike[0], terminal, 0)),
  ]);
  const advice = results.some(({ reason }) => reason === "unsupported")
    ? [
        dim(
          `To replace a function, mark one of the same signature with //go2pins:stub NAME: ${manualUrl}/${pages.stubs}`,
        ),
      ]
    : [];
  return [bold(yellow(`? Inconclusive: ${heading}`)), ...indent([...lines, ...advice])];
}

function unreached({ unreached = [] }: Report, terminal: Terminal): string[] {
  if (unreached.length === 0) return [];
  const lines = unreached.map((line) => `${terminal.place(line)}: ${operationNames[line.operation]}`);
  return [terminal.colours.yellow("? Changed lines with concurrent code that no test reached"), ...indent(lines)];
}

/** The title, and the sentence that states the bug. */
export function opening(result: Violation, terminal: Terminal): string[] {
  const { bold, dim, red, yellow } = terminal.colours;
  const paint = result.severity === "warning" ? yellow : red;
  const details = [printable(result.package), effort(result), ...marksOf(result)];
  const sentences = [clip(result.message, 4000), caveatText(result), result.confirmation?.reason ?? ""];
  return [
    `${bold(paint(`✗ ${printable(title(result))}`))} ${dim(`(${details.join(", ")})`)}`,
    ...indent(sentences.flatMap(printableLines)),
  ];
}

function locationLines(result: Result, terminal: Terminal, context: number): string[] {
  const location = locationOf(result);
  return location ? [`at ${terminal.place(location)}`, ...terminal.excerpt(location, context)] : [];
}

/** A stack of one frame would only repeat the end. */
function stackLines({ stack }: End, terminal: Terminal): string[] {
  const frames = stack.slice(0, mostFrames).map((frame) => [printable(frame.function), terminal.place(frame)]);
  const lines = [...aligned(frames), ...(stack.length > mostFrames ? ["…"] : [])];
  return stack.length > 1
    ? indent(
        lines.map((line) => terminal.colours.dim(line)),
        8,
      )
    : [];
}

/** Who waits for what, or both sides of a race, or else the line at fault. */
export function ending(result: Violation, terminal: Terminal): string[] {
  const all = endsOf(result);
  if (all.length === 0) return locationLines(result, terminal, 2);
  const lines = all.slice(0, mostEnds).flatMap((end) => {
    const subject = terminal.paintOf(end.goroutine)(printable(end.subject));
    const action = terminal.colours.bold(printable(end.action));
    const where = hasLine(end) ? `  ${terminal.colours.dim(terminal.place(end))}` : "";
    const rest = printable(`${end.within ? ` in ${end.within}` : ""}${end.rest}`);
    return [`${subject} ${action}${rest}${where}`, ...terminal.excerpt(end, 0), ...stackLines(end, terminal)];
  });
  return all.length > mostEnds ? [...lines, `and ${all.length - mostEnds} more`] : lines;
}

/** One column for each goroutine if the terminal has room for that, else one column that names them. */
function steps(result: Violation, terminal: Terminal, verbose: boolean): string[] {
  const { dim, bold } = terminal.colours;
  const all = rowsOf(result, mostRows);
  const isBrief = !verbose && all.length > mostWholeRows && result.trace.some(({ decides }) => decides);
  const rows = isBrief ? briefRows(result, mostDecidingRows) : all;
  const stepRows = rows.filter((row) => row.type === "step");
  if (stepRows.length === 0) return [];
  const goroutines = actors(rows);
  const painted = (goroutine: number, text: string): string => terminal.paintOf(goroutine)(printable(clip(text, 60)));
  const label = (goroutine: number): string => painted(goroutine, goroutineLabel(result, goroutine));
  const action = (row: StepRow): string => painted(row.step.goroutine, actionText(row));
  const table = (heads: string[], cells: (row: StepRow) => string[]): string[][] => [
    [dim("step"), ...heads, dim("line")],
    ...stepRows.map((row) => [
      dim(String(row.number).padStart(4)),
      ...cells(row),
      row.step.goroutine !== 0 && hasLine(row.step) ? dim(printable(shortPlace(row.step))) : "",
    ]),
  ];
  const wide = table(
    goroutines.map((goroutine) => bold(label(goroutine))),
    (row) => goroutines.map((goroutine) => (goroutine === row.step.goroutine ? action(row) : dim("·"))),
  );
  const fits = columnWidths(wide).reduce((sum, width) => sum + width + 2, 0) <= terminal.width;
  const cells = fits
    ? wide
    : table([dim("goroutine"), dim("action")], (row) => [label(row.step.goroutine), action(row)]);
  stepRows.forEach((row, index) => {
    cells[index + 1]?.push(printable(clip(changesText(row.step), 120)));
  });
  const [head = "", ...lines] = aligned(cells);
  const marks = { loop: "↻", gap: "⋮" };
  return [
    head,
    ...rows.map((row) =>
      row.type === "step"
        ? (lines.shift() ?? "")
        : (row.type === "gap" ? dim : bold)(`   ${marks[row.type]}  ${row.text}`),
    ),
    ...(isBrief ? [dim("These steps decide the outcome. With -v, the others are shown too.")] : []),
  ];
}

export function outputLines(result: Violation, terminal: Terminal): string[] {
  const lines = printableLines(result.output ?? "");
  if (lines.length === 0) return [];
  const heading = lines.length > mostOutputLines ? `Output, last ${mostOutputLines} lines:` : "Output:";
  return [heading, ...lines.slice(-mostOutputLines).map((line) => `${terminal.colours.dim("│")} ${clip(line, 500)}`)];
}

function answerOfGo({ confirmation }: Violation, terminal: Terminal, verbose: boolean): string[] {
  const lines = printableLines(confirmation?.output ?? "");
  if (lines.length === 0) return [];
  const shown = verbose ? lines : lines.slice(0, mostLinesOfGo);
  const heading = `What Go printed${shown.length < lines.length ? `, first ${shown.length} lines` : ""}:`;
  return [heading, ...shown.map((line) => `${terminal.colours.dim("│")} ${clip(line, 500)}`)];
}

function violation(
  finding: Finding,
  terminal: Terminal,
  { reproduce, verbose = false }: TextOptions,
  withSteps: boolean,
): string[] {
  const others = finding.entries.filter((entry) => entry !== finding.entry);
  const body = [
    ending(finding, terminal),
    ...(withSteps ? [steps(finding, terminal, verbose), outputLines(finding, terminal)] : []),
    answerOfGo(finding, terminal, verbose),
    [
      ...(others.length > 0 ? [printable(`Also in ${some(others, verbose ? others.length : 8)}.`)] : []),
      ...(withSteps ? remarkLines(finding, terminal) : []),
      ...(reproduce ? [`To reproduce: ${printable(shellLine(reproduce(finding)))}`] : []),
    ],
  ];
  return joined([opening(finding, terminal), ...body.map((lines) => indent(lines))]);
}
