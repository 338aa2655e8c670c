// Keeps what a configuration names inside its repository, since a pull request can write the configuration.
import { realpathSync, statSync } from "node:fs";
import path from "node:path";

export function isInside(target: string, root: string): boolean {
  const relative = path.relative(root, target);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** What is at `target`, after symbolic links are followed. */
export function confine(target: string, root: string): "file" | "folder" | "missing" | "outside" {
  if (!isInside(target, root)) return "outside";
  try {
    if (!isInside(realpathSync(target), realpathSync(root))) return "outside";
    const status = statSync(target);
    if (status.isDirectory()) return "folder";
    return status.isFile() ? "file" : "missing";
  } catch {
    return "missing";
  }
}

/** `folder` and the folders above it, the nearest first. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}
