// Has a model's program run each of some tests once.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { decodeMessage, type Trial, type TrialRequest } from "../wire/index.ts";
import { watchdogMilliseconds } from "./protocol.ts";

/**
 * Tests are missing from the answer if the signal came first. If the program dies, it is started again for the rest,
 * without the test that it was at.
 */
export async function tryWith(
  program: string,
  env: Record<string, string>,
  { request, tests }: TrialRequest,
  signal?: AbortSignal,
): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (let left = tests; left.length > 0 && !signal?.aborted; ) {
    const answered = await tryOnce(program, env, { request, tests: left }, signal);
    const names = new Set(answered.map(({ entry }) => entry));
    trials.push(...answered);
    left = left.filter(({ entry }) => !names.has(entry)).slice(1);
  }
  return trials;
}

function tryOnce(
  program: string,
  env: Record<string, string>,
  question: TrialRequest,
  signal?: AbortSignal,
): Promise<Trial[]> {
  const child = spawn(program, ["try"], { env, windowsHide: true, stdio: ["pipe", "pipe", "ignore"] });
  const stop = (): void => void child.kill("SIGKILL");
  const watchdog = setTimeout(stop, watchdogMilliseconds(question.request));
  const trials: Trial[] = [];
  signal?.addEventListener("abort", stop);
  child.stdin.on("error", () => {});
  child.stdin.write(`${JSON.stringify(question)}\n`);
  createInterface({ input: child.stdout }).on("line", (line) => {
    try {
      const { trial } = decodeMessage(JSON.parse(line), question.request);
      if (trial) trials.push(trial);
      watchdog.refresh();
    } catch {
      stop();
    }
  });
  return new Promise<Trial[]>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", () => resolve(trials));
  }).finally(() => {
    clearTimeout(watchdog);
    signal?.removeEventListener("abort", stop);
  });
}
