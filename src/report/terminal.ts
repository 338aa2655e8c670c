// The pieces that terminal reports and `replay` share.
import picocolors from "picocolors";
import stringWidth from "string-width";
import type { Location } from "../results.ts";
import { clip, printable, printableLines } from "./printable.ts";
import type { Sources } from "./sources.ts";
import { hasLine } from "./wording.ts";

export interface TerminalOptions {
  colour?: boolean;
  /** In columns. Default 120. */
  width?: number;
  sources?: Sources;
  /** The name under which the reader can open a file of the report. */
  fileName?: (file: string) => string;
}

export type Paint = (text: string) => string;

export class Terminal {
  readonly colours: ReturnType<typeof picocolors.createColors>;
  readonly width: number;
  readonly #options: TerminalOptions;

  constructor(options: TerminalOptions) {
    this.colours = picocolors.createColors(options.colour ?? false);
    this.width = options.width ?? 120;
    this.#options = options;
  }

  /** Each goroutine keeps its colour throughout. Red and green are left to the verdicts. */
  paintOf(goroutine: number): Paint {
    const { cyan, yellow, magenta, blue, dim } = this.colours;
    return [cyan, yellow, magenta, blue][(goroutine - 1) % 4] ?? dim;
  }

  place(location: Location): string {
    if (!hasLine(location)) return "";
    return printable(`${this.#options.fileName?.(location.file) ?? location.file}:${location.line}`);
  }

  /** The rows that the lines take once the terminal has wrapped them. */
  heightOf(lines: readonly string[]): number {
    return lines.reduce((rows, line) => rows + Math.max(1, Math.ceil(stringWidth(line) / this.width)), 0);
  }

  /** The first lines, as many as fit in `height` rows. */
  cropped(lines: readonly string[], height: number): string[] {
    const kept = lines.slice(0, Math.max(0, height));
    while (kept.length > 0 && this.heightOf(kept) > height) kept.pop();
    return kept;
  }

  /** The marked line with `context` lines on each side, or nothing if the source is not at hand. */
  excerpt({ file, line }: Location, context: number): string[] {
    const lines = this.#options.sources?.get(file)?.replace(/\n$/, "").split("\n") ?? [];
    if (line < 1 || line > lines.length) return [];
    const first = Math.max(1, line - context);
    return lines.slice(first - 1, line + context).map((text, offset) => {
      const marked = first + offset === line;
      const gutter = `${marked && context > 0 ? ">" : " "}${String(first + offset).padStart(4)} │ `;
      const code = clip(printableLines(text)[0] ?? "", Math.max(20, this.width - 12));
      return marked ? `${this.colours.dim(gutter)}${code}` : this.colours.dim(`${gutter}${code}`.trimEnd());
    });
  }
}

export function indent(lines: readonly string[], spaces = 2): string[] {
  return lines.map((line) => (line === "" ? line : " ".repeat(spaces) + line));
}

/** The width that each column needs. Cells may hold colours and wide characters. */
export function columnWidths(rows: readonly (readonly string[])[]): number[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, stringWidth(cell));
    });
  }
  return widths;
}

export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = columnWidths(rows);
  const padded = (cell: string, column: number): string =>
    widths[column] ? cell + " ".repeat(widths[column] - stringWidth(cell) + 2) : "";
  return rows.map((row) => row.map(padded).join("").trimEnd());
}
