// From a planned package to one that can be searched: its model, and those of its tests that turn out to be entries.
import { addJointStarts, joinResponses, jointQuestion } from "./backends/companions.ts";
import { buildModel } from "./backends/index.ts";
import { type Engine, type SearchRequest, type SearchResponse, unanswered } from "./backends/protocol.ts";
import { questionFor } from "./backends/question.ts";
import { Repository } from "./backends/repository.ts";
import { Answers } from "./backends/reuse.ts";
import type { ModuleFiles } from "./compile/codegen/module.ts";
import { type CompileOptions, compile, compileAside } from "./compile/index.ts";
import { isLikelyEntry, type PlannedEntry, type PlannedPackage } from "./plan/index.ts";
import type { TimeBudget } from "./plan/time-budget.ts";
import type { CheckRequest } from "./request.ts";
import type { Toolchain } from "./toolchain/toolchain.ts";
import type { Trial } from "./wire/index.ts";

export interface Context {
  request: CheckRequest;
  tools: Toolchain;
  budget: TimeBudget;
  root: string;
  filePath: (file: string) => string;
}

type Settings = Omit<Context, "budget" | "root">;

export const modelOf = (planned: PlannedPackage, settings: Settings): ModuleFiles =>
  compile(planned.program, optionsFor(planned, settings));

function optionsFor(planned: PlannedPackage, { request, tools, filePath }: Settings): CompileOptions {
  const { program, entries } = planned;
  const toleratesRaces =
    !request.checks.includes("race") || entries.some(({ ignored }) => ignored.some(({ kind }) => kind === "race"));
  return {
    entries: [...entries.map(({ entry }) => entry.name), ...addJointStarts(planned)],
    hot: entries.filter(isLikelyEntry).map(({ entry }) => entry.name),
    preemptLibraries: toleratesRaces || program.atoms.length > 0,
    boxes: program.atoms.length > 0 && request.reductions ? { automatic: true, functions: [] } : undefined,
    filePath,
    sanityChecks: tools.sanityChecks,
    tier: tools.tier,
  };
}

/** A test whose run gave no answer is judged by what it may reach. */
function isEntry(planned: PlannedEntry, trial: Trial | undefined): boolean {
  switch (trial?.outcome) {
    case "concurrent":
    case "blocked":
      return true;
    case "alone":
      return planned.companions.length > 0;
    case "unsupported":
    case "unfinished":
    case undefined:
      return isLikelyEntry(planned);
  }
}

interface Model {
  files: ModuleFiles;
  answers: Answers;
}

/** The model is built when it is first needed, which is never if all answers can be reused. */
export class PreparedPackage {
  readonly package: PlannedPackage["package"];
  readonly atomTexts: string[];
  /** All that was planned, including the tests that are no entries. */
  readonly candidates: PlannedEntry[];
  entries: PlannedEntry[] = [];
  private readonly context: Context;
  /** There is none if the time was up, or the check was interrupted, before it was compiled. */
  private model: Model | undefined;
  private readonly repository: Repository;
  private engine: Promise<Engine> | undefined;

  private constructor(planned: PlannedPackage, context: Context) {
    this.package = planned.package;
    this.atomTexts = planned.program.atoms.map(({ text }) => text);
    this.candidates = planned.entries;
    this.context = context;
    this.repository = new Repository(context.root, planned.package.folder, context.tools);
  }

  static async of(planned: PlannedPackage, context: Context): Promise<PreparedPackage> {
    const prepared = new PreparedPackage(planned, context);
    try {
      await prepared.compile(planned);
      const trials = new Map((await prepared.trials()).map((trial) => [trial.entry, trial]));
      prepared.entries = planned.entries.filter((each) => isEntry(each, trials.get(each.entry.name)));
      context.budget.expect(prepared.entries.length - planned.entries.filter(isLikelyEntry).length);
      return prepared;
    } catch (error) {
      await prepared.dispose();
      throw error;
    }
  }

