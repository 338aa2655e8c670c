// The flags of `go2pins check`, and how they combine with the configuration.
import { availableParallelism } from "node:os";
import type { Config } from "../config/load.ts";
import { parseChecks, parseChoice, parseDuration, parseSize } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { parseFormula } from "../logic/parser.ts";
import type { CheckRequest, FormulaSource } from "../request.ts";
import { builtInKinds } from "../results.ts";
import { parseInteger, parsePattern, parseShard, parseTags, parseText } from "./flag-values.ts";
import { type Arguments, lastValue, type Usage } from "./flags.ts";

const formats = ["text", "json", "markdown", "sarif", "html"] as const;
export type Format = (typeof formats)[number];

const flags = {
  run: { value: "REGEXP", help: "the entries to check" },
  ltl: { value: "FORMULA", help: "a formula to check besides the configured ones; may be repeated" },
  config: { value: "FILE", help: "default: .github/go2pins.json, else the module's config.json" },
  checks: { value: "LIST", help: `some of ${builtInKinds.join(",")}; or none` },
  since: { value: "REF", help: "only what the changes since this commit can affect" },
  tags: { value: "LIST", help: "build tags, separated by commas" },
  shard: { value: "I/N", help: "only part I of N parts of the entries" },
  timeout: { value: "DURATION", help: "for each entry (default 60s)" },
  "total-timeout": { value: "DURATION", help: "for all entries together (default: none)" },
  memory: { value: "SIZE", help: "for a search (default 4GiB)" },
  threads: { value: "N", help: "for a search (default: all cores)" },
  stalls: { value: "N", help: "how often in a run the clock may pass a goroutine that could run (default 2)" },
  "no-fairness": { help: "check formulae on unfair schedules too" },
  "no-reductions": { help: "explore schedules that are known to be alike; for measurements" },
  "no-reuse": { help: "search again, although the cache has the result" },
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

export interface CheckOptions {
  /** The settings that flags gave. They take precedence over the configuration's. */
  overrides: Config;
  configFile?: string;
  run?: RegExp;
  since?: string;
  shard?: CheckRequest["shard"];
  totalSeconds?: number;
  ranks?: number;
  reductions: boolean;
  reuse?: boolean;
  format: Format;
  args: string[];
}

function formulaOfFlag(text: string): FormulaSource {
  const formula = { name: parseText(text, "--ltl").trim(), text };
  parseFormula(formula);
  return formula;
}

export function readCheckOptions(parsed: Arguments<CheckFlag>): CheckOptions {
  return {
    overrides: {
      formulae: [...new Set(parsed.flags.ltl)].map(formulaOfFlag),
      checks: lastValue(parsed, "checks", parseChecks),
      tags: lastValue(parsed, "tags", parseTags),
      timeout: lastValue(parsed, "timeout", parseDuration),
      memory: lastValue(parsed, "memory", parseSize),
      threads: lastValue(parsed, "threads", (text, what) => parseInteger(text, what, 1, 1024)),
      stalls: lastValue(parsed, "stalls", (text, what) => parseInteger(text, what, 0, 100)),
      fairness: lastValue(parsed, "no-fairness", () => false),
      backend: lastValue(parsed, "backend", (text, what) => parseChoice(text, ["builtin", "ltsmin"] as const, what)),
    },
    configFile: lastValue(parsed, "config", parseText),
    run: lastValue(parsed, "run", parsePattern),
    since: lastValue(parsed, "since", parseText),
    shard: lastValue(parsed, "shard", parseShard),
    totalSeconds: lastValue(parsed, "total-timeout", parseDuration),
    ranks: lastValue(parsed, "ranks", (text, what) => parseInteger(text, what, 1, 65535)),
    reductions: parsed.flags["no-reductions"] === undefined,
    reuse: parsed.flags["no-reuse"] === undefined,
    format: lastValue(parsed, "format", (text, what) => parseChoice(text, formats, what)) ?? "text",
    args: parsed.rest,
  };
}

type Settings = Omit<CheckRequest, "folder" | "patterns" | "partial">;

/** A flag, else the configuration, else the default. */
export function settingsOf(options: CheckOptions, config: Config): Settings {
  const { overrides, ranks } = options;
  const backend = overrides.backend ?? config.backend ?? "builtin";
  if (ranks !== undefined && backend !== "ltsmin") throw new InputError("--ranks needs --backend ltsmin.");
  return {
    buildTags: overrides.tags ?? config.tags ?? [],
    run: options.run,
    shard: options.shard,
    formulae: [...config.formulae, ...overrides.formulae],
    fairness: overrides.fairness ?? config.fairness ?? true,
    checks: overrides.checks ?? config.checks ?? [...builtInKinds],
    limits: {
      seconds: overrides.timeout ?? config.timeout ?? 60,
      totalSeconds: options.totalSeconds,
      bytes: overrides.memory ?? config.memory ?? 4 * 2 ** 30,
      threads: overrides.threads ?? config.threads ?? availableParallelism(),
      stalls: overrides.stalls ?? config.stalls ?? 2,
    },
    backend,
    ...(ranks === undefined ? {} : { ranks }),
    reductions: options.reductions,
    reuse: options.reuse,
    stubs: config.stubs ?? [],
    args: options.args,
  };
}
