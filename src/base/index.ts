// Checks the base commit, to tell what a change brought from what it found there, and what it has made undecided.
import { rm } from "node:fs/promises";
import path from "node:path";
import { joinReports } from "../findings/fold.ts";
import { findingsOf, grouped } from "../report/overview.ts";
import { isViolation } from "../report/wording.ts";
import type { Finding, Report, Result } from "../results.ts";
import { codeOfEntry, Matcher } from "./matching.ts";
import {
  atBase,
  type Base,
  type Checked,
  checkAtBase,
  formerFolder,
  inRepository,
  layOut,
  type Selection,
} from "./tree.ts";

export type { Base, Checked };

export interface Terms {
  /** As from `Date.now()`. It may be infinite. */
  deadline: number;
  warn: (message: string) => void;
}

export const needsBase = ({ report }: Checked): boolean => report.results.some(({ verdict }) => verdict !== "verified");

/** The reports, with `preexisting` and `verifiedOnBase` set. It removes `base.folder`. What cannot be found out is new. */
export async function comparedWithBase(checked: readonly Checked[], base: Base, terms: Terms): Promise<Report[]> {
  const comparisons = checked.map((module) => new Comparison(module, base, terms.warn));
  const doubt = (error: unknown): void =>
    terms.warn(
      `The base commit could not be checked, so violations count as new: ${error instanceof Error ? error.message : error}`,
    );
  try {
    await layOut(base);
    // The most pressing question comes first, and may take most of the time.
    for (const [stage, share] of stages) {
      const asked = await Promise.all(comparisons.map((comparison) => comparison[stage]()));
      const questions = comparisons.flatMap((comparison, index) =>
        (asked[index] ?? []).map((each) => ({ comparison, each })),
      );
      const end = Date.now() + (terms.deadline - Date.now()) * share;
      for (const [index, { comparison, each }] of questions.entries())
        await comparison.ask(each, (end - Date.now()) / 1000 / (questions.length - index)).catch(doubt);
    }
    return await Promise.all(comparisons.map((comparison) => comparison.report()));
  } catch (error) {
    doubt(error);
    return checked.map(({ report }) => report);
  } finally {
    await rm(base.folder, { recursive: true, force: true });
  }
}

const stages = [
  ["sameEntries", 0.75],
  ["otherEntries", 0.75],
  ["unsupportedEntries", 0.75],
  ["unfinishedEntries", 1],
] as const;

/** `seconds` replaces the time for each entry. */
type Question = Omit<Selection, "limits"> & { seconds?: number };

const exactly = (names: readonly string[]): RegExp => new RegExp(`^(?:${[...new Set(names)].join("|")})$`);

class Comparison {
  private readonly answers: Report[] = [];
  private readonly unchecked = new Set<string>();
  private readonly matcher: Matcher;

  constructor(
    private readonly checked: Checked,
    private readonly base: Base,
    private readonly warn: Terms["warn"],
  ) {
    this.matcher = new Matcher(base);
  }

  async sameEntries(): Promise<Question[]> {
    return this.questionsOn(this.results.filter(isViolation));
  }

  /** A cause that is still unmatched may be reached by a test that has since been renamed, or that was not run here. */
  async otherEntries(): Promise<Question[]> {
    const { request } = this.checked;
    const twins = await this.twins();
    const open: Finding[] = [];
    for (const finding of findingsOf(this.checked.report))
      if (!twins.has(finding) && (await this.matcher.mayBeOld(finding))) open.push(finding);
    const folders = open.flatMap(({ folder = ".", cause = [] }) => [
      folder,
      ...cause.map(({ file }) => path.posix.dirname(file)),
    ]);
    return [...new Set(folders)].flatMap((now) => {
      const folder = formerFolder(now, this.base);
      const isCovered =
        !request.shard && !this.hasChangedTests(now) && this.results.some((each) => each.folder === now);
      if (folder === undefined || isCovered) return [];
      const known = this.formerResults.filter((result) => result.folder === folder).map(({ entry }) => entry);
      const skip = new RegExp(
        [exactly(known), request.skip].flatMap((each) => each?.source ?? []).join("|"),
        request.skip?.flags,
      );
      return [{ folder, run: request.run, skip, properties: open.map(({ property }) => property) }];
    });
  }

  async unsupportedEntries(): Promise<Question[]> {
    return this.questionsOn(this.undecided("unsupported"));
  }

  /** The base gets a quarter of the time. If it needs more, the load of the machine may be all that differs. */
  async unfinishedEntries(): Promise<Question[]> {
    const searched = this.undecided("budget").filter(({ states }) => states > 0);
    const seconds = searched.reduce((sum, result) => sum + result.seconds, 0) / searched.length / 4;
    return this.questionsOn(searched).map((question) => ({ ...question, seconds: Math.max(seconds, 1) }));
  }

