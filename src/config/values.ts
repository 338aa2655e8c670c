// Values that flags, the action's inputs and the configuration spell alike. `what` names the setting in errors.
import { InputError } from "../errors.ts";
import { didYouMean } from "../logic/names.ts";
import type { CheckRequest } from "../request.ts";
import { type BuiltInKind, builtInKinds } from "../results.ts";

const secondsPerUnit: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600 };
// Node's timers overflow a little above this.
const maxSeconds = 24 * 24 * 3600;
const number = String.raw`\d+(?:\.\d+)?`;

/** Seconds, from a duration as Go writes it ("90s", "1h30m", "500ms") or a bare number of seconds. */
export function parseDuration(text: string, what: string): number {
  const compact = text.trim().replace(/(?<=\d)\s(?=[a-z])|(?<=[a-z])\s(?=\d)/g, "");
  const withUnit = new RegExp(`^${number}$`).test(compact) ? `${compact}s` : compact;
  if (!new RegExp(`^(?:${number}(?:ms|s|m|h))+$`).test(withUnit)) {
    throw new InputError(`${what}: ${quote(text)} is not a duration. Write it like 90s, 5m or 1h30m.`);
  }
  let seconds = 0;
  for (const [, amount, unit = ""] of withUnit.matchAll(new RegExp(`(${number})(ms|s|m|h)`, "g"))) {
    seconds += Number(amount) * (secondsPerUnit[unit] ?? 0);
  }
  if (seconds <= 0 || seconds > maxSeconds) {
    throw new InputError(`${what}: ${quote(text)} must be more than zero and at most 576h.`);
  }
  return seconds;
}

const nanosecondsPerUnit: Record<string, number> = {
  ns: 1,
  us: 1e3,
  µs: 1e3,
  μs: 1e3,
  ms: 1e6,
  s: 1e9,
  m: 6e10,
  h: 3.6e12,
};

/** Whole nanoseconds, from a duration as Go writes it ("100us", "1.5ms", "0"). */
export function parseJitter(text: string, what: string): number {
  const compact = text.trim().replace(/(?<=\d)\s(?=\D)/g, "");
  const part = `(${number})(ns|[uµμm]?s|m|h)`;
  if (!new RegExp(`^(?:0|(?:${part})+)$`).test(compact)) {
    throw new InputError(`${what}: ${quote(text)} is not a duration with a unit. Write it like 100us, 5ms or 1s.`);
  }
  let nanoseconds = 0;
  for (const [, amount, unit = ""] of compact.matchAll(new RegExp(part, "g"))) {
    nanoseconds += Number(amount) * (nanosecondsPerUnit[unit] ?? 0);
  }
  if (nanoseconds > maxSeconds * 1e9) throw new InputError(`${what}: ${quote(text)} must be at most 576h.`);
  return Math.round(nanoseconds);
}

/** Bytes, from a size with a unit. "4GiB" and "4G" count in 1024s, "4GB" in 1000s. */
export function parseSize(text: string, what: string): number {
  const match = new RegExp(`^(${number})\\s?(?:([kmgt])(ib|i|b)?|b)$`).exec(text.trim().toLowerCase());
  if (!match) throw new InputError(`${what}: ${quote(text)} is not a size. Write it like 512MiB or 4GiB.`);
  const [, amount, prefix, suffix] = match;
  const power = prefix ? "kmgt".indexOf(prefix) + 1 : 0;
  const bytes = Math.round(Number(amount) * (suffix === "b" ? 1000 : 1024) ** power);
  if (bytes < 1 || !Number.isSafeInteger(bytes)) {
    throw new InputError(`${what}: ${quote(text)} must be more than zero and less than 8192TiB.`);
  }
  return bytes;
}

/** Built-in kinds, from a comma-separated list, "all" or "none". */
export function parseChecks(text: string, what: string): BuiltInKind[] {
  const names = text.split(/[\s,]+/).filter((name) => name !== "");
  if (names.length === 0) throw new InputError(`${what}: name some of ${builtInKinds.join(", ")}; or all, or none.`);
  if (names.length === 1 && names[0] === "all") return [...builtInKinds];
  if (names.length === 1 && names[0] === "none") return [];
  return [...new Set(names.map((name) => parseChoice(name, builtInKinds, what)))];
}

export function parseChoice<Choice extends string>(text: string, choices: readonly Choice[], what: string): Choice {
  const choice = choices.find((candidate) => candidate === text.trim());
  if (choice !== undefined) return choice;
  throw new InputError(`${what}: ${quote(text)} is not one of ${choices.join(", ")}.${didYouMean(text, choices)}`);
}

export interface Bounds {
  least: number;
  most: number;
}

export const buildTag = /^[\p{L}\p{N}_.]+$/u;

export function parseText(text: string, what: string): string {
  if (text.trim() === "") throw new InputError(`${what}: the value is empty.`);
  return text;
}

export function parseBoolean(text: string, what: string): boolean {
  return parseChoice(text.toLowerCase(), ["true", "false"], what) === "true";
}

export function parseInteger(text: string, what: string, { least, most }: Bounds): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InputError(`${what}: ${quote(text)} is not a whole number from ${least} to ${most}.`);
}

export function parseShard(text: string, what: string): NonNullable<CheckRequest["shard"]> {
  const [, index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`${what}: ${quote(text)} is not a part of a whole. Write it like 2/4, counting from 1.`);
}

export function parseTags(text: string, what: string): string[] {
  const tags = text.split(/[\s,]+/).filter((tag) => tag !== "");
  const bad = tags.find((tag) => !buildTag.test(tag));
  if (bad !== undefined) throw new InputError(`${what}: ${quote(bad)} is not a build tag.`);
  return tags;
}

/** A user's text for an error message: on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
