// The action's inputs, read and validated in one place. action.yml describes them.
import { getInput } from "@actions/core";
import { parseInteger, parsePattern, parseShard, parseTags } from "../cli/flag-values.ts";
import { parseFormulae } from "../config/formulae.ts";
import type { Config } from "../config/load.ts";
import { parseChecks, parseChoice, parseDuration, parseSize, quote } from "../config/values.ts";
import { InputError } from "../errors.ts";
import type { CheckRequest, FormulaSource } from "../request.ts";
import type { CacheMode } from "../toolchain/actions-cache.ts";
import type { LtsminOptions } from "../toolchain/index.ts";
import { type FailOn, parseFailOn } from "./verdict.ts";

export interface Inputs {
  mode: "check" | "report";
  token: string;
  name: string;
  workingDirectory: string;
  packages: string[];
  onlyChanged: boolean;
  config?: string;
  run?: RegExp;
  formulae: FormulaSource[];
  /** These take precedence over the configuration file. */
  settings: Pick<Config, "checks" | "tags" | "timeout" | "memory" | "threads" | "stalls" | "backend">;
  totalSeconds: number;
  shard?: CheckRequest["shard"];
  failOn: FailOn;
  comment: "always" | "on-failure" | "never";
  uploadArtifact: boolean;
  reportsFolder?: string;
  goVersion?: string;
  ltsmin: LtsminOptions;
  cache: CacheMode;
}

type Parser<T> = (text: string, what: string) => T;

function read<T>(name: string, parse: Parser<T>): T | undefined {
  const text = getInput(name);
  return text === "" ? undefined : parse(text, `Input ${name}`);
}

export function readInputs(): Inputs {
  const inputs: Inputs = {
    mode: read("mode", choice(["check", "report"])) ?? "check",
    token: getInput("github-token"),
    name: read("name", parseName) ?? "go2pins",
    workingDirectory: read("working-directory", String) ?? ".",
    packages: read("packages", parsePackages) ?? [],
    onlyChanged: read("only-changed", parseBoolean) ?? true,
    config: read("config", String),
    run: read("run", parsePattern),
    formulae: read("ltl", parseFormulae) ?? [],
    settings: {
      checks: read("checks", parseChecks),
      tags: read("tags", parseTags),
      timeout: read("timeout", parseDuration),
      memory: read("memory", parseSize),
      threads: read("threads", (text, what) => parseInteger(text, what, 1, 1024)),
      stalls: read("stalls", (text, what) => parseInteger(text, what, 0, 100)),
      backend: read("backend", choice(["builtin", "ltsmin"])),
    },
    totalSeconds: read("total-timeout", parseDuration) ?? 20 * 60,
    shard: read("shard", parseShard),
    failOn: read("fail-on", parseFailOn) ?? parseFailOn("violation", ""),
    comment: read("comment", choice(["always", "on-failure", "never"], { true: "always", false: "never" })) ?? "always",
    uploadArtifact: read("upload-artifact", parseBoolean) ?? true,
    reportsFolder: read("reports-folder", String),
    goVersion: read("go-version", String),
    ltsmin: { url: read("ltsmin-url", String), sha256: read("ltsmin-sha256", String) },
    cache: cacheModes[read("cache", choice(["true", "false", "restore-only"], { on: "true", off: "false" })) ?? "true"],
  };
  if (inputs.mode === "report" && inputs.shard)
    throw new InputError("Input shard: leave it out with mode: report, which joins all shards.");
  if (inputs.mode === "check" && inputs.reportsFolder)
    throw new InputError("Input reports-folder: it needs mode: report.");
  return inputs;
}

const cacheModes = { true: "restore-and-save", false: "off", "restore-only": "restore-only" } as const;

function choice<const Choice extends string>(
  choices: Choice[],
  aliases: Record<string, NoInfer<Choice>> = {},
): Parser<Choice> {
  return (text, what) =>
    parseChoice(new Map(Object.entries(aliases)).get(text.toLowerCase()) ?? text.toLowerCase(), choices, what);
}

function parseBoolean(text: string, what: string): boolean {
  return choice(["true", "false"])(text, what) === "true";
}

function parseName(text: string, what: string): string {
  if (/^\w[\w.-]{0,63}$/.test(text) && !text.includes("--")) return text;
  throw new InputError(
    `${what}: ${quote(text)} must be up to 64 letters, digits, dots, underscores and single hyphens.`,
  );
}

/** Go allows no space in an import path, but the folder of a module may have one, so a pattern may be quoted. */
function parsePackages(text: string): string[] {
  return [...text.matchAll(/"([^"]+)"|[^\s,]+/g)].map(([whole, quoted]) => quoted ?? whole);
}
