// A seal lists the files of a finished cache entry, so that a later run can tell quickly whether it is damaged.
import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readFileSync, type Stats, statSync, utimesSync, writeFileSync } from "node:fs";
import path from "node:path";

const sealName = ".go2pins-seal";
const hour = 3_600_000;

type SealedFile = [name: string, size: number, modified: number, executable: boolean, sha256: string];

function digest(file: string): string {
  return createHash("sha256").update(readFileSync(file)).digest("base64");
}

function isExecutable(stats: Stats): boolean {
  return (stats.mode & 0o100) !== 0;
}

/** The regular files under `folder`, as relative paths with slashes. */
export function filesUnder(folder: string, prefix = ""): string[] {
  return readdirSync(path.join(folder, prefix), { withFileTypes: true }).flatMap((child) => {
    if (child.isDirectory()) return filesUnder(folder, `${prefix}${child.name}/`);
    return child.isFile() ? [prefix + child.name] : [];
  });
}

export function seal(folder: string, matters: (name: string) => boolean = () => true): void {
  const files = filesUnder(folder)
    .filter(matters)
    .map((name): SealedFile => {
      const file = path.join(folder, name);
      const stats = lstatSync(file);
      return [name, stats.size, stats.mtimeMs, isExecutable(stats), digest(file)];
    });
  writeFileSync(path.join(folder, sealName), JSON.stringify(files));
}

/** Like git's index, this reads a file only if its time has changed, as it may on the way through an archive. */
export function isIntact(folder: string): boolean {
  try {
    const files: SealedFile[] = JSON.parse(readFileSync(path.join(folder, sealName), "utf8"));
    return (
      files.length > 0 &&
      files.every(([name, size, modified, executable, sha256]) => {
        const file = `${folder}/${name}`;
        const stats = lstatSync(file);
        if (stats.size !== size || (executable && !isExecutable(stats))) return false;
        return stats.mtimeMs === modified || digest(file) === sha256;
      })
    );
  } catch {
    return false;
  }
}

/** In milliseconds since the epoch; undefined if the folder has no seal. */
export function lastUse(folder: string): number | undefined {
  return statSync(path.join(folder, sealName), { throwIfNoEntry: false })?.mtimeMs;
}

export function recordUse(folder: string): void {
  const now = new Date();
  try {
    if (now.getTime() - (lastUse(folder) ?? 0) > hour) utimesSync(path.join(folder, sealName), now, now);
  } catch {
    // A cache that is read-only still serves, and nobody can prune it.
  }
}
