// Completes the counterexamples of a check: with what it takes to build them again, and with real Go's answer.
import path from "node:path";
import type { CheckRequest } from "../request.ts";
import type { Result } from "../results.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";

export function withBuildSettings(result: Result, { patterns, buildTags, args }: CheckRequest): Result {
  if (result.verdict !== "violated" || !result.schedule) return result;
  const files = result.package === "command-line-arguments" ? patterns.map((file) => path.basename(file)) : [];
  const given = Object.entries({ files, tags: buildTags, args }).filter(([, list]) => list.length > 0);
  return { ...result, schedule: { ...result.schedule, ...Object.fromEntries(given) } };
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
  const limit =
    totalSeconds === undefined ? [] : [AbortSignal.timeout(Math.ceil(1000 * Math.max(totalSeconds / 4, 180)))];
  const signal = AbortSignal.any([...limit, ...(request.signal ? [request.signal] : [])]);
  const all: Result[] = [];
  for (const result of results) {
    if (result.verdict === "violated") {
      request.onProgress?.({ phase: "confirm", package: result.package, entry: result.entry });
      all.push({ ...result, confirmation: await confirm(result, { root, signal }, tools) });
    } else {
      all.push(result);
    }
  }
  return all;
}
