import type { Random } from "../../bench/spot/random.ts";

const pieces = [
  ..."()[]{}\"'`“”\\@:;,.*+-=<>!|&#/ \n\t\r\u000019aGXUé😀",
  "\ud800",
  "..",
  "[*",
  "/*",
  "null",
  "1e999",
  "\\u",
];

/** `text` with one to three random insertions, cuts or repeats. */
export function mutate(random: Random, text: string): string {
  let result = text;
  for (let count = 1 + random.below(3); count > 0; count--) {
    const start = random.below(result.length + 1);
    const end = start + random.below(4);
    const replacement = random.pick(["", random.pick(pieces), result.slice(start, end).repeat(2)]);
    result = result.slice(0, start) + replacement + result.slice(end);
  }
  return result;
}
