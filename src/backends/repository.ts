// What a model may read of the real system: the checked repository, and Go's time zones. The model lists what it has
// read (boilerplate/runtime/native/system), so that an answer is reused only while those files are the same.
import { createHash, randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import { lstat, readdir, readFile, readlink, rm } from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import * as v from "valibot";
import type { Toolchain } from "../toolchain/toolchain.ts";

export const Read = v.strictObject({
  kind: v.picklist(["place", "entry", "listing", "contents"]),
  /** Relative to the repository. */
  path: v.string(),
  digest: v.string(),
});
export type Read = v.InferOutput<typeof Read>;

/** The variables that give a model its working folder. One that lies outside the repository shows only itself. */
export function systemEnvironment(root: string, folder: string, tools: Toolchain): Record<string, string> {
  const [top, working] = [realpathSync(root), realpathSync(folder)];
  const isInside = !path.relative(top, working).split(path.sep).includes("..");
  return {
    GO2PINS_REPOSITORY: isInside && top !== path.parse(top).root ? top : working,
    GO2PINS_FOLDER: working,
    GO2PINS_ZONES: path.join(tools.goRoot, "lib", "time", "zoneinfo.zip"),
  };
}

/** The repository as the models of one package see it. */
export class Repository {
  /** A model that is built or started with these sees the repository. */
  readonly tools: Toolchain;
  private readonly root: string;
  private readonly folder: string;
  private readonly digests = new Map<string, Promise<string | undefined>>();
  private readonly log = path.join(os.tmpdir(), `go2pins-reads-${randomUUID()}`);
  private readonly opened = Date.now();

  constructor(root: string, folder: string, tools: Toolchain) {
    const system = systemEnvironment(root, folder, tools);
    this.root = system.GO2PINS_REPOSITORY ?? root;
    this.folder = system.GO2PINS_FOLDER ?? folder;
    this.tools = { ...tools, env: { ...tools.env, ...system, GO2PINS_READS: this.log } };
  }

  /** All that the models have read so far, or nothing if some of it may have changed since. */
  async reads(): Promise<Read[] | undefined> {
    const lines = new Set((await readFile(this.log, "utf8").catch(() => "")).split("\n").filter(Boolean));
    const reads: Read[] = [];
    for (const [kind, name = ""] of [...lines].map((line) => line.split(" "))) {
      const read = v.safeParse(Read, { kind, path: Buffer.from(name, "hex").toString(), digest: "" });
      if (!read.success) return undefined;
      const digest = await this.digestOf(read.output);
      const file = path.join(this.root, read.output.path);
      const info = await lstat(file).catch(() => lstat(path.dirname(file)).catch(() => undefined));
      const hasChanged = kind !== "place" && (!info || info.ctimeMs > this.opened);
      if (digest === undefined || hasChanged) return undefined;
      reads.push({ ...read.output, digest });
    }
    return reads;
  }

  async stillHas(reads: Read[]): Promise<boolean> {
    // The order is that of the model, so a folder that has become a link is seen before anything below it is read.
    for (const read of reads) if ((await this.digestOf(read)) !== read.digest) return false;
    return true;
  }

  dispose(): Promise<void> {
    return rm(this.log, { force: true });
  }

  /** Each file is hashed once, however many entries read it. */
  private digestOf(read: Read): Promise<string | undefined> {
    const key = `${read.kind} ${read.path}`;
    const digest = this.digests.get(key) ?? this.hash(read);
    this.digests.set(key, digest);
    return digest;
  }

  private async hash({ kind, path: name }: Read): Promise<string | undefined> {
    const file = path.join(this.root, name);
    const hash = createHash("sha256");
    if (kind === "place") return hash.update(JSON.stringify([this.root, this.folder])).digest("hex");
    try {
      const info = await lstat(file);
      hash.update(`${info.mode & 0o170100} `);
      if (info.isSymbolicLink()) hash.update(await readlink(file));
      else if (info.isDirectory()) hash.update(kind === "listing" ? (await readdir(file)).sort().join("/") : "");
      else hash.update(kind === "contents" && info.isFile() ? await readFile(file) : String(info.size));
      return hash.digest("hex");
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === "ENOENT" ? "absent" : undefined;
    }
  }
}
