// The settings that a flag or an input of the action can give: their bounds, their defaults, and which source wins.
import { availableParallelism } from "node:os";
import { InputError } from "../errors.ts";
import type { CheckRequest } from "../request.ts";
import { builtInKinds } from "../results.ts";
import { backends, bounds } from "./bounds.ts";
import { entriesToRun, entriesToSkip, parseTestPattern, type TestPattern } from "./patterns.ts";
import type { Config } from "./settings.ts";
import {
  parseBoolean,
  parseChecks,
  parseChoice,
  parseDuration,
  parseInteger,
  parseJitter,
  parseShard,
  parseSize,
  parseTags,
} from "./values.ts";

/** Reads the flag or input of that name, if it is given. `what` is the front's name for it, for errors. */
export type Reader = <Value>(
  name:
    | "checks"
    | "tags"
    | "timeout"
    | "memory"
    | "threads"
    | "stalls"
    | "jitter"
    | "backend"
    | "run"
    | "skip"
    | "short"
    | "shard"
    | "total-timeout",
  parse: (text: string, what: string) => Value,
) => Value | undefined;

export interface Options {
  /** They take precedence over the configuration's. Formulae are added to those. */
  overrides: Config;
  run?: TestPattern;
  skip?: TestPattern;
  short?: boolean;
  verbose?: boolean;
  shard?: CheckRequest["shard"];
  totalSeconds?: number;
  ranks?: number;
  reductions?: boolean;
  reuse?: boolean;
  /** No configuration can turn it on, since that is a part of the checked code. */
  confirm?: boolean;
  args?: string[];
}

/** The options that both fronts have, and spell alike. */
export function readOptions(read: Reader, formulae: Config["formulae"]): Options {
  return {
    overrides: {
      formulae,
      checks: read("checks", parseChecks),
      tags: read("tags", parseTags),
      timeout: read("timeout", parseDuration),
      memory: read("memory", parseSize),
      threads: read("threads", (text, what) => parseInteger(text, what, bounds.threads)),
      stalls: read("stalls", (text, what) => parseInteger(text, what, bounds.stalls)),
      jitter: read("jitter", parseJitter),
      backend: read("backend", (text, what) => parseChoice(text, backends, what)),
    },
    run: read("run", parseTestPattern),
    skip: read("skip", (text, what) => (text === "" ? undefined : parseTestPattern(text, what))),
    short: read("short", parseBoolean),
    shard: read("shard", parseShard),
    totalSeconds: read("total-timeout", parseDuration),
  };
}

type Settings = Omit<CheckRequest, "folder" | "patterns" | "partial">;

function testSettings({
  run,
  skip,
  short = false,
  verbose = false,
}: Options): Pick<Settings, "run" | "skip" | "tests"> {
  const goesDeep = [run, skip].some((pattern) => pattern?.alternatives.some((levels) => levels.length > 1));
  const tests = { run: run?.alternatives ?? [], skip: skip?.alternatives ?? [], short, verbose };
  return {
    run: run && entriesToRun(run),
    ...(skip && { skip: entriesToSkip(skip) }),
    ...(goesDeep || short || verbose ? { tests } : {}),
  };
}

/** A flag or an input, else the configuration, else the default. */
export function settingsOf(options: Options, config: Config): Settings {
  const { overrides, ranks } = options;
  const backend = overrides.backend ?? config.backend ?? "builtin";
  if (ranks !== undefined && backend !== "ltsmin") throw new InputError("--ranks needs --backend ltsmin.");
  return {
    buildTags: overrides.tags ?? config.tags ?? [],
    ...testSettings(options),
    shard: options.shard,
    formulae: [...config.formulae, ...overrides.formulae],
    fairness: overrides.fairness ?? config.fairness ?? true,
    checks: overrides.checks ?? config.checks ?? [...builtInKinds],
    limits: {
      seconds: overrides.timeout ?? config.timeout ?? 60,
      isPatient: (overrides.timeout ?? config.timeout) !== undefined,
      totalSeconds: options.totalSeconds,
      bytes: overrides.memory ?? config.memory ?? 4 * 2 ** 30,
      threads: overrides.threads ?? config.threads ?? availableParallelism(),
      stalls: overrides.stalls ?? config.stalls ?? 2,
      jitter: overrides.jitter ?? config.jitter ?? 100_000,
    },
    backend,
    ...(ranks === undefined ? {} : { ranks }),
    reductions: options.reductions ?? true,
    reuse: options.reuse,
    ...(options.confirm ? { confirm: true } : {}),
    stubs: config.stubs ?? [],
    args: options.args ?? [],
  };
}
