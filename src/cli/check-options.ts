// The flags of `go2pins check`.
import { bounds } from "../config/bounds.ts";
import { type Options, readOptions } from "../config/options.ts";
import { parseBoolean, parseChoice, parseInteger, parseText } from "../config/values.ts";
import { type FailOn, parseFailOn } from "../findings/fail-on.ts";
import { parseFormula } from "../logic/parser.ts";
import type { FormulaSource } from "../request.ts";
import { builtInKinds } from "../results.ts";
import { type Arguments, lastValue, type Usage } from "./flags.ts";

const formats = ["text", "json", "markdown", "sarif", "html"] as const;
export type Format = (typeof formats)[number];

const flags = {
  run: { value: "REGEXP", help: "the entries and subtests to check, as for go test" },
  skip: { value: "REGEXP", help: "the entries and subtests to leave out" },
  short: { help: "make testing.Short() true", takesBoolean: true },
  v: { help: "make testing.Verbose() true, and show all the steps of a run", takesBoolean: true },
  race: { help: "changes nothing: races are checked unless --checks leaves them out", takesBoolean: true },
  count: { value: "N", help: "the same as --no-reuse: one search covers every run" },
  "fail-on": { value: "LIST", help: "bug, violation, a kind, inconclusive, or none (default violation,inconclusive)" },
  ltl: { value: "FORMULA", help: "a formula to check besides the configured ones; may be repeated" },
  config: { value: "FILE", help: "default: .github/go2pins.json, else the module's config.json" },
  checks: { value: "LIST", help: `some of ${builtInKinds.join(",")}; or none` },
  since: { value: "REF", help: "only what the changes since this commit can affect" },
  tags: { value: "LIST", help: "build tags, separated by commas" },
  shard: { value: "I/N", help: "only part I of N parts of the entries" },
  timeout: { value: "DURATION", help: "for each entry (default: up to 60s, while it has prospects)" },
  "total-timeout": { value: "DURATION", help: "for all entries together (default: none)" },
  memory: { value: "SIZE", help: "for a search (default 4GiB)" },
  threads: { value: "N", help: "for a search (default: all cores)" },
  stalls: { value: "N", help: "how often in a run the clock may pass a goroutine that could run (default 2)" },
  jitter: { value: "DURATION", help: "the longest stall that a test must pass with (default 100us)" },
  "no-fairness": { help: "check formulae on unfair schedules too" },
  "no-reductions": { help: "explore schedules that are known to be alike; for measurements" },
  "no-reuse": { help: "search again, although the cache has the result" },
  confirm: { help: "make the real test follow each counterexample; this runs the checked code" },
  backend: { value: "NAME", help: "builtin (default) or ltsmin" },
  ranks: { value: "N", help: "spread a search of the ltsmin back end over N MPI ranks" },
  format: { value: "NAME", help: "text (default), json, markdown, sarif or html" },
};

export type CheckFlag = keyof typeof flags;

export const checkUsage: Usage<CheckFlag> = {
  command: "go2pins check",
  operands: "[FLAG]... [PACKAGE | FILE.go]... [-- ARG...]",
  description:
    "Explores every schedule of func main and of the tests that start goroutines.\n" +
    "The default package is ./... and a lone file needs no go.mod. ARG... become the program's os.Args.",
  flags,
  epilogue:
    "Exit code: 0 all verified, or nothing to check; 1 a violation; 2 bad usage, or code that does not build;\n" +
    "3 no violation, but something is inconclusive.",
};

export interface CheckOptions extends Options {
  configFile?: string;
  since?: string;
  failOn?: FailOn;
  format: Format;
}

function formulaOfFlag(text: string): FormulaSource {
  const formula = { name: parseText(text, "--ltl").trim(), text };
  parseFormula(formula);
  return formula;
}

export function readCheckOptions(parsed: Arguments<CheckFlag>): CheckOptions {
  const formulae = [...new Set(parsed.flags.ltl)].map(formulaOfFlag);
  const options = readOptions((name, parse) => lastValue(parsed, name, parse), formulae);
  const count = lastValue(parsed, "count", (text, what) => parseInteger(text, what, { least: 1, most: 2 ** 31 }));
  return {
    ...options,
    overrides: { ...options.overrides, fairness: lastValue(parsed, "no-fairness", () => false) },
    configFile: lastValue(parsed, "config", parseText),
    since: lastValue(parsed, "since", parseText),
    ranks: lastValue(parsed, "ranks", (text, what) => parseInteger(text, what, bounds.ranks)),
    reductions: parsed.flags["no-reductions"] === undefined,
    reuse: parsed.flags["no-reuse"] === undefined && count === undefined,
    verbose: lastValue(parsed, "v", parseBoolean),
    failOn: lastValue(parsed, "fail-on", parseFailOn),
    confirm: parsed.flags.confirm !== undefined,
    format: lastValue(parsed, "format", (text, what) => parseChoice(text, formats, what)) ?? "text",
    args: parsed.rest,
  };
}
