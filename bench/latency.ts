// Times whole checks of ordinary size, from source to verdict, with warm caches and a model that was never built before.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { check, outcomeOf, timed } from "./harness.ts";

const project = path.join(import.meta.dirname, "..");
const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-latency-"));
const repeats = 5;

/** The median time. Before each run, the package in `changed` gets a variable that it never had. */
function measure(label: string, folder: string, changed: string, name: string, args: string[]): number {
  const runs = Array.from({ length: repeats }, () => {
    const fresh = `package ${name}\n\nvar fresh = []string{"${performance.timeOrigin + performance.now()}"}\n`;
    writeFileSync(path.join(folder, changed, "fresh.go"), fresh);
    return check(folder, args);
  });
  const { seconds = 0, results = [] } = runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1] ?? {};
  console.log(`${label}: ${seconds.toFixed(2)} s (${results.map(outcomeOf).join(", ")})`);
  return seconds;
}

const cases = path.join(scratch, "cases");
cpSync(path.join(project, "tests/cases"), cases, { recursive: true });
measure("A small package with context, fmt and errors", cases, "basic/pipeline", "pipeline", ["./basic/pipeline"]);
measure("100 goroutines of 1,000 operations, one preemption", cases, "core/schedules", "schedules", [
  "--run",
  "Needle",
  "./core/schedules",
]);

const large = path.join(scratch, "large");
mkdirSync(large);
writeFileSync(path.join(large, "go.mod"), "module large\n\ngo 1.25\n");
for (let index = 0; index < 200; index++) {
  cpSync(path.join(project, "examples/fixed/bank"), path.join(large, `p${index}`), { recursive: true });
  // A tree of imports, in which the last hundred packages are imported by none.
  const imports = index === 0 ? "" : `\nimport _ "large/p${(index - 1) >> 1}"\n`;
  writeFileSync(path.join(large, `p${index}`, "imports.go"), `package bank\n${imports}`);
}
const identity = ["-c", "user.name=Bench", "-c", "user.email=bench@example.com"];
for (const command of [["init"], ["add", "."], ["commit", "-m", "Start"]])
  timed("git", [...identity, ...command], large);
const alone = measure("One package of 200, named", large, "p150", "bank", ["./p150"]);
const selected = measure("The same, found by --since", large, "p150", "bank", ["--since", "HEAD"]);
console.log(`Ratio: ${(selected / alone).toFixed(2)}`);
rmSync(scratch, { recursive: true });
