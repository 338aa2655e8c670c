// From the operands and flags to one request for each module. Nothing here needs a toolchain, so bad input fails fast.
import path from "node:path";
import type { Changed } from "../changes/git.ts";
import { changedLines } from "../changes/lines.ts";
import { findPackages, relativePattern } from "../changes/packages.ts";
import { type Config, loadConfig } from "../config/load.ts";
import { settingsOf } from "../config/options.ts";
import { quote } from "../config/values.ts";
import { InputError } from "../errors.ts";
import type { CheckRequest, FormulaSource } from "../request.ts";
import type { Report } from "../results.ts";
import type { CheckOptions } from "./check-options.ts";
import type { Invocation } from "./command.ts";
import type { Target } from "./targets.ts";

type Configured = Target & { config: Config };

export interface Planned {
  requests: (CheckRequest & { configFile?: string })[];
  /** Only after --since. */
  change?: Changed;
}

export async function planRequests(
  targets: readonly Target[],
  root: string,
  options: CheckOptions,
  invocation: Invocation,
): Promise<Planned> {
  const file = options.configFile && path.resolve(invocation.folder, options.configFile);
  const configured: Configured[] = [];
  for (const target of targets)
    configured.push({ ...target, config: await loadConfig({ folder: target.folder, file }) });
  const { chosen, change } =
    options.since === undefined ? { chosen: configured } : await affected(configured, options.since, invocation);
  const packages = chosen.flatMap(({ folder, patterns }) => patterns.map((pattern) => path.resolve(folder, pattern)));
  const changed = change && (await changedLines(change, packages, root));
  const requests = chosen.map((target) => ({
    ...settingsOf(options, target.config),
    folder: target.folder,
    root,
    patterns: target.patterns,
    partial: targets.length > 1 || options.since !== undefined || leavesOutPackages(target),
    fromChanges: options.since !== undefined,
    changed,
    configFile: target.config.file,
  }));
  return { requests, change };
}

/** Whether a configured formula that names no package could be meant for one that is left out. */
function leavesOutPackages({ folder, module, patterns, files, config }: Configured): boolean {
  if (config.formulae.every((formula) => formula.package !== undefined)) return false;
  const packagesOf = (from: string, wanted: string[]): string[] =>
    findPackages(from, wanted, (nested) => nested !== module).flatMap(({ packages }) => packages);
  const chosen = files
    ? patterns.map((file) => path.dirname(path.resolve(folder, file)))
    : packagesOf(folder, patterns);
  return packagesOf(module, ["./..."]).some((each) => !chosen.includes(each));
}

/**
 * check() cannot object to a formula that matches no entry when it sees only a part of the code. A misspelt one must
 * not pass unseen, so this throws for one from a flag, and returns a remark for each configured one.
 */
export function uncheckedFormulae(requests: readonly CheckRequest[], report: Report, options: CheckOptions): string[] {
  if (options.since !== undefined || options.shard || report.interrupted || report.failures) return [];
  const checked = new Set(report.results.map(({ property }) => property));
  const complaint = ({ name }: FormulaSource): string =>
    `the formula ${quote(name)} matches none of the checked entries.`;
  const forgotten = options.overrides.formulae.find(({ name }) => !checked.has(name));
  if (forgotten)
    throw new InputError(`--ltl: ${complaint(forgotten)} Its variables must be those of an entry's package.`);
  const configured = requests.flatMap(({ partial, formulae }) => (partial ? formulae : []));
  return [...new Set(configured.filter((formula) => !formula.package && !checked.has(formula.name)).map(complaint))];
}

async function affected(
  targets: Configured[],
  ref: string,
  { environment }: Invocation,
): Promise<{ chosen: Configured[]; change?: Changed }> {
  if (targets.some(({ files }) => files))
    throw new InputError("--since selects packages, so it cannot be given files.");
  const { affectedSince } = await import("../changes/index.ts");
  const chosen: Configured[] = [];
  let change: Changed | undefined;
  for (const target of targets) {
    const { folder, module, patterns, config } = target;
    const configFiles = [...(config.file ? [config.file] : []), ...(config.stubs ?? [])];
    const { groups, ...own } = await affectedSince({ folder, patterns, ref, configFiles, environment });
    change ??= own;
    const selected = groups.find((group) => group.folder === module)?.patterns ?? [];
    const rebased = selected.map((pattern) => relativePattern(folder, path.resolve(module, pattern)));
    if (rebased.length > 0) chosen.push({ ...target, patterns: rebased });
  }
  return { chosen, change };
}
