// A stand-in for the package's folder, in which the real program runs. A run that ends at its bug never comes to the
// test's own cleaning up, and must leave nothing among the user's files.
import { constants, existsSync } from "node:fs";
import { copyFile, mkdir, readdir, stat, symlink } from "node:fs/promises";
import path from "node:path";

const mostFiles = 2000;
const mostBytes = 64 * 2 ** 20;
const neverCopied = new Set([".git", "node_modules", "vendor"]);

/**
 * Fills `into` with the repository round `folder`, and returns the place of `folder` in it. What lies in `folder` is
 * copied, the nearest first and up to a limit. All else is a link, so that relative paths lead where they did.
 */
export async function mirror(folder: string, root: string, into: string): Promise<string> {
  let [from, to] = [topOf(folder, root), into];
  for (const next of path.relative(from, folder).split(path.sep).filter(Boolean)) {
    await mkdir(to);
    for (const name of await readdir(from))
      if (name !== next) await symlink(path.join(from, name), path.join(to, name));
    [from, to] = [path.join(from, next), path.join(to, next)];
  }
  await copyNearest(from, to);
  return to;
}

/** The top of the repository, or else `root` if the folder lies in it. */
function topOf(folder: string, root: string): string {
  for (let top = folder; top !== path.dirname(top); top = path.dirname(top))
    if (existsSync(path.join(top, ".git"))) return top;
  return folder.startsWith(root + path.sep) ? root : folder;
}

async function copyNearest(original: string, copy: string): Promise<void> {
  let [files, bytes] = [0, 0];
  const queue = ["."];
  for (const folder of queue) {
    await mkdir(path.join(copy, folder));
    const entries = await readdir(path.join(original, folder), { withFileTypes: true }).catch(() => []);
    for (const entry of entries) {
      const name = path.join(folder, entry.name);
      const [from, to] = [path.join(original, name), path.join(copy, name)];
      const isWanted = ++files <= mostFiles && !neverCopied.has(entry.name);
      const size = isWanted && entry.isFile() ? (await stat(from)).size : Number.POSITIVE_INFINITY;
      if (isWanted && entry.isDirectory()) {
        queue.push(name);
      } else if (bytes + size <= mostBytes) {
        bytes += size;
        await copyFile(from, to, constants.COPYFILE_FICLONE).catch(() => symlink(from, to));
      } else {
        await symlink(from, to);
      }
    }
  }
}