  /** Also says how many seconds the search took. */
  async search(question: SearchRequest): Promise<[SearchResponse, number]> {
    const [alone, seconds] = await this.answer(question, question.entry);
    const planned = this.candidates.find(({ entry }) => entry.name === question.entry);
    const second = planned && jointQuestion(planned, question, alone);
    if (!second) return [alone, seconds];
    const [joint, more] = await this.answer(second, question.entry);
    return [joinResponses(planned, alone, joint), Math.round(1000 * (seconds + more)) / 1000];
  }

  private async answer(question: SearchRequest, entry: string): Promise<[SearchResponse, number]> {
    const [{ request }, model] = [this.context, this.model];
    const known = request.reuse === false ? undefined : await model?.answers.find(question);
    if (known) return [known, 0];
    if (request.signal?.aborted) return [unanswered(question, "the check was interrupted before its turn"), 0];
    if (!model || question.seconds <= 0)
      return [unanswered(question, "the time for the whole check was up before its turn"), 0];
    const engine = await this.built(model);
    const start = performance.now();
    const elapsed = (): number => Math.round(performance.now() - start) / 1000;
    const subject = { package: this.package.path, entry };
    const onProgress = (progress: { states: number; bytes: number }): void =>
      request.onProgress?.({ phase: "search", ...subject, seconds: elapsed(), ...progress });
    const response = await engine.search(question, { onProgress, signal: request.signal });
    await model.answers.keep(question, response);
    return [response, elapsed()];
  }

  async dispose(): Promise<void> {
    await (await this.engine?.catch(() => undefined))?.dispose();
    await this.repository.dispose();
  }

  private async compile(planned: PlannedPackage): Promise<void> {
    const { request, budget } = this.context;
    if (budget.isUp()) return;
    const files = await compileAside(planned.program, optionsFor(planned, this.context), request.signal);
    if (files) this.model = { files, answers: new Answers(files, request.backend, this.repository) };
  }

  private async trials(): Promise<Trial[]> {
    const [{ request }, model] = [this.context, this.model];
    const tests = this.candidates
      .filter(({ standing }) => standing !== "entry")
      .map((planned) => ({ entry: planned.entry.name, repeats: isLikelyEntry(planned) }));
    if (!model || tests.length === 0) return [];
    const nobody = { entry: { name: "" }, formulae: [], ignored: [] };
    const question = { request: questionFor(nobody, [], request, request.limits.seconds), tests };
    const known = request.reuse === false ? undefined : await model.answers.findTrials(question);
    if (known || request.signal?.aborted) return known ?? [];
    const trials = await (await this.built(model)).try(question, this.limit());
    await model.answers.keepTrials(question, trials);
    return trials;
  }

  private built({ files }: Model): Promise<Engine> {
    const { request } = this.context;
    if (!this.engine) request.onProgress?.({ phase: "build", package: this.package.path });
    this.engine ??= buildModel(files, { ...request, signal: this.limit() }, this.repository.tools);
    return this.engine;
  }

  private limit(): AbortSignal {
    const { request, budget } = this.context;
    const timeout = AbortSignal.timeout(Math.ceil(1000 * budget.forBuild()));
    return request.signal ? AbortSignal.any([timeout, request.signal]) : timeout;
  }
}

/** Loads and prepares each package while the caller searches the one before it, and disposes of it when the caller moves on. */
export async function* preparePackages(
  packages: AsyncGenerator<PlannedPackage>,
  context: Context,
): AsyncGenerator<PreparedPackage> {
  const abandon = new AbortController();
  const signal = AbortSignal.any([abandon.signal, ...(context.request.signal ? [context.request.signal] : [])]);
  const own = { ...context, request: { ...context.request, signal } };
  const start = (): Promise<PreparedPackage | undefined> => {
    const preparing = packages.next().then((next) => (next.done ? undefined : PreparedPackage.of(next.value, own)));
    // It is awaited in its turn.
    preparing.catch(() => {});
    return preparing;
  };
  let next = start();
  try {
    for (let current = await next; current; current = await next) {
      next = start();
      try {
        yield current;
      } finally {
        await current.dispose();
      }
    }
  } finally {
    abandon.abort();
    await (await next.catch(() => undefined))?.dispose();
    await packages.return(undefined);
  }
}
