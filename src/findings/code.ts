// What a line of Go says, apart from its spacing and comments.

const token = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|\/\/.*|\/\*.*?(?:\*\/|$)|[\p{L}\p{N}_]+|\S/gu;

export function tokensOf(line: string): string[] {
  return (line.match(token) ?? []).filter((text) => !/^\/[/*]/.test(text));
}
