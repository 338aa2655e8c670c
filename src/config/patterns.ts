// The patterns of `go test -run` and `-skip`.
import { InputError } from "../errors.ts";
import { quote } from "./values.ts";

export interface TestPattern {
  text: string;
  /** Each alternative has an expression for each level of a test's name. */
  alternatives: string[][];
}

const posixClasses: Record<string, string> = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  ascii: "\\x00-\\x7f",
  blank: "\\t ",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-/:-@\\[-`{-~",
  space: "\\s",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};

const token =
  /\\Q(.*?)(?:\\E|$)|\\[pPx]\{[^}]*\}|\\[pP][A-Z]|\\.|\[:\w+:\]|\[\^?\]?|\(\?P?<\w+>|\(\?[imsU]*(?:-[imsU]+)?[:)]|./gsu;

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** Go's escapes that JavaScript lacks, or spells otherwise. */
function escapeOf(text: string): string {
  const [, letter = "", caret, name = ""] = /^\\([pPx])\{?(\^)?([^}]*)\}?$/.exec(text) ?? [];
  if (name === "") return { "\\A": "^", "\\z": "$" }[text] ?? text;
  if (letter === "x") return `\\u{${name}}`;
  const isScript = /^[A-Z][a-z]{2,}$/.test(name) && !/^(?:Any|Letter|Number|Mark|Symbol|Punctuation)$/.test(name);
  return `\\${(letter === "P") === (caret === "^") ? "p" : "P"}{${isScript ? "Script=" : ""}${name}}`;
}

/** Takes Go's syntax, and JavaScript's where Go has none. Go's "(?i)" can cover a part, so case is folded by hand. */
function translate(source: string): string {
  const folds = [false];
  let members: string | undefined;
  const swapped = (text: string): string =>
    text.replace(/\\(?:\w\{[^}]*\}|.)|\p{L}/gu, (c) =>
      c.startsWith("\\") ? c : c === c.toLowerCase() ? c.toUpperCase() : c.toLowerCase(),
    );
  const plain = (text: string): string => (folds.at(-1) ? text.replace(/\p{L}/gu, (c) => `[${c}${swapped(c)}]`) : text);
  const translated = source.replace(token, (text, quoted: string | undefined) => {
    if (members !== undefined) {
      if (text !== "]") {
        members += text.startsWith("\\") ? escapeOf(text) : (posixClasses[text.slice(2, -2)] ?? text);
        return "";
      }
      const whole = `${members}${folds.at(-1) ? swapped(members.replace(/^\^?-?/, "")) : ""}`;
      members = undefined;
      return `[${whole}]`;
    }
    if (quoted !== undefined) return plain(literal(quoted));
    if (text.startsWith("\\")) return escapeOf(text);
    if (/^\[\^?\]?$/.test(text)) {
      members = text.slice(1).replace("]", "\\]");
      return "";
    }
    const [, on, off, end] = /^\(\?([imsU]*)(?:-([imsU]+))?([:)])$/.exec(text) ?? [];
    const folded = !off?.includes("i") && (on?.includes("i") === true || folds.at(-1) === true);
    if (end === ")") {
      folds[folds.length - 1] = folded;
      return "";
    }
    if (text.startsWith("(")) folds.push(folded);
    else if (text === ")") folds.pop();
    return text.startsWith("(") ? (end ? "(?:" : text.replace("?P<", "?<")) : plain(text);
  });
  return members === undefined ? translated : `${translated}[${members}`;
}

function expressionOf(sources: readonly string[]): RegExp {
  const source = sources.map(translate).join("|");
  return new RegExp(source, /\\[pPu]\{/.test(source) ? "u" : "");
}

/** For one level of a pattern that has been parsed. */
export const parseExpression = (source: string): RegExp => expressionOf([source]);

/** As in Go, "|" and "/" count only outside brackets and parentheses, and "|" binds less. */
function split(text: string): string[][] {
  const alternatives: string[][] = [];
  let [levels, level, depth, inClass] = [[] as string[], "", 0, false];
  for (const [piece] of text.matchAll(/\\.|./gs)) {
    if (piece === "[" || piece === "]") inClass = piece === "[";
    if (!inClass && (piece === "(" || piece === ")")) depth += piece === "(" ? 1 : -1;
    if (inClass || depth !== 0 || (piece !== "/" && piece !== "|")) {
      level += piece;
      continue;
    }
    [levels, level] = [[...levels, level], ""];
    if (piece === "|") alternatives.push(levels.splice(0));
  }
  return [...alternatives, [...levels, level]];
}

export function parseTestPattern(text: string, what: string): TestPattern {
  // A leading "(?i)" has always covered all alternatives. In the name of a subtest, Go writes a space as "_".
  const folds = text.startsWith("(?i)");
  const alternatives = split(text).map(([top = "", ...below], index) => [
    folds && index > 0 ? `(?i)${top}` : top,
    ...below.map((level) => level.replace(/\s/g, "_")),
  ]);
  try {
    for (const level of alternatives.flat()) parseExpression(level);
  } catch (error) {
    const cause = String(error).split(": ").at(-1)?.toLowerCase();
    throw new InputError(`${what}: ${quote(text)} is not a regular expression: ${cause}.`);
  }
  return { text, alternatives };
}

/** Matches the entries that a pattern selects, wholly or in part. */
export const entriesToRun = ({ alternatives }: TestPattern): RegExp =>
  expressionOf(alternatives.map(([top = ""]) => top));

/** Matches the entries that a pattern leaves out wholly. */
export function entriesToSkip({ alternatives }: TestPattern): RegExp | undefined {
  const whole = alternatives.filter((levels) => levels.length === 1).flat();
  return whole.length > 0 ? expressionOf(whole) : undefined;
}

export const parsePattern = (text: string, what: string): RegExp => entriesToRun(parseTestPattern(text, what));
