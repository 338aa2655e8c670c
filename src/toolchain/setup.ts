import type { ToolCache } from "./cache.ts";
import type { Host } from "./host.ts";

/** What every step of preparing a toolchain works with. */
export interface Setup {
  host: Host;
  /** The allowed part of the user's environment. */
  env: Record<string, string>;
  cacheFolder: string;
  cache: ToolCache;
  log(message: string): void;
  warn(message: string): void;
  signal?: AbortSignal | undefined;
}
