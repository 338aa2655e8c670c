// Comments at the end of a line that holds a formula or a Go expression.

// An unclosed quote runs to the end of the line, which keeps the scan linear.
const quotedOrComment = /"(?:\\.|[^"\\])*"?|[“„][^“”]*[“”]?|`[^`]*`?|'(?:\\.|[^'\\])*'?|(#|\/\/)/g;

/** Cuts the line at the first `#` or `//` outside quotes. */
export function withoutComment(line: string): string {
  for (const match of line.matchAll(quotedOrComment)) {
    if (match[1]) return line.slice(0, match.index);
  }
  return line;
}
