// GitHub's cache service, made safe to rely on: whatever goes wrong with it is at most a warning.
// Only the action may import this file.
import { restoreCache, saveCache } from "@actions/cache";
import { unlessSilent } from "../github/silence.ts";
import { messageOf } from "./errors.ts";

/** A healthy service answers a look-up at once; @actions/cache would retry a sick one for minutes, on every call. */
const lookUpDeadline = 10_000;
/** An entry cannot be replaced, so a damaged one is succeeded by one under the next key. */
const generations = ["", "-2", "-3"];

export interface Stored {
  /** Holds the system, the architecture and every version that the content depends on. */
  key: string;
  /** Starts the keys of older content that is better than none. */
  fallback?: string;
  folder: string;
  isSound(): boolean;
  /** Removes what a failed restore has left. */
  clear(): Promise<void>;
}

export class CacheService {
  private readonly warn: (message: string) => void;
  private down = false;
  /** By folder, the key that the service lacks and that its content is to be saved under. */
  private readonly missing = new Map<string, string>();

  constructor(warn: (message: string) => void) {
    this.warn = warn;
  }

  /** Says whether the folder now holds exactly what the key names. */
  async restore(stored: Stored): Promise<boolean> {
    for (const generation of generations) {
      const key = `go2pins-${stored.key}${generation}`;
      // The fallback of a later generation would lead back to the damaged entry.
      const fallbacks = stored.fallback && !generation ? [`go2pins-${stored.fallback}`] : [];
      const found = await this.lookUp(stored.folder, key, fallbacks);
      const restored = found !== undefined && (await this.fetch(stored, found));
      if (found === key && restored) return true;
      if (found !== key) {
        this.missing.set(stored.folder, key);
        break;
      }
    }
    return false;
  }

  lacks(folder: string): boolean {
    return !this.down && this.missing.has(folder);
  }

  async save(folder: string): Promise<void> {
    const key = this.missing.get(folder);
    if (this.down || !key) return;
    this.missing.delete(folder);
    await unlessSilent(() => saveCache([folder], key)).catch((error: unknown) => this.giveUp(error));
  }

  private async lookUp(folder: string, key: string, fallbacks: string[]): Promise<string | undefined> {
    if (this.down) return undefined;
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${lookUpDeadline / 1000} s`)), lookUpDeadline);
    });
    try {
      return await Promise.race([restoreCache([folder], key, fallbacks, { lookupOnly: true }), deadline]);
    } catch (error) {
      this.giveUp(error);
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }

  private async fetch(stored: Stored, key: string): Promise<boolean> {
    const restored = await unlessSilent(() => restoreCache([stored.folder], key)).catch((error: unknown) =>
      this.giveUp(error),
    );
    if (restored && stored.isSound()) return true;
    this.warn(`The cache entry ${key} is damaged or did not arrive, and is not used.`);
    await stored.clear();
    return false;
  }

  private giveUp(error: unknown): void {
    if (!this.down) this.warn(`The cache service is not available (${messageOf(error)}). Going on without it.`);
    this.down = true;
  }
}
