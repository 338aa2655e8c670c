// Ends the processes, and removes the files, that a real run has left.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { chmod, readdir, rm } from "node:fs/promises";
import path from "node:path";

/** A negative number is a process group. */
export function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // None of it is left.
  }
}

/** On Linux, finds those that have left the run's process group by a variable that they have inherited from it. */
export function killHeirs(variable: string): void {
  if (process.platform !== "linux" || !existsSync("/proc")) return;
  for (const pid of readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
    try {
      if (readFileSync(`/proc/${pid}/environ`, "utf8").split("\0").includes(variable)) kill(Number(pid));
    } catch {
      // It has ended, or is another user's.
    }
  }
}

/** Also where a test has taken away the right to write. */
export async function removeFolder(folder: string): Promise<void> {
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 3 });
  await remove().catch(() => unlock(folder).then(remove));
}

async function unlock(folder: string): Promise<void> {
  await chmod(folder, 0o700).catch(() => {});
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => []))
    if (entry.isDirectory()) await unlock(path.join(folder, entry.name));
}
