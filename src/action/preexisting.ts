// Checks the violated entries again on the base commit, to tell what a change brought from what it found there.
import { existsSync, readdirSync } from "node:fs";
import { cp, mkdir, readFile, rm } from "node:fs/promises";
import path from "node:path";
import { type FileChange, listFiles, type Repository } from "../changes/git.ts";
import { lineAt } from "../changes/lines.ts";
import { enclosingModule } from "../changes/modules.ts";
import { relativePattern } from "../changes/packages.ts";
import { exportCommit } from "../changes/partial-clone.ts";
import { type Config, loadConfig } from "../config/load.ts";
import { isInside } from "../config/paths.ts";
import { isViolation, type Violation } from "../report/wording.ts";
import type { CheckRequest } from "../request.ts";
import type { Location, Report } from "../results.ts";
import type { Toolchain } from "../toolchain/index.ts";
import { withWorkspaceOf } from "../toolchain/workspace.ts";
import type { Checkout, Comparison } from "./checkout.ts";
import { Budget, checkWithin } from "./checks.ts";
import type { Job } from "./job.ts";
import { messageOf, phase, warn } from "./log.ts";

export interface Checked {
  request: CheckRequest;
  report: Report;
  tools: Toolchain;
  configFile?: string;
}

interface Base {
  repository: Repository;
  commit: string;
  /** Holds the commit's files. */
  root: string;
  changes: FileChange[];
}

export async function markPreexisting(
  job: Job,
  { repository }: Checkout,
  { base: commit, diff }: Comparison,
  checked: Checked[],
): Promise<Report[]> {
  const violated = checked.filter(({ report }) => report.results.some(isViolation));
  if (!repository || commit === undefined || !diff || violated.length === 0) return checked.map(({ report }) => report);
  const base = { repository, commit, root: path.join(job.workFolder, "base"), changes: diff.changes };
  const old = new Set<object>();
  const doubt = (error: unknown): void =>
    warn(`The base commit could not be checked, so violations count as new: ${messageOf(error)}`);
  await phase("Check the base commit for the same violations", async () => {
    try {
      await layOut(base);
      const budget = new Budget(job.deadline, violated.length);
      for (const module of violated) {
        const found = await alsoViolated(job, module, base, budget.take(1)).catch(doubt);
        for (const violation of found ?? []) old.add(violation);
      }
    } catch (error) {
      doubt(error);
    } finally {
      await rm(base.root, { recursive: true, force: true });
    }
  });
  job.signal.throwIfAborted();
  return checked.map(({ report }) => ({
    ...report,
    results: report.results.map((result) => (old.has(result) ? { ...result, preexisting: true } : result)),
  }));
}

/** Submodules are no part of a commit's files. Those that the change leaves alone can be taken from the checkout. */
async function layOut({ repository, commit, root, changes }: Base): Promise<void> {
  await mkdir(root);
  await exportCommit(repository, commit, root);
  for (const entry of await listFiles(repository, ["--stage"])) {
    const name = entry.slice(entry.indexOf("\t") + 1);
    if (
      !entry.startsWith("160000 ") ||
      changes.some(({ after }) => after === name) ||
      !existsSync(path.join(repository.root, name))
    )
      continue;
    await cp(path.join(repository.root, name), path.join(root, name), { recursive: true, verbatimSymlinks: true });
  }
}

async function alsoViolated(job: Job, checked: Checked, base: Base, seconds: number): Promise<Violation[]> {
  const violations = checked.report.results.filter(isViolation).flatMap((violation) => {
    const folder = formerFolder(violation, base);
    return folder === undefined ? [] : [{ violation, folder }];
  });
  const modules = new Set(violations.map(({ folder }) => enclosingModule(path.join(base.root, folder))));
  const found: Violation[] = [];
  for (const module of modules) {
    if (!module?.startsWith(base.root)) continue;
    const own = violations.filter(({ folder }) => enclosingModule(path.join(base.root, folder)) === module);
    const request = await requestAtBase(job, checked, base, module, own);
    const report = await checkWithin(request, seconds / modules.size, toolsAtBase(job, checked.tools, base, module));
    for (const failure of report.failures ?? [])
      warn(`${failure.package} does not build on the base commit, so its violations count as new.`);
    for (const { violation, folder } of own) {
      const former = report.results.filter(
        (result) =>
          result.folder === folder && result.entry === violation.entry && result.property === violation.property,
      );
      const twin = former.filter(isViolation).find(({ kind }) => kind === violation.kind);
      if (twin && (await atSamePlace(violation, twin, base))) found.push(violation);
      else if (former.some((result) => result.verdict === "inconclusive" && result.reason === "budget")) {
        warn(`${violation.entry} ran out of time on the base commit, so its violation counts as new.`);
      }
    }
  }
  return found;
}

