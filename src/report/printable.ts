// Makes the repository's text harmless to a terminal and to a workflow's log. Every format starts from here.

/** Control characters, line separators, lone surrogates, and the marks that reorder the text around them. */
export const unprintable = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

const namedEscapes: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0);
  const hex = code.toString(16);
  return namedEscapes[character] ?? (code < 0x80 ? `\\x${hex.padStart(2, "0")}` : `\\u${hex.padStart(4, "0")}`);
}

/**
 * One line, with what cannot be printed spelled as in a Go string. The runner takes `::` at the start of a line, and
 * `##[` anywhere, for a command. The guard is a visible character, since a comparison may skip invisible ones.
 */
export function printable(text: string): string {
  return text
    .replace(unprintable, escapeCharacter)
    .replace(/^([\s\p{Cf}]*):(?=\p{Cf}*:)/u, "$1\\:")
    .replace(/(#\p{Cf}*#\p{Cf}*)\[/gu, "$1\\[");
}

/** The lines of a longer text, each printable, with spaces for tabs. */
export function printableLines(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines.map((line) => printable(line.replaceAll("\t", "    ")));
}

/** At most `length` UTF-16 units of the text, ending in an ellipsis if some are lost. */
export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, "")}…`;
}
