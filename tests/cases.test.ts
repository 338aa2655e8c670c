// Checks every package under tests/cases against the verdicts that it states; see tests/cases/README.md.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { check, filesUnder, outcomeOf } from "../bench/harness.ts";
import { suitsGo } from "./go-release.ts";

const top = path.join(import.meta.dirname, "cases");
const files = filesUnder(top, ".go").filter((file) => !file.includes("testdata") && suitsGo(file));

for (const folder of new Set(files.map((file) => path.dirname(file)))) {
  const source = files.filter((file) => path.dirname(file) === folder).map((file) => readFileSync(file, "utf8"));
  const wants = [...source.join("\n").matchAll(/^\/\/ want: (.+)\n(?:\/\/.*\n)*func (\w+)/gm)];
  const config = path.join(folder, "config.json");
  const formulae = existsSync(config) ? JSON.parse(readFileSync(config, "utf8")).formulae : [];
  if (wants.length + formulae.length === 0) continue;

  test(path.relative(top, folder), () => {
    const entries = `^(${wants.map(([, , entry]) => entry).join("|")})$`;
    const { results, stderr } = check(folder, [
      "--run",
      entries,
      ...(existsSync(config) ? ["--config", config] : []),
      ".",
    ]);
    const wrong = [];
    const expect = (label, wanted, mine) => {
      const got = mine.map(outcomeOf);
      if (wanted.every((want) => got.includes(want))) return;
      wrong.push(
        `${label}: want ${wanted}, got ${mine.map((result) => `${outcomeOf(result)} (${result.message})`).join(", ") || stderr}`,
      );
    };
    for (const [, want, entry] of wants) {
      expect(
        entry,
        want.split(/[ ,]+/),
        results.filter((result) => result.entry === entry && result.property === "built-in"),
      );
    }
    for (const { name } of formulae) {
      expect(
        name,
        [name.startsWith("holds") ? "verified" : "formula"],
        results.filter((result) => result.property === name),
      );
    }
    assert.deepEqual(wrong, []);
  });
}
