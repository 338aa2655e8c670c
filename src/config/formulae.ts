// Formulae files: one formula a line.
import path from "node:path";
import { InputError } from "../errors.ts";
import { parseFormula } from "../logic/parser.ts";
import type { FormulaSource } from "../request.ts";
import { withoutComment } from "./comments.ts";
import { maxFormulae, readText } from "./text.ts";

/** Reads `file`, which is relative to `folder`. */
export async function loadFormulae({ folder, file }: { folder: string; file: string }): Promise<FormulaSource[]> {
  return parseFormulae(await readText(path.resolve(folder, file), file), file);
}

export function parseFormulae(text: string, file: string): FormulaSource[] {
  const formulae = text.split("\n").flatMap((line, index) => {
    const kept = withoutComment(line).trimEnd();
    const formula = (/[,;]$/.test(kept) ? kept.slice(0, -1) : kept).trim();
    if (formula === "") return [];
    return [{ name: formula, text: formula, origin: { file, line: index + 1, column: line.search(/\S/) + 1 } }];
  });
  if (formulae.length === 0) throw new InputError(`${file}: there is no formula in this file. Write one a line.`);
  if (formulae.length > maxFormulae) throw new InputError(`${file}: there are more than ${maxFormulae} formulae.`);
  for (const formula of formulae) parseFormula(formula);
  return formulae;
}
