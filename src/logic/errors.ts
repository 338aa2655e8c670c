// Errors that point into a formula.
import { InputError } from "../errors.ts";
import type { FormulaSource } from "../request.ts";

const excerptReach = 50;

/** The column, in its file or else in the formula, of the character at `offset`. */
export function columnOf(source: FormulaSource, offset: number): number {
  return source.origin?.columns?.[offset] ?? (source.origin?.column ?? 1) + offset;
}

/** An error that names the place, and shows the formula with a caret under the character at `offset`. */
export function formulaError(source: FormulaSource, offset: number, message: string): InputError {
  const { origin, text } = source;
  const column = columnOf(source, offset);
  const place = origin ? `${origin.file}:${origin.line}:${column}` : `formula, column ${column}`;
  const start = Math.max(0, offset - excerptReach);
  const end = offset + excerptReach;
  const before = (start > 0 ? "…" : "") + text.slice(start, offset);
  const after = text.slice(offset, end) + (end < text.length ? "…" : "");
  const excerpt = (before + after).replace(/\p{Cc}/gu, " ");
  return new InputError(`${place}: ${message}\n    ${excerpt}\n    ${" ".repeat([...before].length)}^`);
}
