// Writes a model with the command line of Go2Pins, and runs its go2pins-mc.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { outcomeOf } from "../../bench/harness.ts";
import { environment, go2pins } from "../cli/go2pins.ts";

export function transpile(folder: string, ...args: string[]): string {
  const { status, stdout, stderr } = go2pins(folder, args);
  assert.equal(status, 0, stderr);
  return stdout;
}

/** Runs it from another folder. */
export function mc(output: string, ...args: string[]) {
  const options = { cwd: path.parse(output).root, env: environment, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync(path.join(output, "go2pins-mc"), args, options);
  return { status, stdout, stderr };
}

/** The outcome of each result, in order. It fails if the program had to be transpiled again. */
export function outcomes(output: string, ...args: string[]): string[] {
  const { stdout, stderr } = mc(output, "-format", "json", ...args);
  assert.equal(stderr, "");
  return JSON.parse(stdout).results.map(outcomeOf);
}

export const statesOf = (output: string, ...args: string[]): number =>
  Number(/^main: (\d+) states/.exec(mc(output, "-kripke-size", ...args).stdout)?.[1] ?? assert.fail("no size"));
