// Carries Go's build and module caches from one job to the next. Only the action may import this file.
// It restores only into an empty folder: one that setup-go or an earlier step has filled is theirs to keep.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { CacheService, Stored } from "./actions-service.ts";
import type { Go } from "./go.ts";
import { governingFile } from "./go-requirement.ts";
import { runProcess } from "./process.ts";

export type GoCaches = Record<"GOCACHE" | "GOMODCACHE", string>;

export interface Places {
  /** Of the checked module. */
  folder: string;
  cacheFolder: string;
  boilerplate: string;
}

export function isFilled(folder: string): boolean {
  try {
    return readdirSync(folder).length > 0;
  } catch {
    return false;
  }
}

function shortHash(...parts: (string | Buffer)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex").slice(0, 16);
}

function dependenciesOf(folder: string, go: Go): string {
  const files = [governingFile(folder, go.env), governingFile(folder, { GOWORK: "off" })]
    .flatMap((file) => (file ? [file, file.endsWith(".mod") ? file.replace(/mod$/, "sum") : `${file}.sum`] : []))
    .filter((file) => existsSync(file));
  return shortHash(...files.map((file) => readFileSync(file)));
}

export async function restoreGoCaches(go: Go, places: Places, service: CacheService): Promise<GoCaches> {
  const own = (name: string): string => path.join(places.cacheFolder, name);
  const caches = {
    GOCACHE: go.env.GOCACHE ?? own("go-build"),
    // Modules that an earlier step downloaded may be private ones, which we could not get again.
    GOMODCACHE: go.env.GOMODCACHE ?? (isFilled(go.settings.GOMODCACHE) ? go.settings.GOMODCACHE : own("go-modules")),
  };
  const platform = `${go.host.os}-${go.host.arch}`;
  const dependencies = dependenciesOf(places.folder, go);
  const builds = `build-go${go.version}-${platform}-${path.basename(places.boilerplate)}-`;

  async function restore(folder: string, flag: string, keys: Pick<Stored, "key" | "fallback">): Promise<boolean> {
    const clear = async (): Promise<void> => {
      const env = { ...go.env, ...caches, GOWORK: "off", GOFLAGS: "-mod=mod" };
      await runProcess(go.command, ["clean", flag], { cwd: places.boilerplate, env });
    };
    // Go would take half a module for a whole one, so a run that died while restoring must leave a trace.
    const unfinished = own(`restoring-${shortHash(folder)}`);
    if (existsSync(unfinished)) await clear();
    let exact = false;
    if (!isFilled(folder)) {
      writeFileSync(unfinished, folder);
      exact = await service.restore({ ...keys, folder, isSound: () => isFilled(folder), clear });
    }
    rmSync(unfinished, { force: true });
    return exact;
  }

  const [exactBuilds] = await Promise.all([
    restore(caches.GOCACHE, "-cache", { key: builds + dependencies, fallback: builds }),
    restore(caches.GOMODCACHE, "-modcache", { key: `modules-${platform}-${dependencies}` }),
  ]);
  // An entry is saved once, so its files grow old, and after five days Go's first command would trim them all away.
  if (exactBuilds) writeFileSync(path.join(caches.GOCACHE, "trim.txt"), String(Math.floor(Date.now() / 1000)));
  return caches;
}
