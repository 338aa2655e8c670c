// Completes the counterexamples of a check: with what it takes to build them again, and with real Go's answer.
import path from "node:path";
import type { CheckRequest } from "../request.ts";
import type { Result, TestFlags } from "../results.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import type { Violated } from "./index.ts";
import { withinSeconds } from "./time-limit.ts";

/** `tests` are the flags as they apply to the result's entry. */
export function withBuildSettings(
  result: Result,
  { patterns, buildTags, args }: CheckRequest,
  tests?: TestFlags,
): Result {
  if (result.verdict !== "violated" || !result.schedule) return result;
  const files = result.package === "command-line-arguments" ? patterns.map((file) => path.basename(file)) : [];
  const given = Object.entries({ files, tags: buildTags, args }).filter(([, list]) => list.length > 0);
  return { ...result, schedule: { ...result.schedule, ...Object.fromEntries(given), ...(tests && { tests }) } };
}

/** The searches may use up the time of the whole check, so this gets a quarter as much again. */
export async function withConfirmations(
  results: readonly Result[],
  request: CheckRequest,
  root: string,
  tools: Toolchain,
): Promise<Result[]> {
  const { confirm } = await import("./index.ts");
  const { totalSeconds } = request.limits;
  const seconds = totalSeconds === undefined ? undefined : Math.max(totalSeconds / 4, 180);
  const answered = new Map<Result, Result>();
  await withinSeconds(seconds, request.signal, async (signal) => {
    for (const violation of newCausesFirst(results.filter((result) => result.verdict === "violated"))) {
      request.onProgress?.({ phase: "confirm", package: violation.package, entry: violation.entry });
      answered.set(violation, { ...violation, confirmation: await confirm(violation, { root, signal }, tools) });
    }
  });
  return results.map((result) => answered.get(result) ?? result);
}

/** Many entries can reach one cause, and must not use up the time before another finding has had its turn. */
function newCausesFirst(violations: readonly Violated[]): Violated[] {
  const counts = new Map<string, number>();
  const ranked = violations.map((violation) => {
    const key = JSON.stringify([violation.kind, violation.cause ?? violation.location]);
    const earlier = counts.get(key) ?? 0;
    counts.set(key, earlier + 1);
    return { violation, rank: 2 * earlier + Number(violation.severity === "warning") };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ violation }) => violation);
}
