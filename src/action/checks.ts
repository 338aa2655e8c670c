// Runs check() on each module, within the job's time.

import { existsSync } from "node:fs";
import path from "node:path";
import type { PackageGroup } from "../changes/index.ts";
import { check } from "../check.ts";
import type { Config } from "../config/load.ts";
import { settingsOf } from "../config/options.ts";
import { isInside } from "../config/paths.ts";
import type { CheckRequest, Progress } from "../request.ts";
import type { Report } from "../results.ts";
import { type CachedToolchain, prepareCachedToolchain } from "../toolchain/actions-cache.ts";
import type { Toolchain } from "../toolchain/index.ts";
import type { Job } from "./job.ts";
import { info, phase, warn } from "./log.ts";

/** Gives each module a part of the remaining time by its number of packages. What one leaves goes to the rest. */
export class Budget {
  constructor(
    private readonly deadline: number,
    private packagesLeft: number,
  ) {}

  /** Never nothing, so that each entry is still listed, if only as inconclusive. */
  take(packages: number): number {
    const seconds = (((this.deadline - Date.now()) / 1000) * packages) / this.packagesLeft;
    this.packagesLeft -= packages;
    return Math.max(seconds, 0.1);
  }
}

/** An input means what the flag of its name does, and has the same default. */
export function requestFor(job: Job, group: PackageGroup, config: Config, root: string, isAll: boolean): CheckRequest {
  const { overrides, run, skip, short, shard } = job.inputs;
  const request = settingsOf({ overrides, run, skip, short, shard }, config);
  return {
    ...request,
    folder: group.folder,
    patterns: isAll ? ["./..."] : group.patterns,
    root,
    stubs: config.stubs,
    // A formula that loses its entry must not lapse in silence. But one without a package may be meant for another.
    partial: !isAll && request.formulae.some((formula) => formula.package === undefined),
    fromChanges: true,
    confirm: job.inputs.confirm,
    onProgress: logProgress,
    signal: job.signal,
  };
}

function logProgress(progress: Progress): void {
  if (progress.phase === "build") info(`Building the model of ${progress.package}.`);
  if (progress.phase === "confirm") info(`Asking real Go about ${progress.package} ${progress.entry}.`);
  if (progress.phase !== "done") return;
  info(
    `${progress.package} ${progress.entry}: ${[...new Set(progress.results.map(({ verdict }) => verdict))].join(", ")}.`,
  );
}

/** The modules of a repository may need different versions of Go. */
export class Toolchains {
  private readonly prepared = new Map<string, CachedToolchain>();

  constructor(private readonly job: Job) {}

  async of(module: string): Promise<Toolchain> {
    const { environment, signal, inputs } = this.job;
    const options = {
      folder: module,
      environment,
      signal,
      goVersion: inputs.goVersion,
      ltsmin: inputs.ltsmin,
      log: info,
      warn,
    };
    const toolchain =
      this.prepared.get(module) ??
      (await phase("Prepare the toolchain", () => prepareCachedToolchain(options, inputs.cache)));
    this.prepared.set(module, toolchain);
    return toolchain.tools;
  }

  async save(): Promise<void> {
    if (this.prepared.size === 0) return;
    await phase("Save the caches", async () => {
      for (const toolchain of this.prepared.values()) await toolchain.save();
    });
  }
}

export async function checkWithin(request: CheckRequest, totalSeconds: number, tools: Toolchain): Promise<Report> {
  const report = await check({ ...request, limits: { ...request.limits, totalSeconds } }, tools);
  const failures = report.failures?.map((failure) => ({
    ...failure,
    message: withPathsFromRoot(failure.message, request),
  }));
  return { ...report, failures };
}

/** The compiler names files from the module's root, and GitHub from the repository's. */
function withPathsFromRoot(message: string, { folder, root = folder }: CheckRequest): string {
  return message.replace(/^[^\s:][^:\n]*\.go(?=:\d)/gm, (name) => {
    const file = path.resolve(folder, name);
    return isInside(file, root) && existsSync(file) ? path.relative(root, file).replaceAll(path.sep, "/") : name;
  });
}
