// The report for a terminal or a log. What matters most comes last, where the reader's eye rests.
import type { Report, Result } from "../results.ts";
import { clip, printable, printableLines } from "./printable.ts";
import { type Reproduce, shellLine } from "./reproduce.ts";
import { actionText, actors, changesText, findings, goroutineLabel, rowsOf, type StepRow } from "./story.ts";
import { aligned, columnWidths, indent, type Paint, Terminal, type TerminalOptions } from "./terminal.ts";
import {
  alsoOnBase,
  count,
  effort,
  formulaOf,
  hasLine,
  isViolation,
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
}

const mostRows = 120;
const mostFindings = 12;
const mostOutputLines = 20;

/** Build failures are counted, but their messages are left to the caller, who has a stream for errors. */
export function formatText(report: Report, options: TextOptions = {}): string {
  const terminal = new Terminal(options);
  const { bold, green, red, yellow } = terminal.colours;
  const verdict = report.failures?.length ? "violated" : report.verdict;
  const paint = { verified: green, violated: red, inconclusive: yellow }[verdict];
  const paragraphs = [
    report.results.filter((result) => result.verdict === "verified").flatMap((result) => verified(result, terminal)),
    ...report.results
      .filter((result) => result.verdict === "inconclusive")
      .map((result) => inconclusive(result, terminal)),
    ...report.results.filter(isViolation).map((result) => violation(result, terminal, options.reproduce)),
    [bold(paint(`go2pins: ${tally(report)}`))],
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

function verified(result: Result, terminal: Terminal): string[] {
  const { green, dim } = terminal.colours;
  const formula = formulaOf(result);
  const name = printable(formula === undefined ? result.entry : `${result.entry}: ${formula}`);
  const details = dim(`(${printable(result.package)}, ${effort(result)})`);
  return [`${green("✓ Verified")} ${name} ${details}`, ...indent(remarkLines(result, terminal))];
}

/** The title, and the sentence that states the bug. */
export function opening(result: Result, terminal: Terminal): string[] {
  const { bold, dim, red, yellow } = terminal.colours;
  const [mark, paint]: [string, Paint] = isViolation(result) ? ["✗", red] : ["?", yellow];
  const details = [printable(result.package), effort(result), ...(result.preexisting ? [alsoOnBase] : [])];
  return [
    `${bold(paint(`${mark} ${printable(title(result))}`))} ${dim(`(${details.join(", ")})`)}`,
    ...indent(printableLines(clip(result.message, 4000))),
  ];
}

function locationLines(result: Result, terminal: Terminal, context: number): string[] {
  const location = locationOf(result);
  return location ? [`at ${terminal.place(location)}`, ...terminal.excerpt(location, context)] : [];
}

function inconclusive(result: Result, terminal: Terminal): string[] {
  return [
    ...opening(result, terminal),
    ...indent([...locationLines(result, terminal, 0), ...remarkLines(result, terminal)]),
  ];
}

/** Who waits for what, or both sides of a race, or else the line at fault. */
export function ending(result: Violation, terminal: Terminal): string[] {
  const all = findings(result);
  if (all.length === 0) return locationLines(result, terminal, 2);
  const lines = all.slice(0, mostFindings).flatMap((finding) => {
    const subject = terminal.paintOf(finding.goroutine)(printable(finding.subject));
    const action = terminal.colours.bold(printable(finding.action));
    const where = hasLine(finding) ? `  ${terminal.colours.dim(terminal.place(finding))}` : "";
    return [`${subject} ${action}${printable(finding.rest)}${where}`, ...terminal.excerpt(finding, 0)];
  });
  return all.length > mostFindings ? [...lines, `and ${count(all.length - mostFindings, "more goroutine")}`] : lines;
}

/** One column for each goroutine if the terminal has room for that, else one column that names them. */
function steps(result: Violation, terminal: Terminal): string[] {
  const { dim, bold } = terminal.colours;
  const rows = rowsOf(result, mostRows);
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
      hasLine(row.step) ? dim(printable(shortPlace(row.step))) : "",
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
    cells[index + 1]?.push(printable(clip(changesText(row.step), 200)));
  });
  const [head = "", ...lines] = aligned(cells);
  const marks = { loop: "↻", gap: "⋮" };
  return [
    head,
    ...rows.map((row) => (row.type === "step" ? (lines.shift() ?? "") : bold(`   ${marks[row.type]}  ${row.text}`))),
  ];
}

export function outputLines(result: Violation, terminal: Terminal): string[] {
  const lines = printableLines(result.output ?? "");
  if (lines.length === 0) return [];
  const heading = lines.length > mostOutputLines ? `Output, last ${mostOutputLines} lines:` : "Output:";
  return [heading, ...lines.slice(-mostOutputLines).map((line) => `${terminal.colours.dim("│")} ${clip(line, 500)}`)];
}

function violation(result: Violation, terminal: Terminal, reproduce: Reproduce | undefined): string[] {
  const command = reproduce ? [`To reproduce: ${printable(shellLine(reproduce(result)))}`] : [];
  const body = [
    ending(result, terminal),
    steps(result, terminal),
    outputLines(result, terminal),
    [...remarkLines(result, terminal), ...command],
  ];
  return joined([opening(result, terminal), ...body.map((lines) => indent(lines))]);
}
