// The one way through: load, compile, build, search, report. Both fronts call it.
import { withConfirmations } from "./confirm/results.ts";
import { Review } from "./findings/index.ts";
import { isLikelyEntry, type PlannedPackage, type Planning, startPlanning } from "./plan/index.ts";
import { moduleRoot, relativeTo } from "./plan/root.ts";
import { TimeBudget } from "./plan/time-budget.ts";
import { type Context, type PreparedPackage, preparePackages } from "./prepare.ts";
import type { CheckRequest } from "./request.ts";
import { overallVerdict, type Report, type Result } from "./results.ts";
import { SearchedEntry } from "./searched-entry.ts";
import type { Toolchain } from "./toolchain/toolchain.ts";
import { takeTurns } from "./turns.ts";

export async function check(request: CheckRequest, tools: Toolchain): Promise<Report> {
  const root = request.root ?? moduleRoot(request.folder);
  const context = { request, tools, root, budget: new TimeBudget(request.limits), filePath: relativeTo(root) };
  request.onProgress?.({ phase: "load" });
  const planning = await startPlanning(request, tools, context.filePath);
  const review = new Review(request, root);
  const packages = reviewed(planning, review, context.budget);
  const found: Result[] = [];
  let sequential = 0;
  for await (const prepared of preparePackages(packages, context)) {
    sequential += prepared.candidates.length - prepared.entries.length;
    found.push(...(await checkPackage(prepared, context, review)));
  }
  const results = request.confirm ? await withConfirmations(found, request, root, tools) : found;
  const [verdict, { failures }] = [overallVerdict(results), planning];
  const isPartial = failures.length > 0 || request.signal?.aborted;
  return {
    ...(await review.report(results)),
    verdict: verdict === "verified" && isPartial ? "inconclusive" : verdict,
    root: relativeTo(request.folder)(root),
    ...(sequential > 0 ? { sequential } : {}),
    ...(failures.length > 0 ? { failures } : {}),
  };
}

async function* reviewed(planning: Planning, review: Review, budget: TimeBudget): AsyncGenerator<PlannedPackage> {
  for await (const planned of planning.packages) {
    budget.guess(planning.entriesToCome());
    for (const kept of await review.apply([planned])) {
      budget.expect(kept.entries.filter(isLikelyEntry).length);
      yield kept;
    }
  }
  budget.guess(0);
  // The changed files may have misspelt directives, even if no package has an entry.
  await review.apply([]);
}

async function checkPackage(prepared: PreparedPackage, context: Context, review: Review): Promise<Result[]> {
  const entries = prepared.entries.map((planned) => new SearchedEntry(planned, prepared, context));
  await takeTurns(entries, context.request, context.budget);
  for (const { response, planned } of entries) if (response) review.note(response, planned.entry);
  return entries.flatMap(({ results }) => results);
}
