// Runs the repaired GoKer kernels of cs-au-dk/goat, and lists every violation that remains. They are programs, and a
// program has no leaks, so each is also run as a test.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { check, filesUnder, folderArgument, outcomeOf } from "./harness.ts";

const [suite, [only = ""]] = folderArgument("goker-fixed.ts GOAT/examples/src/gobench/goker [REGEXP]");
const asTest = 'package main\n\nimport "testing"\n\nfunc TestProgram(*testing.T) { main() }\n';

const files = filesUnder(suite, "main.go").filter((file) => file.includes("_fixed") && new RegExp(only).test(file));
const counts = new Map<string, number>();
for (const file of files) {
  const copy = mkdtempSync(path.join(tmpdir(), "go2pins-fixed-"));
  cpSync(file, path.join(copy, "main.go"));
  writeFileSync(path.join(copy, "main_test.go"), asTest);
  const { results, stderr } = check(copy, ["--timeout", "5s", "--run", ".", "main.go", "main_test.go"]);
  rmSync(copy, { recursive: true });
  for (const key of new Set(results.map(({ entry, verdict }) => `${entry} ${verdict}`)))
    counts.set(key, (counts.get(key) ?? 0) + 1);
  console.log(`${path.relative(suite, path.dirname(file))}: ${results.map(outcomeOf).join(", ") || stderr.trim()}`);
  for (const result of results) {
    if (result.verdict !== "verified") console.log(`    line ${result.location?.line}: ${result.message}`);
  }
}
console.log(
  `\nOf ${files.length} kernels: ${[...counts]
    .sort()
    .map(([key, count]) => `${key} ${count}`)
    .join(", ")}.`,
);
