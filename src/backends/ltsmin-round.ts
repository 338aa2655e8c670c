// Runs LTSmin once, and reads what it has found.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { messageOf } from "../toolchain/errors.ts";
import { runProcess } from "../toolchain/process.ts";
import { type Answer, decodeProgress, type Order } from "../wire/index.ts";
import { type Commands, tableFile, traceFile } from "./ltsmin-commands.ts";
import type { SearchWatch } from "./protocol.ts";

/** How long LTSmin may take to empty its queues after the time is up, and to end its processes when it is told to. */
const graceSeconds = 8;
const killSeconds = 2;
const longestTimer = 2 ** 31 - 1;
const keptOutput = 1 << 16;

interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  output: string;
}

/** Never rejects. */
export async function playRound(
  order: Order,
  commands: Commands,
  env: Record<string, string>,
  watch: SearchWatch,
): Promise<Answer> {
  const { name, workers } = commands;
  let states = 0;
  const progress = setInterval(async () => {
    const sum = await readProgress(order.folder);
    if (sum.states <= states) return;
    states = sum.states;
    watch.onProgress?.(sum);
  }, 250);
  try {
    const exit = await runInGroup(commands.search, order, env, watch.signal);
    const counted = [...exit.output.matchAll(/(?:Explored|state space.*?levels,?|levels) (\d+) states/g)].at(-1)?.[1];
    states = Number(counted ?? states);
    if (/ full!/.test(exit.output)) return { workers, states, failure: "LTSmin's table is full (see --memory)" };
    // pins2lts-dist exits with 0 and writes a trace file whether or not it has found something.
    const violations = /^Invariant violations: (\d+)/m.exec(exit.output)?.[1];
    const found = exit.code === 1 || (exit.code === 0 && Number(violations) > 0);
    if (found && existsSync(path.join(order.folder, traceFile))) {
      return { workers, states, trace: await readTrace(order, commands, env, watch.signal) };
    }
    if (exit.code === 0 && !found && counted !== undefined) return { workers, states };
    const traceLost = name === "pins2lts-mc" && /Invariant violation .* found/.test(exit.output);
    return { workers, states, traceLost, failure: `${name} ended without an answer (${causeOf(exit)})` };
  } catch (error) {
    return { workers, states, failure: `${name} gave no answer (${messageOf(error)})` };
  } finally {
    clearInterval(progress);
  }
}

function causeOf({ code, signal, output }: Exit): string {
  const complaint = output.split("\n").find((line) => /error|panic|abort|assert|unknown option|not enough/i.test(line));
  return [signal ?? `exit code ${code}`, ...(complaint ? [complaint.trim().slice(0, 200)] : [])].join(": ");
}

/** LTSmin forks, and a worker that outlives a crash of another spins for ever, so the whole group is ended. */
function runInGroup(
  [program = "", ...args]: string[],
  order: Order,
  env: Record<string, string>,
  abort: AbortSignal | undefined,
): Promise<Exit> {
  abort?.throwIfAborted();
  const child = spawn(program, args, { cwd: order.folder, env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const signalGroup = (signal: NodeJS.Signals): void => {
    try {
      if (child.pid !== undefined) process.kill(-child.pid, signal);
    } catch {
      // The group has ended by itself.
    }
  };
  // A launcher needs the milder signal, to pass it on to its ranks.
  const stop = (): void => {
    signalGroup("SIGTERM");
    timers.push(setTimeout(() => signalGroup("SIGKILL"), killSeconds * 1000));
  };
  const timers = [setTimeout(stop, Math.min((1.05 * order.seconds + graceSeconds) * 1000, longestTimer))];
  abort?.addEventListener("abort", stop);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk: Buffer) => {
      output = (output + chunk.toString()).slice(-keptOutput);
    });
  }
  return new Promise<Exit>((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", () => signalGroup("SIGKILL"));
    child.on("close", (code, signal) => resolve({ code, signal, output }));
  }).finally(() => {
    timers.forEach(clearTimeout);
    abort?.removeEventListener("abort", stop);
  });
}

/** A file that is being written counts for nothing. */
async function readProgress(folder: string): Promise<{ states: number; bytes: number }> {
  const sum = { states: 0, bytes: 0 };
  for (const name of await readdir(folder).catch(() => [])) {
    if (!name.endsWith(".progress")) continue;
    const own = await readFile(path.join(folder, name), "utf8")
      .then((text) => decodeProgress(JSON.parse(text)))
      .catch(() => undefined);
    sum.states += own?.states ?? 0;
    sum.bytes += own?.bytes ?? 0;
  }
  return sum;
}

/** Each row of the table is a state, with the step that leaves it if there is one. */
async function readTrace(
  { folder }: Order,
  { decode }: Commands,
  env: Record<string, string>,
  signal: AbortSignal | undefined,
): Promise<number[]> {
  for (const [program = "", ...args] of decode) {
    const { code } = await runProcess(program, args, { cwd: folder, env, signal });
    if (code !== 0) throw new Error(`${path.basename(program)} cannot read its trace`);
  }
  const [header = "", ...rows] = (await readFile(path.join(folder, tableFile), "utf8")).trim().split("\n");
  const column = header.split(",").findIndex((title) => title.startsWith("step:"));
  if (column < 0) throw new Error("its trace names no steps");
  const steps = rows.map((row) => Number.parseInt(row.split(",")[column] ?? "", 10));
  const end = steps.findIndex(Number.isNaN);
  return end < 0 ? steps : steps.slice(0, end);
}
