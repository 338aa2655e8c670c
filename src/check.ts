// The one way through: load, compile, build, search, report. Both fronts call it.
import { buildModel } from "./backends/index.ts";
import { type BuiltModel, type SearchRequest, type SearchResponse, unanswered } from "./backends/protocol.ts";
import { questionFor } from "./backends/question.ts";
import { Answers } from "./backends/reuse.ts";
import { resultsOf } from "./backends/verdicts.ts";
import type { ModuleFiles } from "./compile/codegen/module.ts";
import { compile } from "./compile/index.ts";
import { withBuildSettings, withConfirmations } from "./confirm/results.ts";
import { type PlannedPackage, plan } from "./plan/index.ts";
import { moduleRoot, relativeTo } from "./plan/root.ts";
import { TimeBudget } from "./plan/time-budget.ts";
import type { CheckRequest } from "./request.ts";
import { overallVerdict, type Report, type Result } from "./results.ts";
import type { Toolchain } from "./toolchain/toolchain.ts";

interface Context {
  request: CheckRequest;
  tools: Toolchain;
  budget: TimeBudget;
  filePath: (file: string) => string;
}

export async function check(request: CheckRequest, tools: Toolchain): Promise<Report> {
  const root = request.root ?? moduleRoot(request.folder);
  const context = { request, tools, budget: new TimeBudget(request.limits), filePath: relativeTo(root) };
  request.onProgress?.({ phase: "load" });
  const { packages, failures } = await plan(request, tools, context.filePath);
  context.budget.expect(packages.flatMap(({ entries }) => entries).length);
  const found: Result[] = [];
  for (const planned of packages) found.push(...(await checkPackage(planned, context)));
  const results = request.confirm ? await withConfirmations(found, request, root, tools) : found;
  const verdict = overallVerdict(results);
  return {
    version: 1,
    verdict: verdict === "verified" && failures.length > 0 ? "inconclusive" : verdict,
    results,
    root: relativeTo(request.folder)(root),
    ...(failures.length > 0 ? { failures } : {}),
  };
}

export function modelOf(
  { program, entries }: PlannedPackage,
  { request, tools, filePath }: Omit<Context, "budget">,
): ModuleFiles {
  const toleratesRaces =
    !request.checks.includes("race") || entries.some(({ ignored }) => ignored.some(({ kind }) => kind === "race"));
  return compile(program, {
    entries: entries.map(({ entry }) => entry.name),
    preemptLibraries: toleratesRaces || program.atoms.length > 0,
    boxes: program.atoms.length > 0 && request.reductions ? { automatic: true, functions: [] } : undefined,
    filePath,
    sanityChecks: tools.sanityChecks,
    tier: tools.tier,
  });
}

function build(name: string, files: ModuleFiles, { request, tools, budget }: Context): Promise<BuiltModel> {
  request.onProgress?.({ phase: "build", package: name });
  const signals = [
    AbortSignal.timeout(Math.ceil(1000 * budget.forBuild())),
    ...(request.signal ? [request.signal] : []),
  ];
  return buildModel(files, { ...request, signal: AbortSignal.any(signals) }, tools);
}

async function checkPackage(planned: PlannedPackage, context: Context): Promise<Result[]> {
  const { request, tools, budget, filePath } = context;
  const { path: name, folder } = planned.package;
  const files = modelOf(planned, context);
  const answers = new Answers(files, request.backend, tools);
  const atomTexts = planned.program.atoms.map(({ text }) => text);
  let model: BuiltModel | undefined;

  const search = async (question: SearchRequest): Promise<[SearchResponse, number]> => {
    const known = request.reuse === false ? undefined : await answers.find(question);
    if (known) return [known, 0];
    if (request.signal?.aborted) return [unanswered(question, "the check was interrupted before its turn"), 0];
    if (question.seconds <= 0) return [unanswered(question, "the time for the whole check was up before its turn"), 0];
    model ??= await build(name, files, context);
    const start = performance.now();
    const elapsed = (): number => Math.round(performance.now() - start) / 1000;
    const onProgress = (progress: { states: number; bytes: number }): void =>
      request.onProgress?.({ phase: "search", package: name, entry: question.entry, seconds: elapsed(), ...progress });
    const response = await model.search(question, { onProgress, signal: request.signal });
    await answers.keep(question, response);
    return [response, elapsed()];
  };

  const results: Result[] = [];
  try {
    for (const { entry, formulae, ignored } of planned.entries) {
      const question = questionFor({ entry, formulae, ignored }, atomTexts, request, budget.next());
      const location = { file: filePath(entry.file), line: entry.line };
      const subject = {
        package: name,
        folder: filePath(folder),
        entry: { name: entry.name, location },
        formulae,
        ignored,
      };
      const own = resultsOf(subject, question, ...(await search(question))).map((result) =>
        withBuildSettings(result, request),
      );
      request.onProgress?.({ phase: "done", package: name, entry: entry.name, results: own });
      results.push(...own);
    }
  } finally {
    await model?.dispose();
  }
  return results;
}
