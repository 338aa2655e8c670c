// The tools in the cache folder. An entry is made aside and appears by one rename, so runs need no lock:
// nobody sees half of one, and of two that make the same entry the slower discards its copy.
import { randomBytes } from "node:crypto";
import { lstatSync, mkdirSync, readdirSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, ToolchainError } from "./errors.ts";
import { isIntact, lastUse, recordUse, seal } from "./seal.ts";

const day = 86_400_000;
const unusedEntryLife = 30 * day;
const scratchLife = day;
const scratchPrefix = ".go2pins-scratch-";

export interface Entry {
  /** Says everything that the content depends on. */
  name: string;
  /** Fills `folder`. `scratch` is for files that are not to be kept. */
  make(folder: string, scratch: string): Promise<void>;
  /** Whether damage to a file would matter. Default: to all. */
  matters?(file: string): boolean;
  /** It is quicker to make than to fetch from a remote cache. */
  cheap?: boolean;
}

/** A second place for entries, which outlives the machine. */
export interface RemoteCache {
  /** Puts the entry at `folder`, if it has it. The result is checked like any entry. */
  restore(name: string, folder: string): Promise<void>;
  /** Is told of an entry that had to be made. */
  offer(name: string, folder: string): void;
}

export class ToolCache {
  private readonly root: string;
  private readonly warn: (message: string) => void;
  private readonly remote: RemoteCache | undefined;

  constructor(cacheFolder: string, warn: (message: string) => void, remote?: RemoteCache) {
    this.root = path.join(cacheFolder, "tools");
    this.warn = warn;
    this.remote = remote;
  }

  names(): string[] {
    try {
      return readdirSync(this.root);
    } catch {
      return [];
    }
  }

  /** Returns the entry's folder, after making it if it is absent or damaged. */
  async ensure(entry: Entry): Promise<string> {
    const folder = path.join(this.root, entry.name);
    if (await this.keepIfIntact(folder)) return folder;
    const remote = entry.cheap ? undefined : this.remote;
    if (remote) {
      await remote.restore(entry.name, folder);
      if (await this.keepIfIntact(folder)) return folder;
    }
    await this.withScratch(async (scratch) => {
      const made = path.join(scratch, "entry");
      mkdirSync(made);
      await entry.make(made, scratch);
      seal(made, entry.matters);
      await publish(made, folder);
    });
    remote?.offer(entry.name, folder);
    await this.prune();
    return folder;
  }

  private async keepIfIntact(folder: string): Promise<boolean> {
    const seen = identity(folder);
    if (seen === undefined) return false;
    if (isIntact(folder)) {
      recordUse(folder);
      return true;
    }
    this.warn(`${folder} is damaged, and will be made again.`);
    // Another run may have replaced it while we were reading.
    if (identity(folder) === seen) await this.discard(folder);
    return false;
  }

  private async discard(folder: string): Promise<void> {
    await this.withScratch((scratch) => rename(folder, path.join(scratch, "discarded")).catch(() => {}));
  }

  private async withScratch(work: (scratch: string) => Promise<void>): Promise<void> {
    const scratch = path.join(this.root, scratchPrefix + randomBytes(6).toString("hex"));
    try {
      mkdirSync(scratch, { recursive: true });
    } catch (error) {
      throw new ToolchainError(
        `Cannot write to the cache folder: ${messageOf(error)}. Set GO2PINS_CACHE to a folder that can be written.`,
      );
    }
    try {
      await work(scratch);
    } finally {
      await remove(scratch);
    }
  }

  /** Runs only when the cache has grown, and touches only what bears our marks. */
  private async prune(): Promise<void> {
    for (const name of this.names()) {
      const folder = path.join(this.root, name);
      const stats = lstatSync(folder, { throwIfNoEntry: false });
      if (!stats?.isDirectory()) continue;
      if (name.startsWith(scratchPrefix)) {
        if (Date.now() - stats.mtimeMs > scratchLife) await remove(folder);
      } else if (Date.now() - (lastUse(folder) ?? Date.now()) > unusedEntryLife) {
        await this.discard(folder);
      }
    }
  }
}

function identity(folder: string): string | undefined {
  try {
    const stats = lstatSync(folder);
    return `${stats.ino} ${stats.mtimeMs}`;
  } catch {
    return undefined;
  }
}

/** What cannot be removed now is left to a later pruning. */
async function remove(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 2 }).catch(() => {});
}

async function publish(made: string, folder: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(made, folder);
    } catch (error) {
      if (isIntact(folder)) return;
      if (attempt === 8) throw new ToolchainError(`Cannot create ${folder}: ${messageOf(error)}. Try removing it.`);
      // On Windows, a virus scanner holds new files open for a moment.
      await sleep(attempt * 100);
    }
  }
}
