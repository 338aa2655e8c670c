// Finds, downloads, builds and caches the tools that a check needs. docs/toolchains.md has the rules.
import path from "node:path";
import { type Files, unpackBoilerplate } from "./boilerplate.ts";
import { type RemoteCache, ToolCache } from "./cache.ts";
import { childEnvironment } from "./environment.ts";
import { buildExporter } from "./exporter.ts";
import type { Go } from "./go.ts";
import { chooseGo } from "./go-choice.ts";
import { defaultCacheFolder, hostOf } from "./host.ts";
import { type LtsminOptions, ltsminOptions, provideLtsmin } from "./ltsmin.ts";
import type { Setup } from "./setup.ts";
import type { Toolchain } from "./toolchain.ts";
import { withWorkspaceOf } from "./workspace.ts";

export type { LtsminOptions, Toolchain };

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
  const installed = (): Map<string, string> => runner?.installedGo() ?? new Map();
  const chosen = await chooseGo(
    { folder: options.folder, goVersion: options.goVersion, boilerplate: files, installed },
    setup,
  );
  const boilerplate = await unpackBoilerplate(files, setup.cache);
  const go = { ...chosen, env: { ...chosen.env, ...(await runner?.goCaches(chosen, boilerplate)) } };
  const exporter = await buildExporter(files, boilerplate, go, setup);
  let ltsmin: Promise<string> | undefined;
  return {
    go: go.command,
    goRoot: go.settings.GOROOT,
    goVersion: go.settings.GOVERSION,
    env: go.env,
    cacheFolder: setup.cacheFolder,
    boilerplate,
    exporter,
    sanityChecks: options.environment.GO2PINS_SANITY === "1",
    tier: (["compiled", "interpreted"] as const).find((tier) => tier === options.environment.GO2PINS_TIER) ?? "mixed",
    ltsmin() {
      ltsmin ??= provideLtsmin(ltsminOptions(options.ltsmin, options.environment), setup);
      return ltsmin;
    },
  };
}

export function cacheFolderOf({ cacheFolder, environment }: ToolchainOptions): string {
  return path.resolve(cacheFolder || environment.GO2PINS_CACHE || defaultCacheFolder(environment, hostOf()));
}

function setupOf(options: ToolchainOptions, runner: Runner | undefined): Setup {
  const { environment, signal, log = () => {}, warn = log } = options;
  const host = hostOf();
  const cacheFolder = cacheFolderOf(options);
  const cache = new ToolCache(cacheFolder, warn, runner?.remote);
  const env = withWorkspaceOf(options.folder, childEnvironment(environment, host));
  return { host, env, cacheFolder, cache, log, warn, signal };
}
