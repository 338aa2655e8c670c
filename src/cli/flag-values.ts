// Values that only flags have. Those that the configuration has too are in src/config/values.ts.
import { quote } from "../config/values.ts";
import { InputError } from "../errors.ts";
import type { CheckRequest } from "../request.ts";

export function parseText(text: string, what: string): string {
  if (text.trim() === "") throw new InputError(`${what}: the value is empty.`);
  return text;
}

export function parseInteger(text: string, what: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InputError(`${what}: ${quote(text)} is not a whole number from ${least} to ${most}.`);
}

/** JavaScript's syntax, and the "(?i)" with which a pattern for `go test -run` may start. */
export function parsePattern(text: string, what: string): RegExp {
  const source = text.replace(/^\(\?i\)/, "");
  try {
    return new RegExp(source, `${source === text ? "" : "i"}${/\\p\{/i.test(source) ? "u" : ""}`);
  } catch (error) {
    const cause = String(error).split(": ").at(-1)?.toLowerCase();
    throw new InputError(`${what}: ${quote(text)} is not a regular expression: ${cause}.`);
  }
}

export function parseShard(text: string, what: string): NonNullable<CheckRequest["shard"]> {
  const [, index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`${what}: ${quote(text)} is not a part of a whole. Write it like 2/4, counting from 1.`);
}

export function parseTags(text: string, what: string): string[] {
  const tags = text.split(/[\s,]+/).filter((tag) => tag !== "");
  const bad = tags.find((tag) => !/^[\p{L}\p{N}_.]+$/u.test(tag));
  if (bad !== undefined) throw new InputError(`${what}: ${quote(bad)} is not a build tag.`);
  return tags;
}
