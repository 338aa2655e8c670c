// Runs check() on each module, and compares the results with those of the base commit where --fail-on asks for new ones.
import { mkdtemp, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { type Checked, comparedWithBase, needsBase } from "../base/index.ts";
import type { Changed } from "../changes/git.ts";
import { check } from "../check.ts";
import { joinReports, reportOf } from "../findings/fold.ts";
import type { Progress } from "../request.ts";
import type { Report, Result } from "../results.ts";
import { ToolchainError } from "../toolchain/errors.ts";
import { prepareToolchain } from "../toolchain/index.ts";
import type { CheckOptions } from "./check-options.ts";
import type { Planned } from "./check-plan.ts";
import type { ProgressLine } from "./progress.ts";

interface Surroundings {
  options: CheckOptions;
  root: string;
  environment: NodeJS.ProcessEnv;
  progress: ProgressLine;
  signal: AbortSignal;
}

/** The part of --total-timeout that is kept for the base commit. */
const shareOfBase = 0.25;

/**
 * Checks the modules in turn. Each gets an equal share of the time that is left. One that has no toolchain is
 * `unchecked`, and costs the others nothing.
 */
export async function checkAll(
  { requests, change }: Planned,
  surroundings: Surroundings,
): Promise<Report & { unchecked: ToolchainError[] }> {
  const { options, root, environment, progress, signal } = surroundings;
  const base = options.failOn && change;
  const deadline = Date.now() + 1000 * (options.totalSeconds ?? Number.POSITIVE_INFINITY);
  const reserved = base ? shareOfBase * (options.totalSeconds ?? 0) : 0;
  const unchecked: ToolchainError[] = [];
  const checked: Checked[] = [];
  let unfinished: Result[] = [];
  const onProgress = (event: Progress): void => {
    if (event.phase === "done") unfinished.push(...event.results);
    progress.update(event);
  };
  for (const [index, { configFile, ...planned }] of requests.entries()) {
    if (signal.aborted) break;
    const share = ((deadline - Date.now()) / 1000 - reserved) / (requests.length - index);
    const limits = { ...planned.limits, totalSeconds: options.totalSeconds && Math.max(0.001, share) };
    const request = { ...planned, limits, signal };
    try {
      const tools = await prepareToolchain({
        folder: request.folder,
        environment,
        log: (text) => progress.log(text),
        signal,
      });
      checked.push({ request, tools, configFile, report: await check({ ...request, onProgress }, tools) });
      unfinished = [];
    } catch (error) {
      // Ctrl-C reaches the compiler and the other children too, whose ends then look like faults.
      if (signal.aborted) break;
      if (!(error instanceof ToolchainError) || unchecked.push(error) === requests.length) throw error;
      unfinished = [];
    }
  }
  const reports =
    base && !signal.aborted && checked.some(needsBase)
      ? await compared(checked, base, deadline, surroundings)
      : checked.map(({ report }) => report);
  const interrupted = signal.aborted;
  const report = joinReports([...reports, reportOf(unfinished, root)], interrupted || unchecked.length > 0);
  return { ...report, ...(interrupted && { interrupted }), unchecked };
}

async function compared(
  checked: readonly Checked[],
  change: Changed,
  deadline: number,
  { options, root, environment, progress }: Surroundings,
): Promise<Report[]> {
  const scratch = await realpath(await mkdtemp(path.join(tmpdir(), "go2pins-")));
  const base = {
    ...change,
    folder: path.join(scratch, "base"),
    root,
    formulae: options.overrides.formulae,
    environment,
  };
  progress.show("Comparing with the base commit");
  try {
    return await comparedWithBase(checked, base, { deadline, warn: (text) => progress.log(`go2pins: ${text}`) });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
