// Puts the repository's text into GitHub's Markdown so that it stays text.
//
// Backslashes are not enough: GitHub finds mentions, issue numbers, commits, emoji and maths in the rendered page,
// after the escapes are gone. It leaves code alone, so whatever is not a plain word becomes code.
import { clip, printable, printableLines } from "./printable.ts";

function longestRunOfBackticks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

function span(line: string): string {
  if (line.trim() === "") return "";
  const ticks = "`".repeat(longestRunOfBackticks(line) + 1);
  const padding = /^[` ]|[` ]$/.test(line) ? " " : "";
  return `${ticks}${padding}${line}${padding}${ticks}`;
}

export function code(text: string, length = 200): string {
  return span(printable(clip(text, length)));
}

const plainWord = /^[("']?[\p{L}\p{N}]+(?:['-]\p{L}+|[.,]\d+)*[)"']?[.,;:!?]?$/u;

function isPlain(word: string, index: number): boolean {
  const opensList = index === 0 && /^\d+[.)]/.test(word);
  return plainWord.test(word) && !opensList && !/[0-9a-f]{7}|www\./i.test(word);
}

/** A sentence on one line. Its plain words stay as they are, and each run of others, or a quotation, becomes code. */
export function prose(text: string, length = 1000): string {
  const runs: { plain: boolean; words: string[] }[] = [];
  const words = printable(clip(text, length).replace(/\s+/g, " ").trim()).match(/"[^"]*"\S*|\S+/g) ?? [];
  words.forEach((word, index) => {
    const plain = isPlain(word, index);
    const last = runs.at(-1);
    if (last?.plain === plain) last.words.push(word);
    else runs.push({ plain, words: [word] });
  });
  return runs.map((run) => (run.plain ? run.words.join(" ") : spanInSentence(run.words.join(" ")))).join(" ");
}

/** The sentence's own punctuation stays outside the code. */
function spanInSentence(text: string): string {
  const [, open = "", inner = text, close = ""] =
    /^(\()([^()]+)(\)[.,;:]?)$/.exec(text) ??
    /^()([^()]+)(\)[.,;:]?)$/.exec(text) ??
    /^()(.*[^.,;:])([.,;:])$/.exec(text) ??
    [];
  return `${open}${span(inner)}${close}`;
}

export function fenced(text: string, language: "text" | "sh"): string {
  const fence = "`".repeat(Math.max(3, longestRunOfBackticks(text) + 1));
  return [`${fence}${language}`, ...printableLines(text), fence].join("\n");
}

/** `label` is Markdown already. */
export function link(label: string, url: string | undefined): string {
  if (url === undefined) return label;
  const encoded = url.replace(/[^\w:/?#&=%.,~+@-]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(""),
  );
  return `[${label}](${encoded})`;
}

/** The cells are Markdown already. Parsers differ on whether `\\|` ends a cell, so a word joiner keeps the two apart. */
export function tableRow(cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll("\\|", "\\\u2060|").replaceAll("|", "\\|")).join(" | ")} |`;
}

export function tableHead(cells: readonly string[]): string {
  return `${tableRow(cells)}\n${tableRow(cells.map(() => "---"))}`;
}

export function paragraphs(parts: readonly string[]): string {
  return parts.filter((part) => part !== "").join("\n\n");
}

export function list(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join("\n");
}

/** Code for a summary, where Markdown is not read. */
export function htmlCode(text: string, length = 200): string {
  const escaped = printable(clip(text, length)).replace(
    /[^\p{L}\p{N} ./_-]/gu,
    (character) => `&#${character.codePointAt(0)};`,
  );
  return `<code>${escaped}</code>`;
}

/** `summary` is HTML: our own words, and `htmlCode`. */
export function details(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}
