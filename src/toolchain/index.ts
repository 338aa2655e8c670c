// Finds, downloads, builds and caches the tools that a check needs. docs/toolchains.md has the rules.
import path from "node:path";
import { type Files, unpackBoilerplate } from "./boilerplate.ts";
import { type RemoteCache, ToolCache } from "./cache.ts";
import { childEnvironment } from "./environment.ts";
import { ToolchainError } from "./errors.ts";
import { buildExporter } from "./exporter.ts";
import { type Go, inspectGo } from "./go.ts";
import { defaultCacheFolder, findProgram, hostOf } from "./host.ts";
import type { Setup } from "./setup.ts";
import type { Toolchain } from "./toolchain.ts";

export type { Toolchain };

export interface LtsminOptions {
  /** An installation: the folder of its programs, or the one above. Default: GO2PINS_LTSMIN. */
  folder?: string | undefined;
  /** A tar archive to download. It needs `sha256`. Default: GO2PINS_LTSMIN_URL. */
  url?: string | undefined;
  /** Of the archive at `url`, or else of the GitHub release. Default: GO2PINS_LTSMIN_SHA256. */
  sha256?: string | undefined;
}

export interface ToolchainOptions {
  /** A folder of the checked module. Its go.mod or go.work says which Go is needed. */
  folder: string;
  /** The front's whole environment. Children get only an allow-list of it. */
  environment: NodeJS.ProcessEnv;
  /** "1.26.8", "1.26", "1.26.x" or "stable". */
  goVersion?: string | undefined;
  /** Default: GO2PINS_CACHE, or else go2pins in the user's cache folder. */
  cacheFolder?: string | undefined;
  ltsmin?: LtsminOptions | undefined;
  /** Is told of slow steps: downloads and builds. A run with a warm cache says nothing. */
  log?: ((message: string) => void) | undefined;
  /** Default: `log`. */
  warn?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
  /** Default: the files that are embedded in the bundle. */
  boilerplate?: Files | undefined;
}

/** What a CI runner adds to the user's cache folder. */
export interface Runner {
  remote?: RemoteCache | undefined;
  /** The roots of the installations of Go that it has besides the one on PATH, by version. */
  installedGo(): Map<string, string>;
  /** Readies Go's build and module caches, and returns the variables that point at them. */
  goCaches(go: Go, boilerplate: string): Promise<Record<string, string>>;
}

export async function prepareToolchain(options: ToolchainOptions, runner?: Runner): Promise<Toolchain> {
  const setup = setupOf(options, runner);
  const files = options.boilerplate ?? (await import("./embedded-files.ts")).boilerplateFiles;
  const command = findProgram("go", setup.env.PATH, setup.host);
  const chosen = command ? await inspectGo(command, setup) : { fault: "There is no go on PATH." };
  if ("fault" in chosen) throw new ToolchainError(chosen.fault);
  const boilerplate = await unpackBoilerplate(files, setup.cache);
  const go = { ...chosen, env: { ...chosen.env, ...(await runner?.goCaches(chosen, boilerplate)) } };
  const exporter = await buildExporter(files, boilerplate, go, setup);
  return {
    go: go.command,
    goVersion: go.settings.GOVERSION,
    env: go.env,
    cacheFolder: setup.cacheFolder,
    boilerplate,
    exporter,
    ltsmin: async () => {
      const program = findProgram("pins2lts-seq", setup.env.PATH, setup.host);
      if (!program) throw new ToolchainError("LTSmin is not on PATH.");
      return path.dirname(program);
    },
  };
}

function setupOf(options: ToolchainOptions, runner: Runner | undefined): Setup {
  const { environment, signal, log = () => {}, warn = log } = options;
  const host = hostOf();
  const cacheFolder = path.resolve(
    options.cacheFolder || environment.GO2PINS_CACHE || defaultCacheFolder(environment, host),
  );
  const cache = new ToolCache(cacheFolder, warn, runner?.remote);
  return { host, env: childEnvironment(environment, host), cacheFolder, cache, log, warn, signal };
}
