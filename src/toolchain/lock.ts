// Lets runs on one machine take turns at what cannot be done by a rename. A lock whose holder died expires.
import { existsSync, mkdirSync, rmSync, statSync } from "node:fs";
import { utimes } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const heartbeat = 2000;
const expiry = 60_000;

export async function withLock<T>(lock: string, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  const release = (): void => rmSync(lock, { recursive: true, force: true });
  for (;;) {
    try {
      mkdirSync(path.dirname(lock), { recursive: true });
      mkdirSync(lock);
      break;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Where no lock can be made, nothing can be written either, and `work` will say so.
      if (code !== "EEXIST" || !existsSync(`${path.dirname(lock)}/`)) return work();
    }
    const beat = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - beat) > expiry) release();
    else await sleep(100, undefined, { signal });
  }
  const alive = setInterval(() => utimes(lock, new Date(), new Date()).catch(() => {}), heartbeat);
  try {
    return await work();
  } finally {
    clearInterval(alive);
    release();
  }
}