/** The base has its own go.work, which may use other modules than the checkout's. */
function toolsAtBase(job: Job, tools: Toolchain, { repository, root }: Base, module: string): Toolchain {
  const named = job.environment.GOWORK || "auto";
  const inCheckout = path.isAbsolute(named) && isInside(named, repository.root);
  const GOWORK = inCheckout ? path.join(root, path.relative(repository.root, named)) : named;
  return { ...tools, env: withWorkspaceOf(module, { ...tools.env, GOWORK }) };
}

/** A formula that the change adds or edits was never violated before, so only those that the base has too are checked. */
async function requestAtBase(
  job: Job,
  { request, configFile }: Checked,
  base: Base,
  module: string,
  own: { violation: Violation; folder: string }[],
): Promise<CheckRequest> {
  const file = configFile && path.join(base.root, path.relative(base.repository.root, configFile));
  const config: Config =
    file && existsSync(file) ? await loadConfig({ folder: module, root: base.root, file }) : { formulae: [] };
  const violatedHere = (name: string): boolean => own.some(({ violation }) => violation.property === name);
  const kept = config.formulae.filter(({ name, text }) =>
    request.formulae.some((formula) => formula.name === name && formula.text === text),
  );
  return {
    ...request,
    folder: module,
    root: base.root,
    patterns: [...new Set(own.map(({ folder }) => relativePattern(module, path.join(base.root, folder))))],
    run: new RegExp(`^(?:${[...new Set(own.map(({ violation }) => violation.entry))].join("|")})$`),
    shard: undefined,
    confirm: false,
    partial: true,
    fromChanges: true,
    stubs: config.stubs,
    formulae: [...kept, ...job.inputs.overrides.formulae].filter(({ name }) => violatedHere(name)),
  };
}

/** Where the package was before the change, if anywhere. */
function formerFolder({ folder }: Violation, { root, changes }: Base): string | undefined {
  if (folder === undefined) return undefined;
  const moved = changes.find(
    ({ before, after }) => before?.endsWith(".go") && after !== undefined && path.posix.dirname(after) === folder,
  );
  const candidates = [folder, ...(moved?.before ? [path.posix.dirname(moved.before)] : [])];
  return candidates.find((candidate) => hasGoFiles(path.join(root, candidate)));
}

function hasGoFiles(folder: string): boolean {
  return existsSync(path.join(folder, path.sep)) && readdirSync(folder).some((name) => name.endsWith(".go"));
}

/** A change that trades one deadlock for another has brought a new one. Either side of a race can be its location. */
async function atSamePlace(now: Violation, before: Violation, base: Base): Promise<boolean> {
  const places = (violation: Violation): Location[] =>
    violation.accesses?.length ? violation.accesses : violation.location ? [violation.location] : [];
  for (const place of places(now)) {
    const matches = await Promise.all(places(before).map((former) => isSameLine(place, former, base)));
    if (!matches.includes(true)) return false;
  }
  return true;
}

async function isSameLine(now: Location, before: Location, base: Base): Promise<boolean> {
  const change = base.changes.find(({ after }) => after === now.file);
  if (!change) return now.file === before.file && now.line === before.line;
  if (change.before !== undefined) {
    const range = await lineAt(base.repository, base.commit, { before: change.before, after: now.file }, now.line);
    const inRange = change.before === before.file && range.first <= before.line && before.line <= range.last;
    if (inRange || range.unchanged) return inRange;
  }
  // To git, code that was moved is new. Then its old place has changed as well.
  if (!base.changes.some((other) => other.before === before.file)) return false;
  return (await lineText(base.repository.root, now)) === (await lineText(base.root, before));
}

async function lineText(root: string, { file, line }: Location): Promise<string | undefined> {
  return (await readFile(path.join(root, file), "utf8")).split("\n")[line - 1]?.trim();
}
