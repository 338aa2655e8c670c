// Who may import whom in src/, and who may touch the process.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { filesUnder } from "../../bench/harness.ts";

/** A row names only earlier rows, so data moves one way. A file belongs to the longest name that its path starts with. */
const allowed: Record<string, string> = {
  "errors.ts": "",
  "results.ts": "",
  "request.ts": "",
  "wire/": "",
  "logic/": "",
  "config/": "logic/",
  "changes/": "",
  "github/silence.ts": "",
  "toolchain/": "changes/ github/silence.ts",
  "compile/frontend/": "wire/ config/ toolchain/",
  "compile/boxes/": "logic/ config/ compile/frontend/",
  "compile/passes/": "compile/frontend/ compile/boxes/",
  "compile/codegen/": "compile/frontend/ compile/passes/",
  "compile/": "compile/frontend/ compile/passes/ compile/codegen/",
  "plan/": "logic/ config/ toolchain/ compile/frontend/ compile/passes/",
  "backends/": "wire/ logic/ config/ toolchain/ compile/passes/ compile/codegen/ plan/",
  "confirm/": "wire/ toolchain/ compile/frontend/",
  "report/": "",
  "findings/": "wire/ logic/ config/ changes/ plan/ report/",
  "prepare.ts": "wire/ toolchain/ compile/codegen/ compile/ plan/ backends/",
  "turns.ts": "wire/ plan/ backends/",
  "searched-entry.ts": "toolchain/ plan/ backends/ confirm/ prepare.ts turns.ts",
  "check.ts": "confirm/ toolchain/ prepare.ts turns.ts searched-entry.ts plan/ findings/",
  "run.ts": "toolchain/ compile/frontend/ compile/ plan/ backends/",
  "base/": "config/ changes/ toolchain/ findings/ report/ check.ts",
  "github/": "changes/ github/silence.ts",
  "action/": "config/ toolchain/ changes/ check.ts base/ findings/ report/ github/",
  "cli/": "logic/ config/ toolchain/ changes/ confirm/ check.ts base/ run.ts findings/ report/",
  "go2pins/":
    "wire/ logic/ config/ toolchain/ compile/frontend/ compile/boxes/ compile/passes/ compile/codegen/ compile/ plan/ backends/ check.ts findings/ report/ cli/",
  "cli/dispatch.ts": "logic/ config/ cli/ go2pins/",
  "cli/main.ts": "report/ cli/ cli/dispatch.ts",
};
const forAll = ["errors.ts", "results.ts", "request.ts"];
const fronts = ["action/", "cli/"];

const units = Object.keys(allowed);
const unitOf = (file: string) => units.filter((unit) => file.startsWith(unit)).sort((a, b) => b.length - a.length)[0];
const mayImport = (unit: string) => allowed[unit].split(" ").filter(Boolean);

const top = path.resolve(import.meta.dirname, "../../src");
const sources = filesUnder(top, ".ts").map((file) => ({
  file: path.relative(top, file).replaceAll(path.sep, "/"),
  code: readFileSync(file, "utf8").replace(/^\s*(\/\/|\/?\*).*/gm, ""),
}));

function forbiddenImports({ file, code }) {
  const unit = unitOf(file);
  if (!unit) return [`${file} is in no row`];
  return [...code.matchAll(/\b(?:from |import ?\(?)"(\.[^"]+)"/g)]
    .map(([, name]) => path.posix.join(path.posix.dirname(file), name))
    .filter((target) => ![unit, ...forAll, ...mayImport(unit)].includes(unitOf(target)))
    .map((target) => `${file} imports ${target}`);
}

function forbiddenUses({ file, code }) {
  if (fronts.some((front) => file.startsWith(front))) return [];
  const ambient =
    /(?<![\w./])process\.(?!platform|arch|pid|execPath|kill|getuid|constrainedMemory)\w+|\bconsole\.\w+|"(?:node:process|@actions\/core|inherit)"/g;
  return [...code.matchAll(ambient)].map(([use]) => `${file} uses ${use}`);
}

test("the table has no cycle, and no row without a file", () => {
  for (const [index, unit] of units.entries()) {
    for (const other of mayImport(unit)) assert.ok(units.slice(0, index).includes(other), `${unit} names ${other}`);
    assert.ok(
      sources.some(({ file }) => unitOf(file) === unit),
      unit,
    );
  }
});

test("each file imports only what its row allows", () => assert.deepEqual(sources.flatMap(forbiddenImports), []));

test("only the fronts read the environment or the arguments, print or exit", () =>
  assert.deepEqual(sources.flatMap(forbiddenUses), []));

test("each way to break the rules is seen", () => {
  for (const code of ['import type { A } from "../cli/a.ts";', 'await import("../cli/a.ts")', 'import "../cli/a.ts";'])
    assert.deepEqual(forbiddenImports({ file: "action/x.ts", code }), ["action/x.ts imports cli/a.ts"]);
  for (const code of ["process.env.HOME", "process.argv", "process.exit(1)", "console.log(1)"])
    assert.equal(forbiddenUses({ file: "plan/x.ts", code }).length, 1, code);
});
