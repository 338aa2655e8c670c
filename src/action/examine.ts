// `mode: check`: from the checkout to the findings.
import { existsSync } from "node:fs";
import path from "node:path";
import { type Checked, comparedWithBase, needsBase } from "../base/index.ts";
import { askGit, type Changed, listFiles } from "../changes/git.ts";
import { type Diff, type PackageGroup, selectPackages } from "../changes/index.ts";
import { changedLines } from "../changes/lines.ts";
import { fetchFiles } from "../changes/partial-clone.ts";
import { type Config, loadConfig } from "../config/load.ts";
import { InputError } from "../errors.ts";
import { joinReports } from "../findings/fold.ts";
import { withRunWarning } from "../findings/selection.ts";
import { hasNews } from "../report/overview.ts";
import { readSources } from "../report/sources.ts";
import type { Report } from "../results.ts";
import { annotate } from "./annotations.ts";
import { type Checkout, compareWithBase, fetchCommit, openCheckout } from "./checkout.ts";
import { Budget, checkWithin, requestFor, type Toolchains } from "./checks.ts";
import type { Inputs } from "./inputs.ts";
import type { Job } from "./job.ts";
import type { JobReport } from "./job-report.ts";
import { info, messageOf, phase, warn } from "./log.ts";

/** The part of the time that is kept for the base commit. */
const shareOfBase = 0.25;

export async function examine(job: Job, toolchains: Toolchains): Promise<JobReport> {
  const checkout = await openCheckout(job);
  const { comparison, groups, coversRepository } = await phase("Find the affected packages", async () => {
    const comparison = await compareWithBase(job, checkout);
    return { comparison, ...(await selectGroups(job, checkout, job.inputs.onlyChanged ? comparison.diff : undefined)) };
  });

  const reserved = comparison.base === undefined ? 0 : job.inputs.totalSeconds * 1000 * shareOfBase;
  const budget = new Budget(job.deadline - reserved, groups.flatMap(({ patterns }) => patterns).length);
  const { repository } = checkout;
  const { base: commit, diff } = comparison;
  const change = repository && commit !== undefined && diff ? { repository, commit, changes: diff.changes } : undefined;
  const packages = groups.flatMap(({ folder, patterns }) => patterns.map((pattern) => path.resolve(folder, pattern)));
  const changed = change && (await changedLines(change, packages, checkout.root).catch(withoutChangedLines));
  const checked: Checked[] = [];
  const errors = new Set<string>();
  for (const group of groups) {
    try {
      const config = await configOf(job, checkout, group.folder);
      const request = {
        ...requestFor(job, group, config, checkout.root, coversRepository && groups.length === 1),
        changed,
      };
      const tools = await toolchains.of(group.folder);
      const title = `Check ${path.relative(checkout.root, group.folder) || "the module"}`;
      const report = await phase(title, () => checkWithin(request, budget.take(group.patterns.length), tools));
      checked.push({ request, report, tools, configFile: config.file });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.add(error.message);
    }
    job.signal.throwIfAborted();
  }
  if (coversRepository && errors.size === 0 && !job.inputs.run && !job.inputs.shard) warnOfIdleFormulae(checked);

  const joined = joinReports(await compared(job, checked, change), errors.size > 0);
  const run = groups.length > 0 ? job.inputs.run?.text : undefined;
  const report = withRunWarning(joined, job.inputs.shard || errors.size > 0 ? undefined : run, "Input run");
  const head = hasNews(report) ? await headCommit(job, checkout) : undefined;
  await annotate(report, job.inputs.failOn, checkout, head);
  const files = await filesOf(report, checkout, head);
  return {
    ...emptyJobReport(job, [...errors]),
    report,
    commit: checkout.commit,
    run,
    flags: flagsOf(job.inputs, checkout),
    files,
  };
}

function withoutChangedLines(error: unknown): undefined {
  warn(`The changed lines are not to be had, so those that no entry reaches are not listed: ${messageOf(error)}`);
}

async function compared(job: Job, checked: Checked[], change: Changed | undefined): Promise<Report[]> {
  if (!change || !checked.some(needsBase)) return checked.map(({ report }) => report);
  const { environment, deadline, inputs, workFolder } = job;
  const base = {
    ...change,
    folder: path.join(workFolder, "base"),
    root: change.repository.root,
    formulae: inputs.overrides.formulae,
    environment,
  };
  const reports = await phase("Compare with the base commit", () =>
    comparedWithBase(checked, base, { deadline, warn }),
  );
  job.signal.throwIfAborted();
  return reports;
}

