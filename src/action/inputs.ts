// The action's inputs, read and validated in one place. action.yml describes them.
import { getInput } from "@actions/core";
import { parseFormulae } from "../config/formulae.ts";
import { type Options, type Reader, readOptions } from "../config/options.ts";
import { parseBoolean, parseChoice, quote } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { type FailOn, parseFailOn } from "../findings/fail-on.ts";
import type { CacheMode } from "../toolchain/actions-cache.ts";
import type { LtsminOptions } from "../toolchain/index.ts";

export interface Inputs extends Options {
  mode: "check" | "report";
  token: string;
  name: string;
  workingDirectory: string;
  packages: string[];
  onlyChanged: boolean;
  config?: string;
  totalSeconds: number;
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

/** The back end may be written in any case, as every choice among the inputs may. */
const readOption: Reader = (name, parse) =>
  read(name, (text, what) => parse(name === "backend" ? text.toLowerCase() : text, what));

export function readInputs(): Inputs {
  const options = readOptions(readOption, read("ltl", parseFormulae) ?? []);
  const inputs: Inputs = {
    mode: read("mode", choice(["check", "report"])) ?? "check",
    token: getInput("github-token"),
    name: read("name", parseName) ?? "go2pins",
    workingDirectory: read("working-directory", String) ?? ".",
    packages: read("packages", parsePackages) ?? [],
    onlyChanged: read("only-changed", parseBoolean) ?? true,
    config: read("config", String),
    confirm: read("confirm", parseBoolean) ?? false,
    ...options,
    totalSeconds: options.totalSeconds ?? 20 * 60,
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
