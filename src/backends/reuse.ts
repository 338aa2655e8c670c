// Keeps answers, so that an entry whose model has not changed is neither built nor searched again.
import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import type { ModuleFiles } from "../compile/codegen/module.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import { decodeMessage, type SearchRequest, type SearchResponse } from "../wire/index.ts";

const keptDays = 14;
const digest = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");

export class Answers {
  private readonly folder: string;
  private readonly model: string;

  /** The model holds all that the answer takes from the source, and the boilerplate's folder is named by its content. */
  constructor(files: ModuleFiles, backend: string, tools: Toolchain) {
    this.folder = path.join(tools.cacheFolder, "results");
    this.model = digest([files, backend, tools.goVersion, path.basename(tools.boilerplate)]);
  }

  /** Limits are no part of the key: an answer that ran into one is not kept. */
  private file({ threads, seconds, bytes, ...question }: SearchRequest): string {
    return path.join(this.folder, `${digest([this.model, question])}.json`);
  }

  async find(request: SearchRequest): Promise<SearchResponse | undefined> {
    try {
      const { sum, response } = JSON.parse(await readFile(this.file(request), "utf8")) as {
        sum: unknown;
        response: unknown;
      };
      return sum === digest(response) ? decodeMessage({ response }, request).response : undefined;
    } catch {
      return undefined;
    }
  }

  /** A cache that cannot be written only costs time. */
  async keep(request: SearchRequest, response: SearchResponse): Promise<void> {
    if (response.limited) return;
    const partial = path.join(this.folder, randomUUID());
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(partial, JSON.stringify({ sum: digest(response), response }));
      await rename(partial, this.file(request));
      // About one write in 256 tidies up.
      if (path.basename(this.file(request)).startsWith("00")) await this.prune();
    } catch {
      await rm(partial, { force: true }).catch(() => {});
    }
  }

  private async prune(): Promise<void> {
    for (const name of await readdir(this.folder)) {
      const file = path.join(this.folder, name);
      if (Date.now() - (await stat(file)).mtimeMs > keptDays * 86_400_000) await rm(file, { force: true });
    }
  }
}
