// What the go command is to see in place of the files on disk, which stay as they are.
import { copyFile, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import type { PointedFile } from "./points.ts";

/** Runs the go command in the package's folder, and returns what it prints. */
export type GoCommand = (args: string[]) => Promise<string>;

export interface Modules {
  GOMOD: string;
  GOWORK: string;
  GOMODCACHE: string;
}

export class Overlay {
  private readonly replacements: Record<string, string> = {};
  /** Go allows no overlay in the module cache, so a module from there is replaced by a copy. */
  private readonly copies = new Map<string, string>();
  private readonly scratch: string;
  private readonly modules: Modules;
  private files = 0;

  constructor(scratch: string, modules: Modules) {
    this.scratch = scratch;
    this.modules = modules;
  }

  async set(file: string, content: string | Buffer): Promise<void> {
    const stand = path.join(this.scratch, `overlay-${this.files++}`);
    this.replacements[file] = stand;
    await writeFile(stand, content);
  }

  async setSource({ path: file, module, moduleFolder }: PointedFile, content: Buffer): Promise<void> {
    if (!file.startsWith(this.modules.GOMODCACHE + path.sep)) return this.set(file, content);
    const copy = this.copies.get(module) ?? (await this.copy(module, moduleFolder));
    return this.set(path.join(copy, path.relative(moduleFolder, file)), content);
  }

  /** The folders are made anew, since those of the cache cannot be written to, and so not emptied. */
  private async copy(module: string, folder: string): Promise<string> {
    const copy = path.join(this.scratch, `module-${this.copies.size}`);
    this.copies.set(module, copy);
    for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
      const into = path.join(copy, path.relative(folder, entry.parentPath));
      await mkdir(into, { recursive: true });
      if (entry.isFile()) await copyFile(path.join(entry.parentPath, entry.name), path.join(into, entry.name));
    }
    const manifest = path.join(copy, "go.mod");
    await readFile(manifest).catch(() => writeFile(manifest, `module ${JSON.stringify(module)}\n`));
    return copy;
  }

  /** Returns the file for -overlay. */
  async finish(go: GoCommand): Promise<string> {
    const { GOMOD, GOWORK } = this.modules;
    const [command, manifest] = GOWORK && GOWORK !== "off" ? ["work", GOWORK] : ["mod", GOMOD];
    const flags = [...this.copies].map(([module, copy]) => `-replace=${module}=${copy}`);
    if (flags.length > 0) await this.set(manifest, await go([command, "edit", "-print", ...flags, manifest]));
    const file = path.join(this.scratch, "overlay.json");
    await writeFile(file, JSON.stringify({ Replace: this.replacements }));
    return file;
  }
}
