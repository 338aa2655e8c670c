// Lets the real compiler and runtime answer whether a counterexample is real. This runs the checked code.
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Confirmation, Result, Schedule } from "../results.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import { BuildError, buildProgram } from "./build.ts";
import { launch, runSeconds } from "./launch.ts";
import { removeFolder } from "./leftovers.ts";
import { type FileOf, fit, linesOf, planSource } from "./plan.ts";
import { findPoints } from "./points.ts";
import { withinSeconds } from "./time-limit.ts";
import { judge } from "./verdict.ts";

export type Violated = Extract<Result, { verdict: "violated" }>;

export interface ConfirmRequest {
  /** The folder that the result's files are relative to. */
  root: string;
  /** Where to keep the program, built for a debugger. */
  binary?: string;
  /** How often the program must show the violation. Default: once. */
  count?: number;
  signal?: AbortSignal;
}

const buildSeconds = 600;

const unavailable = (why: string, output = ""): Confirmation => ({
  outcome: "unavailable",
  output,
  reason: `Real Go was not tried: ${why}.`,
});

/** The answer for a counterexample that cannot be tried. */
export function obstacleTo({ kind, schedule }: Violated): Confirmation | undefined {
  if (kind === "formula") return unavailable("Go itself has no way to show that a formula is violated");
  if (!schedule)
    return unavailable("the report holds too little, as an earlier go2pins saved it. Run go2pins check again");
  if (kind === "livelock") return unavailable("no run that ends can show a livelock");
  if (process.platform === "win32") return unavailable("Go has no virtual clock on Windows");
  return schedule.obstacle ? unavailable(schedule.obstacle) : undefined;
}

export async function confirm(violation: Violated, request: ConfirmRequest, tools: Toolchain): Promise<Confirmation> {
  const [obstacle, { schedule }] = [obstacleTo(violation), violation];
  if (obstacle || !schedule) return obstacle ?? unavailable("there is no schedule");
  return withinSeconds(buildSeconds + (request.count ?? 1) * runSeconds, request.signal, async (signal) => {
    const scratch = await mkdtemp(path.join(tmpdir(), "go2pins-confirm-"));
    try {
      return await follow(violation, schedule, { ...request, signal, scratch }, tools);
    } catch (error) {
      if (signal.aborted) return unavailable("the time was up, or the check was interrupted");
      if (error instanceof BuildError) return unavailable("the real program does not build", error.message);
      // As on a full disk, or one that runs no programs. The check's own result must not be lost for that.
      if (error instanceof Error && "syscall" in error) return unavailable("the system has refused", error.message);
      throw error;
    } finally {
      await removeFolder(scratch);
    }
  });
}

async function follow(
  violation: Violated,
  schedule: Schedule,
  { root, binary: kept, count = 1, signal, scratch }: ConfirmRequest & { signal: AbortSignal; scratch: string },
  tools: Toolchain,
): Promise<Confirmation> {
  const { kind, entry, location, waiters = [], accesses = [] } = violation;
  const folder = path.resolve(root, violation.folder ?? ".");
  const patterns = schedule.files?.map((name) => `./${path.basename(name)}`) ?? ["."];
  const tags = schedule.tags ?? [];
  const names = new Set([...schedule.gates, ...waiters, ...accesses, location ?? []].flat().map(({ file }) => file));
  const files = [...names].flatMap((name) => [name, path.resolve(root, name)]);
  const sources = await findPoints({ folder, patterns, buildTags: tags, tests: true }, { entry, files }, tools, signal);
  if ("error" in sources) return unavailable("the entry cannot be loaded", sources.error);

  const fileOf: FileOf = (name) => sources.files.find((file) => [name, path.resolve(root, name)].includes(file.name));
  const fitting = fit(schedule, fileOf);
  const plan = planSource(schedule, fitting, {
    folder,
    args: [...(sources.isTest ? testFlags(violation) : []), ...(schedule.args ?? [])],
    waiters: waiters.map((waiter) => ({ goroutine: waiter.goroutine, ...linesOf(waiter, fileOf) })),
    crashes: kind === "panic",
  });
  const binary = kept ?? path.join(scratch, "program");
  const options = { race: kind === "race", forDebugger: kept !== undefined };
  await buildProgram({ folder, patterns, tags, sources, fitting, plan, ...options, binary, scratch, signal }, tools);
  for (let run = 1; ; run++) {
    const ran = await launch(binary, { home: folder, root: path.resolve(root), scratch, env: tools.env, signal });
    const answer = judge(violation, schedule, ran, fileOf);
    if (answer.outcome === "confirmed" && run < count) continue;
    return answer.reason && run > 1 ? { ...answer, reason: `In run ${run} of ${count}: ${answer.reason}` } : answer;
  }
}

/** The model runs all parallel subtests at once. Without -v, a test that fails and then hangs would print nothing. */
function testFlags({ entry, kind, schedule }: Violated): string[] {
  const tests = [entry, schedule?.companion ?? []].flat().join("|");
  const { run = [], skip = [], short, verbose } = schedule?.tests ?? {};
  const pattern = (alternatives: string[][]): string =>
    alternatives.map(([, ...below]) => [`^(${tests})$`, ...below].join("/")).join("|");
  return [
    `-test.run=${pattern(run.length > 0 ? run : [[]])}`,
    ...(skip.length > 0 ? [`-test.skip=${pattern(skip)}`] : []),
    "-test.parallel=100000",
    ...(short ? ["-test.short"] : []),
    ...(verbose || kind === "test-failure" ? ["-test.v"] : []),
  ];
}