  async ask({ seconds, ...question }: Question, secondsLeft: number): Promise<void> {
    const { limits, signal } = this.checked.request;
    if (signal?.aborted || this.unchecked.has(question.folder)) return;
    this.unchecked.add(question.folder);
    const totalSeconds = Number.isFinite(secondsLeft) ? Math.max(secondsLeft, 0.1) : undefined;
    const own = { ...limits, seconds: seconds ?? limits.seconds, totalSeconds };
    const report = await checkAtBase(this.base, this.checked, { ...question, limits: own });
    for (const failure of report?.failures ?? [])
      this.warn(`${failure.package} does not build on the base commit, so its violations count as new.`);
    if (!report || report.failures) return;
    this.unchecked.delete(question.folder);
    this.answers.push(report);
  }

  async report(): Promise<Report> {
    const twins = await this.twins();
    const broken = new Set<Result>();
    for (const result of this.results) if (await this.isBrokenByChange(result)) broken.add(result);
    const findings = findingsOf(this.checked.report).map((finding) => {
      const own = this.results.filter((each) => isViolation(each) && each.fingerprints?.includes(finding.fingerprint));
      if (twins.has(finding) && !own.some((result) => broken.has(result))) return { ...finding, preexisting: true };
      const former = own.flatMap((result) => this.formerOf(result));
      const late = former.find((each) => each.verdict === "inconclusive" && each.reason === "budget");
      if (late) this.warn(`${late.entry} ran out of time on the base commit, so its violation counts as new.`);
      return finding;
    });
    const old = new Set(findings.filter(({ preexisting }) => preexisting).map(({ fingerprint }) => fingerprint));
    const results = this.results.map((result): Result => {
      if (isViolation(result))
        return result.fingerprints?.every((each) => old.has(each)) ? { ...result, preexisting: true } : result;
      return result.verdict === "inconclusive" && this.wasVerified(result)
        ? { ...result, verifiedOnBase: true }
        : result;
    });
    return { ...this.checked.report, results, findings };
  }

  private get results(): Result[] {
    return this.checked.report.results;
  }

  private get formerResults(): Result[] {
    return this.answers.flatMap(({ results }) => results);
  }

  private undecided(reason: "budget" | "unsupported"): Result[] {
    return this.results.filter(
      (result) => result.verdict === "inconclusive" && result.reason === reason && this.formerOf(result).length === 0,
    );
  }

  private questionsOn(results: readonly Result[]): Question[] {
    return grouped(results, ({ folder = "." }) => folder).flatMap((own) => {
      const folder = formerFolder(own[0].folder ?? ".", this.base);
      const [entries, properties] = [own.map(({ entry }) => entry), own.map(({ property }) => property)];
      return folder === undefined ? [] : [{ folder, run: exactly(entries), properties }];
    });
  }

  /** What was only a warning on the base is no twin of a bug. */
  private async twins(): Promise<Map<Finding, Finding>> {
    const twins = await this.matcher.twins(findingsOf(this.checked.report), findingsOf(joinReports(this.answers)));
    return new Map([...twins].filter(([now, before]) => now.severity === "warning" || before.severity === "bug"));
  }

  private formerOf({ folder = ".", entry, property }: Result): Result[] {
    const same = this.formerResults.filter((result) => result.entry === entry && result.property === property);
    return same.filter((result) => result.folder === formerFolder(folder, this.base));
  }

  private wasVerified(result: Result): boolean {
    return this.formerOf(result).some(({ verdict }) => verdict === "verified");
  }

  /** The same test passed before, so the change has opened a new way to the old fault. A formula names no fault. */
  private async isBrokenByChange(result: Result): Promise<boolean> {
    if (!isViolation(result) || !this.wasVerified(result)) return false;
    const { folder = ".", entry, kind } = result;
    if (kind === "formula" || !this.hasChangedTests(folder)) return true;
    const changesCode = this.base.changes.some(({ before, after }) => /(?<!_test)\.go$/.test(after ?? before ?? ""));
    const former = atBase(this.base, formerFolder(folder, this.base) ?? folder);
    return (
      changesCode &&
      (await codeOfEntry(path.join(this.base.root, folder), entry)) === (await codeOfEntry(former, entry))
    );
  }

  private hasChangedTests(folder: string): boolean {
    return this.base.changes
      .flatMap(({ before, after }) => [before, after])
      .some((file) => file?.endsWith("_test.go") && path.posix.dirname(file) === inRepository(this.base, folder));
  }
}
