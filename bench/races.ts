// Runs the tests of Go's race detector: each TestRace function has a race, and no TestNoRace function has one.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { check, filesUnder, folderArgument, outcomeOf } from "./harness.ts";

const [testdata, [only = "^Test(No)?Race"]] = folderArgument("races.ts GOROOT/src/runtime/race/testdata [REGEXP]");

// The copy must build as an ordinary module: without Go's internal packages, and without the calls that exist only
// under -race. One initialiser of a blank variable has a race, which would be reported for every test.
const copy = mkdtempSync(path.join(tmpdir(), "go2pins-races-"));
const leftOut: string[] = [];
writeFileSync(path.join(copy, "go.mod"), "module races\n\ngo 1.26\n");
for (const file of filesUnder(testdata, "_test.go")) {
  const source = readFileSync(file, "utf8")
    .replace(/runtime\.Race(Disable|Enable)\(\)/g, "")
    .replace(/^var _ \w+ = \w+\(\)$/m, "")
    .replace('"internal/synctest"', '"testing/synctest"')
    .replaceAll("synctest.Run(func() {", "synctest.Test(t, func(t *testing.T) {");
  if (source.includes('"internal/')) leftOut.push(...(source.match(/(?<=^func )Test(No)?Race\w*/gm) ?? []));
  else writeFileSync(path.join(copy, path.basename(file)), source);
}
const { results, stderr } = check(copy, ["--timeout", "2s", "--checks", "race", "--run", only, "."]);
rmSync(copy, { recursive: true });

const names = [...results.map(({ entry }) => entry), ...leftOut];
const reported = results.filter((result) => outcomeOf(result) === "race").map(({ entry }) => entry);
for (const prefix of ["TestRace", "TestNoRace"]) {
  const count = (list: string[]): number => list.filter((name) => name.startsWith(prefix)).length;
  console.log(`${prefix}: ${count(reported)} of ${count(names)} reported.`);
}
for (const result of results) {
  const expected = result.entry.startsWith("TestRace") ? "race" : "verified";
  if (outcomeOf(result) !== expected) console.log(`${result.entry}: ${outcomeOf(result)}: ${result.message}`);
}
for (const name of leftOut) console.log(`${name}: left out, since its file needs an internal package of Go`);
process.stderr.write(stderr);
