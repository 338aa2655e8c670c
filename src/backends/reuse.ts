// Keeps answers, so that an entry whose model has not changed is neither built nor searched again.
import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import * as v from "valibot";
import type { ModuleFiles } from "../compile/codegen/module.ts";
import {
  decodeMessage,
  decodeTrials,
  type SearchRequest,
  type SearchResponse,
  type Trial,
  type TrialRequest,
} from "../wire/index.ts";
import { Read, type Repository } from "./repository.ts";

const keptDays = 14;
const digest = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");

export class Answers {
  private readonly folder: string;
  private readonly model: string;
  private readonly repository: Repository;

  /** The model holds all that the answer takes from the source, and the boilerplate's folder is named by its content. */
  constructor(files: ModuleFiles, backend: string, repository: Repository) {
    const { tools } = repository;
    this.repository = repository;
    this.folder = path.join(tools.cacheFolder, "results");
    const contents = Object.entries(files).map(([name, text]) => [
      name,
      createHash("sha256").update(text).digest("hex"),
    ]);
    this.model = digest([contents, backend, tools.goVersion, path.basename(tools.boilerplate)]);
  }

  /** Limits are no part of the key: an answer that ran into one is not kept. */
  private file(
    { threads, seconds, patience, bytes, ...question }: SearchRequest,
    tests?: TrialRequest["tests"],
  ): string {
    return path.join(this.folder, `${digest([this.model, question, tests])}.json`);
  }

  find(request: SearchRequest): Promise<SearchResponse | undefined> {
    return this.read(this.file(request), (response) => decodeMessage({ response }, request).response);
  }

  async keep(request: SearchRequest, response: SearchResponse): Promise<void> {
    if (!response.limited) await this.write(this.file(request), response);
  }

  findTrials({ request, tests }: TrialRequest): Promise<Trial[] | undefined> {
    return this.read(this.file(request, tests), decodeTrials);
  }

  async keepTrials({ request, tests }: TrialRequest, trials: Trial[]): Promise<void> {
    if (trials.length === tests.length && !trials.some(({ limited }) => limited))
      await this.write(this.file(request, tests), trials);
  }

  private async read<T>(file: string, decode: (response: unknown) => T): Promise<T | undefined> {
    try {
      const { sum, response, reads } = JSON.parse(await readFile(file, "utf8")) as Record<string, unknown>;
      const isCurrent =
        sum === digest([response, reads]) && (await this.repository.stillHas(v.parse(v.array(Read), reads)));
      return isCurrent ? decode(response) : undefined;
    } catch {
      return undefined;
    }
  }

  /** A cache that cannot be written only costs time. */
  private async write(file: string, response: unknown): Promise<void> {
    const reads = await this.repository.reads();
    if (!reads) return;
    const partial = path.join(this.folder, randomUUID());
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(partial, JSON.stringify({ sum: digest([response, reads]), response, reads }));
      await rename(partial, file);
      // About one write in 256 tidies up.
      if (path.basename(file).startsWith("00")) await this.prune();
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
