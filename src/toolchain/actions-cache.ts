// The toolchain on a GitHub runner: kept in the runner's tool cache, and carried between jobs by the cache service.
// Only the action may import this file.
import { rm } from "node:fs/promises";
import path from "node:path";
import { isFeatureAvailable } from "@actions/cache";
import { find, findAllVersions } from "@actions/tool-cache";
import { type GoCaches, isFilled, restoreGoCaches } from "./actions-go-caches.ts";
import { CacheService } from "./actions-service.ts";
import type { RemoteCache } from "./cache.ts";
import { messageOf } from "./errors.ts";
import { cacheFolderOf, prepareToolchain, type Toolchain, type ToolchainOptions } from "./index.ts";
import { withLock } from "./lock.ts";
import { runProcess } from "./process.ts";
import { isIntact } from "./seal.ts";

export type CacheMode = "restore-and-save" | "restore-only" | "off";

export interface CachedToolchain {
  tools: Toolchain;
  /** Call it once the check is over, whatever its outcome. It never rejects. */
  save(): Promise<void>;
}

export async function prepareCachedToolchain(given: ToolchainOptions, mode: CacheMode): Promise<CachedToolchain> {
  const { GO2PINS_CACHE, RUNNER_TOOL_CACHE } = given.environment;
  const inToolCache = RUNNER_TOOL_CACHE && path.join(RUNNER_TOOL_CACHE, "go2pins");
  const cacheFolder = cacheFolderOf({ ...given, cacheFolder: given.cacheFolder || GO2PINS_CACHE || inToolCache });
  const options = { ...given, cacheFolder };
  const installedGo = (): Map<string, string> => (RUNNER_TOOL_CACHE ? goInToolCache() : new Map());
  if (mode === "off" || !isFeatureAvailable()) {
    return { tools: await prepareToolchain(options, { installedGo, goCaches: async () => ({}) }), async save() {} };
  }

  const warn = given.warn ?? given.log ?? (() => {});
  const service = new CacheService(warn);
  const made: string[] = [];
  const remote: RemoteCache = {
    async restore(key, folder) {
      const clear = (): Promise<void> => rm(folder, { recursive: true, force: true }).catch(() => {});
      await service.restore({ key, folder, isSound: () => isIntact(folder), clear });
    },
    offer: (_, folder) => made.push(folder),
  };
  let caches: GoCaches | undefined;
  // The service unpacks in place, so runners that share a tool cache take turns.
  const inTurn = <T>(work: () => Promise<T>): Promise<T> =>
    withLock(path.join(cacheFolder, "restore.lock"), given.signal, work);
  const tools = await inTurn(() =>
    prepareToolchain(options, {
      remote,
      installedGo,
      async goCaches(go, boilerplate) {
        caches = await restoreGoCaches(go, { folder: given.folder, cacheFolder, boilerplate }, service);
        return caches;
      },
    }),
  );

  async function save(): Promise<void> {
    if (mode === "restore-only") return;
    if (caches && service.lacks(caches.GOCACHE)) await compileRuntime(tools);
    const folders = [...made, ...Object.values(caches ?? {})].filter(isFilled);
    await Promise.all(folders.map((folder) => service.save(folder)));
  }

  return {
    tools: { ...tools, ltsmin: () => inTurn(tools.ltsmin) },
    save: () => save().catch((error: unknown) => warn(`Cannot save the cache: ${messageOf(error)}`)),
  };
}

/** Those of the runner's image and of setup-go. */
function goInToolCache(): Map<string, string> {
  return new Map(findAllVersions("go").map((version) => [version, find("go", version)]));
}

/** The build cache is saved once, so it must hold the runtime even if this run ended before it built a model. */
async function compileRuntime(tools: Toolchain): Promise<void> {
  await runProcess(tools.go, ["build", "./..."], {
    cwd: path.join(tools.boilerplate, "runtime"),
    env: { ...tools.env, GOWORK: "off", GOFLAGS: "-mod=readonly -buildvcs=false" },
  });
}
