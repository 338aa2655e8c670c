// From the operands and flags to one request for each module. Nothing here needs a toolchain, so bad input fails fast.
import path from "node:path";
import { relativePattern } from "../changes/packages.ts";
import { type Config, loadConfig } from "../config/load.ts";
import { InputError } from "../errors.ts";
import type { CheckRequest } from "../request.ts";
import { type CheckOptions, settingsOf } from "./check-options.ts";
import type { Invocation } from "./command.ts";
import type { Target } from "./targets.ts";

type Configured = Target & { config: Config };

export async function planRequests(
  targets: readonly Target[],
  root: string,
  options: CheckOptions,
  invocation: Invocation,
): Promise<CheckRequest[]> {
  const file = options.configFile && path.resolve(invocation.folder, options.configFile);
  const configured: Configured[] = [];
  for (const target of targets)
    configured.push({ ...target, config: await loadConfig({ folder: target.folder, file }) });
  const chosen = options.since === undefined ? configured : await affected(configured, options.since, invocation);
  return chosen.map((target) => ({
    ...settingsOf(options, target.config),
    folder: target.folder,
    root,
    patterns: target.patterns,
    partial: targets.length > 1 || isSelection(target, options),
  }));
}

/** Whether entries are left out for which a configured formula may be meant. */
function isSelection({ folder, module, patterns }: Target, options: CheckOptions): boolean {
  const wholeModule = patterns.some((pattern) => path.resolve(folder, pattern) === path.join(module, "..."));
  return !wholeModule || [options.run, options.since, options.shard].some((filter) => filter !== undefined);
}

async function affected(targets: Configured[], ref: string, { environment }: Invocation): Promise<Configured[]> {
  if (targets.some(({ files }) => files))
    throw new InputError("--since selects packages, so it cannot be given files.");
  const { affectedSince } = await import("../changes/index.ts");
  const chosen: Configured[] = [];
  for (const target of targets) {
    const { folder, module, patterns, config } = target;
    const configFiles = [...(config.file ? [config.file] : []), ...(config.stubs ?? [])];
    const groups = await affectedSince({ folder, patterns, ref, configFiles, environment });
    const own = groups.find((group) => group.folder === module)?.patterns ?? [];
    const rebased = own.map((pattern) => relativePattern(folder, path.resolve(module, pattern)));
    if (rebased.length > 0) chosen.push({ ...target, patterns: rebased });
  }
  return chosen;
}