export function emptyJobReport({ run, inputs }: Job, errors: string[]): JobReport {
  const pullRequest = run.trigger.type === "pull request" ? run.trigger.number : undefined;
  return {
    report: joinReports([], errors.length > 0),
    errors,
    commit: run.commit,
    pullRequest,
    shard: inputs.shard,
    flags: [],
    files: [],
  };
}

function configOf(job: Job, { folder, root }: Checkout, module: string): Promise<Config> {
  const { config } = job.inputs;
  return loadConfig({ folder: module, root, file: config === undefined ? undefined : path.resolve(folder, config) });
}

async function selectGroups(
  job: Job,
  checkout: Checkout,
  diff: Diff | undefined,
): Promise<{ groups: PackageGroup[]; coversRepository: boolean }> {
  async function configFiles(module: string): Promise<string[]> {
    const { file, stubs = [] } = await configOf(job, checkout, module);
    return file === undefined ? stubs : [file, ...stubs];
  }
  const { folder, root, repository } = checkout;
  // A change to a workflow may be a change to our inputs.
  const workflow = /^[^/]+\/[^/]+\/(.+?)@refs\//.exec(job.environment.GITHUB_WORKFLOW_REF ?? "")?.[1];
  const workflowChanged = workflow !== undefined && diff?.changes.some(({ after }) => after === workflow);
  const groups = await selectPackages(
    { folder, patterns: job.inputs.packages, configFiles },
    repository,
    workflowChanged ? undefined : diff,
  );
  for (const group of groups) info(`In ${path.relative(root, group.folder) || "."}: ${group.patterns.join(" ")}`);
  if (groups.length === 0) {
    info("No package is affected.");
    return { groups, coversRepository: false };
  }
  const all = await selectPackages({ folder: root }, repository);
  return { groups, coversRepository: JSON.stringify(all) === JSON.stringify(groups) };
}

/** With several modules, no single check can tell that a formula applies nowhere. */
function warnOfIdleFormulae(checked: Checked[]): void {
  if (checked.some(({ report }) => report.failures?.length)) return;
  const properties = new Set(checked.flatMap(({ report }) => report.results.map(({ property }) => property)));
  for (const name of new Set(checked.flatMap(({ request }) => request.formulae.map((formula) => formula.name)))) {
    if (!properties.has(name)) warn(`The formula ${name} applies to no entry, so it was not checked.`);
  }
}

/** The pull request's own last commit. What was checked is usually its merge with the base, where lines can differ. */
async function headCommit(job: Job, { repository }: Checkout): Promise<string | undefined> {
  const { trigger } = job.run;
  if (trigger.type !== "pull request" || !repository) return undefined;
  try {
    await fetchCommit(repository, trigger.head);
    const mayBeReported = (file: string): boolean =>
      file.endsWith(".go") && existsSync(path.join(repository.root, file));
    await fetchFiles(repository, trigger.head, mayBeReported);
    return trigger.head;
  } catch (error) {
    info(`Lines are given as they are in the merge commit, because the head is not to be had: ${messageOf(error)}`);
    return undefined;
  }
}

/** GitHub discards old merge commits, so a link goes to the head wherever the file is the same there. */
async function filesOf(
  report: Report,
  { root, repository, commit }: Checkout,
  head: string | undefined,
): Promise<JobReport["files"]> {
  const sources = [...readSources(report, root)];
  if (!repository || sources.length === 0) return sources.map(([name, text]) => ({ name, text, commit }));
  const tracked = new Set(await listFiles(repository, ["--", ...sources.map(([name]) => name)]));
  const files: JobReport["files"] = [];
  for (const [name, text] of sources) {
    let holder: string | undefined;
    for (const candidate of tracked.has(name) ? [head ?? commit, commit] : []) {
      if (
        holder === undefined &&
        (await askGit(repository, ["diff", "--quiet", "--no-ext-diff", candidate, "--", name])) !== undefined
      )
        holder = candidate;
    }
    files.push({ name, text, commit: holder });
  }
  return files;
}

function flagsOf(
  { config, skip, short, overrides: { formulae, ...settings } }: Inputs,
  { folder, root }: Checkout,
): string[] {
  const flags = {
    config:
      config === undefined ? undefined : path.relative(root, path.resolve(folder, config)).replaceAll(path.sep, "/"),
    skip: skip?.text,
    tags: settings.tags?.join(","),
    checks: settings.checks && (settings.checks.join(",") || "none"),
    stalls: settings.stalls,
    jitter: settings.jitter && `${settings.jitter / 1000}us`,
    timeout: settings.timeout && `${settings.timeout}s`,
  };
  return [
    ...Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)])),
    ...(short ? ["--short"] : []),
    ...formulae.flatMap(({ text }) => ["--ltl", text]),
  ];
}
