// Finds the //go2pins:ignore directives on lines and functions, and the directives that have no effect.
import type { Node } from "web-tree-sitter";
import { loadGoSyntax } from "../changes/syntax.ts";
import { parseDirective } from "../config/directives.ts";
import { InputError } from "../errors.ts";
import { nearestNames } from "../logic/names.ts";
import type { Ignored } from "../plan/properties.ts";
import type { Lines } from "../request.ts";
import { builtInKinds, type Skipped, type Warning } from "../results.ts";

export interface Directives {
  ignored: Ignored[];
  skipped: Skipped[];
  warnings: Warning[];
}

const prefix = "//go2pins:";
/** A comment that starts with a word like ours, and then a colon or a directive's verb. */
const lookalike = /\/[/*]\s*(g\w{4,8})(?:\s*:\s*\w|\s+ignore\b)/gi;
/** These are for stubs and models, which the exporter reads. */
const forExporter = /^\/\/go2pins:(?:replace|native|reflects|methods|role|unwatched)\b/;

function looksLikeDirective(match: RegExpExecArray): boolean {
  const [text, word = ""] = match;
  const isProse = /^\/[/*]\s/.test(text) && /:\s/.test(text);
  return !isProse && (word === "go2pins" || nearestNames(word, ["go2pins"]).length > 0);
}

/** `sources` has the texts of Go files, by the names that a report gives them. */
export async function readDirectives(sources: ReadonlyMap<string, string>): Promise<Directives> {
  const found: Directives = { ignored: [], skipped: [], warnings: [] };
  for (const [file, text] of sources) {
    if (![...text.matchAll(lookalike)].some(looksLikeDirective)) continue;
    (await loadGoSyntax()).read(text, (root) => {
      for (const comment of root.descendantsOfType("comment")) {
        const [match] = comment.text.matchAll(lookalike);
        if (match?.index !== 0 || !looksLikeDirective(match) || forExporter.test(comment.text)) continue;
        const complaint = take(comment, file, found);
        const location = { file, line: comment.startPosition.row + 1 };
        if (complaint) found.warnings.push({ message: `${complaint} This comment has no effect.`, location });
      }
    });
  }
  return found;
}

/** Adds a directive to what is found, or says what is wrong with it. */
function take(comment: Node, file: string, found: Directives): string | undefined {
  const text = comment.text.trimEnd();
  if (/^\/\/\s+go2pins:/.test(text)) return `A directive has no space after the slashes: write ${prefix}.`;
  if (!text.startsWith(prefix)) return `A directive starts with ${prefix} and then its verb.`;
  const { row, column } = comment.startPosition;
  let directive: ReturnType<typeof parseDirective>;
  try {
    directive = parseDirective({ text, file, line: row + 1, column: column + 1 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.replace(/^.*?:\d+:\d+: /, "").replace(/^write/, "Write");
  }
  const target = targetOf(comment);
  const entry = target?.function && entryName(target.function, file);
  switch (directive.type) {
    case "stub":
      return target?.function ? undefined : "A stub's directive must stand directly above a function.";
    case "formula":
      return entry ? undefined : "A property must stand directly above a test or main.";
    case "ignore": {
      const { kind, reason } = directive;
      if (!target) return `${prefix}ignore must stand at the end of a statement, or directly above one or a function.`;
      if (entry && kind === "all") found.skipped.push({ entry, reason, file, line: target.first });
      // The plan has those of an entry from the exporter.
      if (entry) return undefined;
      const lines = { file, first: target.first, last: target.last };
      found.ignored.push(...(kind === "all" ? builtInKinds : [kind]).map((each) => ({ kind: each, reason, lines })));
      return undefined;
    }
  }
}

function entryName(declaration: Node, file: string): string | undefined {
  const name = declaration.type === "function_declaration" ? declaration.childForFieldName("name")?.text : undefined;
  const pattern = file.endsWith("_test.go") ? /^(?!TestMain$)(?:Test|Example)(?!\p{Ll})/u : /^main$/;
  return name !== undefined && pattern.test(name) ? name : undefined;
}

const isFunction = ({ type }: Node): boolean => type === "function_declaration" || type === "method_declaration";

/** The lines that a comment is about: its own, or those of the statement or function that directly follows. */
function targetOf(comment: Node): (Lines & { function?: Node }) | undefined {
  const root = comment.tree.rootNode;
  const lines = [...Array<string>(root.startPosition.row).fill(""), ...root.text.split("\n")];
  const firstOn = (row: number): Node | null => {
    const column = lines[row]?.search(/\S/) ?? -1;
    return column < 0 ? null : root.descendantForPosition({ row, column });
  };
  let row = comment.startPosition.row;
  const isTrailing = firstOn(row)?.type !== "comment";
  while (firstOn(row)?.type === "comment") row++;
  const enclosing: Node[] = [];
  for (let node = firstOn(row); node; node = node.parent) enclosing.push(node);
  const starting = enclosing.filter(
    (node) => node.startPosition.row === row && !/_list$|^source_file$/.test(node.type),
  );
  const whole = { first: row + 1, last: (starting.at(-1)?.endPosition.row ?? row) + 1 };
  const declared = starting.find(isFunction);
  if (declared) return isTrailing ? whole : { ...whole, function: declared };
  if (!enclosing.some((node) => isFunction(node) || node.type === "func_literal")) return undefined;
  if (isTrailing) return /^\s*[})]+\s*\/\//.test(lines[row] ?? "") ? undefined : { first: row + 1, last: row + 1 };
  return starting.some((node) => node.isNamed) ? whole : undefined;
}
