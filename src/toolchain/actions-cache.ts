// The toolchain on a GitHub runner. Only the action may import this file.
import path from "node:path";
import { prepareToolchain, type Toolchain, type ToolchainOptions } from "./index.ts";

export type CacheMode = "restore-and-save" | "restore-only" | "off";

export interface CachedToolchain {
  tools: Toolchain;
  /** Call it once the check is over, whatever its outcome. It never rejects. */
  save(): Promise<void>;
}

export async function prepareCachedToolchain(options: ToolchainOptions, _mode: CacheMode): Promise<CachedToolchain> {
  const { GO2PINS_CACHE, RUNNER_TOOL_CACHE } = options.environment;
  const cacheFolder =
    options.cacheFolder || GO2PINS_CACHE || (RUNNER_TOOL_CACHE && path.join(RUNNER_TOOL_CACHE, "go2pins"));
  return { tools: await prepareToolchain({ ...options, cacheFolder }), save: async () => {} };
}
