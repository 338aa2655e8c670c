// The one way through: load, compile, build, search, report. Both fronts call it.
import { withConfirmations } from "./confirm/results.ts";
import { Review } from "./findings/index.ts";
import { isLikelyEntry, plan } from "./plan/index.ts";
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
  const { failures, ...planned } = await plan(request, tools, context.filePath);
  const review = new Review(request, root);
  const packages = await review.apply(planned.packages.splice(0));
  context.budget.expect(packages.flatMap(({ entries }) => entries.filter(isLikelyEntry)).length);
  const found: Result[] = [];
  let sequential = 0;
  for await (const prepared of preparePackages(packages, context)) {
    sequential += prepared.candidates.length - prepared.entries.length;
    found.push(...(await checkPackage(prepared, context, review)));
  }
  const results = request.confirm ? await withConfirmations(found, request, root, tools) : found;
  const verdict = overallVerdict(results);
  return {
    ...(await review.report(results)),
    verdict: verdict === "verified" && failures.length > 0 ? "inconclusive" : verdict,
    root: relativeTo(request.folder)(root),
    ...(sequential > 0 ? { sequential } : {}),
    ...(failures.length > 0 ? { failures } : {}),
  };
}

async function checkPackage(prepared: PreparedPackage, context: Context, review: Review): Promise<Result[]> {
  const entries = prepared.entries.map((planned) => new SearchedEntry(planned, prepared, context));
  await takeTurns(entries, context.request, context.budget);
  for (const { response, planned } of entries) if (response) review.note(response, planned.entry);
  return entries.flatMap(({ results }) => results);
}
