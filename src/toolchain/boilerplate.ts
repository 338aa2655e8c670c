// Puts the embedded Go sources on disk.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { ToolCache } from "./cache.ts";

/** Text by relative path, with slashes. */
export type Files = Record<string, string>;

/** Names the content of the files whose path starts with `prefix`. */
export function contentName(files: Files, prefix = ""): string {
  const hash = createHash("sha256");
  for (const name of Object.keys(files).sort()) {
    const text = files[name] ?? "";
    if (name.startsWith(prefix)) hash.update(`${name}\0${text.length}\0`).update(text);
  }
  return hash.digest("hex").slice(0, 16);
}

export function unpackBoilerplate(files: Files, cache: ToolCache): Promise<string> {
  return cache.ensure({
    name: `boilerplate-${contentName(files)}`,
    cheap: true,
    async make(folder) {
      for (const [name, text] of Object.entries(files)) {
        const file = path.join(folder, name);
        mkdirSync(path.dirname(file), { recursive: true });
        writeFileSync(file, text);
      }
    },
  });
}
