import type { Report } from "../results.ts";
import { unprintable } from "./printable.ts";

/** Indented JSON that is safe to print. What a terminal or a runner would act on is escaped, and parses back unchanged. */
export function printableJson(value: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = JSON.stringify(value, null, 2)
    .replace(unprintable, (character) => (character === "\n" ? character : escaped(character)))
    .replace(/#(?=\p{Cf}*\[)/gu, escaped);
  return `${text}\n`;
}

export function formatJson(report: Report): string {
  return printableJson(report);
}
