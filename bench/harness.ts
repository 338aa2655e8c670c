// What the benchmarks share: running the bundled command line, and reading their arguments.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import type { Report, Result } from "../src/results.ts";

export const cli = path.resolve(process.env.GO2PINS_DIST ?? path.join(import.meta.dirname, "../dist"), "cli.js");

export interface Run {
  status: number | null;
  stdout: string;
  stderr: string;
  seconds: number;
}

export function timed(command: string, args: string[], folder: string, limitSeconds = 3600): Run {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1 << 30,
    timeout: Math.ceil(limitSeconds * 1000),
  });
  return { status, stdout, stderr, seconds: (performance.now() - start) / 1000 };
}

export const go2pins = (folder: string, args: string[], limitSeconds?: number): Run =>
  timed(process.execPath, [cli, ...args], folder, limitSeconds);

/** `go2pins check`, never from the cache of results. Without a report, `results` is empty and `stderr` says why. */
export function check(folder: string, args: string[]): Run & { results: Result[] } {
  const run = go2pins(folder, ["check", "--format", "json", "--no-reuse", ...args]);
  return { ...run, results: run.stdout.startsWith("{") ? (JSON.parse(run.stdout) as Report).results : [] };
}

/** "deadlock", "budget", "verified", … */
export function outcomeOf(result: Result): string {
  if (result.verdict === "violated") return result.kind;
  return result.verdict === "inconclusive" ? result.reason : result.verdict;
}

/** The folder given as the first argument, and the other arguments. */
export function folderArgument(usage: string): [string, string[]] {
  const [folder, ...rest] = process.argv.slice(2);
  if (folder !== undefined && existsSync(folder)) return [path.resolve(folder), rest];
  console.error(`Usage: ${usage}`);
  process.exit(2);
}

/** The files below a folder whose names end so, in order. */
export function filesUnder(folder: string, ending: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(ending));
  return names.sort().map((name) => path.join(folder, name));
}

/** The names of the folders in a corpus that are Go modules. */
export const modulesIn = (corpus: string): string[] =>
  readdirSync(corpus).filter((name) => existsSync(path.join(corpus, name, "go.mod")));

/** The source files of a module's packages that have tests. */
export function testedFiles(root: string): string[] {
  const format = "{{if or .TestGoFiles .XTestGoFiles}}{{range .GoFiles}}{{$.Dir}}/{{.}}\n{{end}}{{end}}";
  return timed("go", ["list", "-f", format, "./..."], root).stdout.split("\n").filter(Boolean);
}
