// Splits a formula into tokens, and gives each operator one spelling.
import type { FormulaSource } from "../request.ts";
import { formulaError } from "./errors.ts";
import type { Atom, Span } from "./syntax.ts";

export type Token =
  | (Atom & { isQuoted: boolean })
  | (Span &
      (
        | { type: "symbol"; symbol: string }
        | { type: "repeat"; mode: "*" | "=" | "->"; min: number; max: number }
        | { type: "end" }
      ));

const spellings: Record<string, string> = {
  "|->": "|-> []-> ↦",
  "|=>": "|=> []=> ⤇",
  "<>->": "<>->",
  "<>=>": "<>=>",
  G: "[] □ ◻ G always",
  F: "<> ◇ ◊ ⋄ F eventually",
  X: "○ ◯ X",
  U: "U until stronguntil",
  W: "W WU weakuntil",
  R: "R V release",
  M: "M",
  "->": "-> --> => → ⇒ implies",
  "<->": "<-> <--> <=> ↔ ⇔ equivalent",
  xor: "^ ⊕ xor",
  "||": "|| | \\/ ∨",
  "&&": "&& /\\ ∧",
  "&": "&",
  "!": "! ~ ¬",
  true: "true TRUE True 1",
  false: "false FALSE False 0",
};
const symbols = new Map<string, string>([
  ...Object.entries(spellings).flatMap(([symbol, all]) => all.split(" ").map((one) => [one, symbol] as const)),
  ..."( ) { } ; : EMPTY NOTEMPTY forall exists".split(" ").map((symbol) => [symbol, symbol] as const),
]);
const punctuation = [...symbols.keys()].filter((one) => !/^\w/.test(one)).sort((a, b) => b.length - a.length);

const space = /[\s\u200B]*/y;
const word = /[\p{L}\p{N}_]+/uy;
const repetition = /\[\s*(?:\+|(\*|=|->)\s*(?:(\d+)\s*)?(?:(\.\.|:|,|to)\s*(?:(?:(\d+)|inf|\$)\s*)?)?)\s*\]/y;
const selector = /\.[\p{L}\p{N}_]+|@[\p{L}\p{N}_]*/uy;
const goOperator = /\s*(?:==|!=|<=(?!>)|>=|<<|>>|<(?!>|=>|--?>)|>|\+|-(?!-?>)|\*|\/(?!\\)|%)\s*(?:[-+!*]\s*)?/y;
const goLiteral = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`/y;

export function tokenize(source: FormulaSource): Token[] {
  const tokens: Token[] = [];
  let start = skip(space, source.text, 0);
  while (start < source.text.length) {
    const next = tokensAt(source, start);
    tokens.push(...next);
    start = skip(space, source.text, next.at(-1)?.end ?? start);
  }
  return tokens;
}

/** The end of the match of `pattern` at `offset`; `offset` if there is none. */
function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

function tokensAt(source: FormulaSource, start: number): Token[] {
  const { text } = source;
  const character = text.charAt(start);
  if ('"“”„'.includes(character)) return [quotedAtom(source, start)];

  repetition.lastIndex = start;
  const repeat = repetition.exec(text);
  if (repeat) return [repeatToken(repeat)];

  const name = text.slice(start, skip(word, text, start));
  if (/^[GFX]+$/.test(name)) {
    return [...name].map((symbol, index) => ({ type: "symbol", symbol, start: start + index, end: start + index + 1 }));
  }
  if (name !== "" && (!symbols.has(name) || /^\d/.test(name))) {
    const end = expressionEnd(source, start);
    if (!symbols.has(text.slice(start, end))) {
      const offsets = Array.from({ length: end - start }, (_, index) => start + index);
      return [{ type: "atom", text: text.slice(start, end), offsets, isQuoted: false, start, end }];
    }
  }

  const spelling = name || punctuation.find((candidate) => text.startsWith(candidate, start)) || "";
  const symbol = symbols.get(spelling);
  if (symbol) return [{ type: "symbol", symbol, start, end: start + spelling.length }];
  const shown = JSON.stringify(String.fromCodePoint(text.codePointAt(start) ?? 0));
  throw formulaError(source, start, `${shown} is not expected here. ${adviceFor(character)}`);
}

function adviceFor(character: string): string {
  if (character === "=") return "To compare, write ==.";
  if (character === "[") return "Write [] for always, or a repetition such as [*2..4].";
  return 'Put a Go expression in double quotes: "(a + b) > 0".';
}

function repeatToken(match: RegExpExecArray): Token {
  const [written, mode, low, range, high] = match;
  const span = { start: match.index, end: match.index + written.length };
  if (mode !== "*" && mode !== "=" && mode !== "->")
    return { type: "repeat", mode: "*", min: 1, max: Infinity, ...span };
  const min = low ? Number(low) : Number(mode === "->");
  const isExact = !range && (low !== undefined || mode === "->");
  return { type: "repeat", mode, min, max: isExact ? min : Number(high ?? Infinity), ...span };
}

function quotedAtom(source: FormulaSource, start: number): Token {
  const { text } = source;
  const closers = closersOf(text, start);
  const offsets: number[] = [];
  let index = start + 1;
  for (; index < text.length && !closers.includes(text.charAt(index)); index++) {
    if (text[index] === "\\" && `\\${closers}`.includes(text[index + 1] ?? " ")) index++;
    offsets.push(index);
  }
  if (index >= text.length) throw formulaError(source, start, "this quote is never closed.");
  const content = offsets.map((offset) => (closers.includes(text.charAt(offset)) ? '"' : text[offset])).join("");
  const trimmed = content.trim();
  if (trimmed === "") throw formulaError(source, start, "there is no Go expression between these quotes.");
  const first = content.search(/\S/);
  const kept = offsets.slice(first, first + trimmed.length);
  return { type: "atom", text: trimmed, offsets: kept, isQuoted: true, start, end: index + 1 };
}

/** Between a pair of typographic quotes, straight ones are Go's. Where an editor curled only the first, they close. */
function closersOf(text: string, start: number): string {
  if (text[start] === '"') return '"';
  const next = /[“”]/.exec(text.slice(start + 1))?.[0];
  return next === "”" || (next === "“" && text[start] === "„") ? "“”" : '"“”';
}

/** The end of a Go expression without quotes, as SPIN and LTSmin write atoms: `len(q.items) + 1 <= limit`. */
function expressionEnd(source: FormulaSource, start: number): number {
  let end = operandEnd(source, start);
  for (;;) {
    const next = skip(goOperator, source.text, end);
    if (next === end) return end;
    end = operandEnd(source, next);
    if (end === next) throw formulaError(source, next, "expected a name or a number here.");
  }
}

function operandEnd(source: FormulaSource, start: number): number {
  const { text } = source;
  let end = Math.max(skip(word, text, start), skip(goLiteral, text, start));
  for (;;) {
    const isIndex = text[end] === "[" && text[end + 1] !== "]" && skip(repetition, text, end) === end;
    const next = isIndex || text[end] === "(" ? bracketEnd(source, end) : skip(selector, text, end);
    if (next === end) return end;
    end = next;
  }
}

function bracketEnd(source: FormulaSource, start: number): number {
  const { text } = source;
  let open = 0;
  for (let index = start; index < text.length; index = Math.max(index + 1, skip(goLiteral, text, index))) {
    if ("([".includes(text.charAt(index))) open++;
    if (")]".includes(text.charAt(index)) && --open === 0) return index + 1;
  }
  throw formulaError(source, start, `this "${text[start]}" is never closed.`);
}
