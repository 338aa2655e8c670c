// What real Go does with generated programs, when it is left to itself.
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { timed } from "../harness.ts";

export interface Observed {
  outcomes: Set<string>;
  hasRace: boolean;
}

/** A run that blocks or panics shows nothing. So a slow machine can only make a comparison weaker. */
const runner = (seeds: number[], runs: number): string => `package generated

import ("fmt"; "math/rand/v2"; "os"; "runtime"; "testing"; "time")

func TestReal(t *testing.T) {
pause = func() { for range rand.IntN(4) * rand.IntN(4) { runtime.Gosched() } }
for seed, program := range map[int]func(*testing.T) string{${seeds.map((seed) => `${seed}: program${seed}`).join(", ")}} {
seen := map[string]bool{"": true}
for range ${runs} / 50 {
outcomes := make(chan string, 50)
for range cap(outcomes) {
go func() { outcome := ""; defer func() { recover(); outcomes <- outcome }(); outcome = program(t) }()
runtime.Gosched()
}
for left, patience := cap(outcomes), time.After(10*time.Millisecond); left > 0; left-- {
select {
case outcome := <-outcomes: if !seen[outcome] { seen[outcome] = true; fmt.Printf("%d:%s\\n", seed, outcome) }
case <-patience: left = 0
}
}
}
}
fmt.Println("finished")
os.Exit(0)
}
`;

function runOnce(folder: string, flags: string[]): { stdout: string; stderr: string } {
  const built = timed("go", ["test", "-c", "-vet=off", ...flags, "-o", "real.exe"], folder);
  if (built.status !== 0) throw new Error(`The generated programs do not build:\n${built.stderr}`);
  const run = timed(path.join(folder, "real.exe"), ["-test.run", "^TestReal$"], folder);
  if (!/^finished$/m.test(run.stdout)) throw new Error(`Real Go stopped early:\n${run.stderr.slice(-4000)}`);
  return run;
}

/** Runs each program with and without the race detector. */
export function observe(folder: string, seeds: number[], runs: number): Map<number, Observed> {
  const file = path.join(folder, "real_test.go");
  writeFileSync(file, runner(seeds, runs));
  const [plain, watched] = [runOnce(folder, []), runOnce(folder, ["-race"])];
  rmSync(file);
  const observed = new Map(seeds.map((seed) => [seed, { outcomes: new Set<string>(), hasRace: false }]));
  for (const [, seed, outcome = ""] of `${plain.stdout}${watched.stdout}`.matchAll(/^(\d+):(outcome .*)$/gm))
    observed.get(Number(seed))?.outcomes.add(outcome);
  for (const report of watched.stderr.split("WARNING: DATA RACE").slice(1)) {
    const [accesses = ""] = report.split("\nGoroutine ");
    const racing = observed.get(Number(/generated\.program(\d+)\./.exec(accesses)?.[1]));
    if (racing) racing.hasRace = true;
  }
  return observed;
}
