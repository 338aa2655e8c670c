// What a command and all its descendants use, as Linux's /proc tells it.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

export interface Usage {
  seconds: number;
  cpuSeconds: number;
  /** The most that the processes held at one moment. */
  bytes: number;
}

const [ticksPerSecond, pageBytes, pollMilliseconds] = [100, 4096, 20];

function read(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

function family(pid: string): string[] {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      read(`/proc/${pid}/task/${task}/children`).split(" "),
    );
    return [pid, ...children.filter(Boolean).flatMap(family)];
  } catch {
    return [];
  }
}

/** The fields after the command's name, from the process's state on. */
const statusOf = (pid: string): number[] =>
  read(`/proc/${pid}/stat`)
    .replace(/^.*\) /s, "")
    .split(" ")
    .map(Number);
const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);
const ticksOfEnded = (): number => sum(statusOf("self").slice(13, 15));

/** Runs a command to its end, or interrupts it as soon as a descendant's arguments satisfy `until`. */
export async function usageOf(
  [command = "", ...args]: string[],
  folder: string,
  until?: (args: string[]) => boolean,
): Promise<Usage> {
  const [start, before] = [performance.now(), ticksOfEnded()];
  const child = spawn(command, args, { cwd: folder, stdio: "ignore" });
  const closed = new Promise<true>((resolve) => child.on("close", () => resolve(true)));
  let bytes = 0;
  const usage = (ticks: number): Usage => ({
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: ticks / ticksPerSecond,
    bytes,
  });
  while (!(await Promise.race([closed, setTimeout(pollMilliseconds, false)]))) {
    const pids = family(String(child.pid));
    const statuses = pids.map(statusOf);
    bytes = Math.max(bytes, pageBytes * sum(statuses.map((fields) => fields[21] ?? 0)));
    if (until && pids.some((pid) => until(read(`/proc/${pid}/cmdline`).split("\0")))) {
      const sofar = usage(sum(statuses.flatMap((fields) => fields.slice(11, 15))));
      child.kill("SIGINT");
      await closed;
      return sofar;
    }
  }
  if (until || child.exitCode !== 0) throw new Error(`${args.join(" ")} ended with ${child.exitCode} in ${folder}`);
  return usage(ticksOfEnded() - before);
}
