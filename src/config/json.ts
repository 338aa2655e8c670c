// JSON as people type it: with comments, trailing commas and typographic quotes. Every value keeps its place.
import { parse, type ValueNode } from "@humanwhocodes/momoa";
import { InputError } from "../errors.ts";

const maxNesting = 32;

export interface JsonDocument {
  label: string;
  /** What was parsed: the file's text, with each character in its place. */
  text: string;
  body: ValueNode;
}

export function parseJson(original: string, label: string): JsonDocument {
  const text = straighten(original, label);
  if (text.trim() === "") throw new InputError(`${label}: the file is empty. The least it can hold is {}.`);
  try {
    return { label, text, body: parse(text, { mode: "jsonc", allowTrailingCommas: true }).body };
  } catch (error) {
    const { line = 1, column = 1, message } = error as Error & { line?: number; column?: number };
    const cause = message.replace(/ \(\d+:\d+\)$/, "").replace(/\p{Cc}/gu, " ");
    const followsQuote = (text.split("\n")[line - 1] ?? "")
      .slice(0, column - 1)
      .trimEnd()
      .endsWith('"');
    const hint = followsQuote ? String.raw` Inside a string, write a quote as \".` : "";
    throw new InputError(`${label}:${line}:${column}: this is not valid JSON. ${cause.slice(0, 100)}${hint}`);
  }
}

/**
 * Replaces, one for one, the typographic quotes that delimit strings and the odd spaces between values. Quotes inside a
 * string stay, since formulae understand them. Also bounds the nesting, as the parser recurses.
 */
function straighten(text: string, label: string): string {
  const characters = text.split("");
  let nesting = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (text.startsWith("//", index)) index = endOf(text, "\n", index);
    else if (text.startsWith("/*", index)) index = endOf(text, "*/", index + 2);
    else if (/["“”„]/.test(character)) index = straightenString(characters, index);
    else if (/[^\S\n]|\u200B/.test(character)) characters[index] = " ";
    else if (character === "]" || character === "}") nesting--;
    else if ((character === "[" || character === "{") && ++nesting > maxNesting) {
      const line = text.slice(0, index).split("\n").length;
      throw new InputError(`${label}:${line}: values are nested more than ${maxNesting} deep.`);
    }
  }
  return characters.join("");
}

function endOf(text: string, closer: string, from: number): number {
  const found = text.indexOf(closer, from);
  return found < 0 ? text.length : found + closer.length - 1;
}

/** Returns the index of the string's last character. */
function straightenString(characters: string[], start: number): number {
  const isTypographic = characters[start] !== '"';
  characters[start] = '"';
  let isInInnerQuotes = false;
  for (let index = start + 1; index < characters.length; index++) {
    const character = characters[index] ?? "";
    if (character === "\\") {
      index++;
      if (/[“”„]/.test(characters[index] ?? "")) characters[index] = '"';
    } else if (character === '"' || character === "\n") {
      return index;
    } else if (isTypographic && /[“”„]/.test(character)) {
      if (!isInInnerQuotes && endsValue(characters, index + 1)) {
        characters[index] = '"';
        return index;
      }
      isInInnerQuotes = !isInInnerQuotes;
    }
  }
  return characters.length;
}

function endsValue(characters: string[], from: number): boolean {
  let index = from;
  while (/[^\S\n]/.test(characters[index] ?? "")) index++;
  return /[\n,:\]}/]/.test(characters[index] ?? "\n");
}
