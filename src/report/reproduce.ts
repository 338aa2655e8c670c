// The command that finds a violation again.
import type { Result } from "../results.ts";
import { unprintable } from "./printable.ts";

/** The words of the command for a result. */
export type Reproduce = (result: Result) => string[];

/** A relative path with forward slashes, as the go command tells it from an import path. */
export function folderPattern(folder: string): string {
  return /^\.\.?(\/|$)/.test(folder) ? folder : `./${folder}`.replace(/\/$/, "");
}

/** To be run in the report's root. `flags` are those of the first check that bear on the verdict. */
export function reproduceCommand(result: Result, flags: readonly string[] = [], targets?: readonly string[]): string[] {
  const target = result.folder === undefined ? result.package : folderPattern(result.folder);
  // Another formula may be about another package, and would then be refused for matching no entry.
  const isOtherFormula = (index: number): boolean =>
    flags[index] === "--ltl" && flags[index + 1]?.trim() !== result.property;
  const kept = flags.filter((_, index) => !isOtherFormula(index) && !isOtherFormula(index - 1));
  return ["go2pins", "check", "--run", `^${result.entry}$`, ...kept, ...(targets ?? [target])];
}

function quoted(word: string): string {
  return /^[\w./=,@+-]+$/.test(word) ? word : `'${word.replace(unprintable, " ").replaceAll("'", "'\\''")}'`;
}

/** One line for a POSIX shell, in which each word stays one word. */
export function shellLine(words: readonly string[]): string {
  return words.map(quoted).join(" ");
}
