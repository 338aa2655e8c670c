import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { check, outcomeOf } from "../bench/harness.ts";
import { folderWith } from "./cli/go2pins.ts";

test("a run of each test chooses the entries", () => {
  const folder = path.join(import.meta.dirname, "cases/core/entries");
  const wants = readFileSync(path.join(folder, "entries_test.go"), "utf8").matchAll(/^\/\/ want: (.+)\nfunc (\w+)/gm);
  const { results, stdout } = check(folder, ["."]);
  assert.deepEqual(
    results.map((result) => [result.entry, outcomeOf(result)]),
    [...wants].map(([, want, entry]) => [entry, want]),
  );
  assert.equal(JSON.parse(stdout).sequential, 7);
});

test("a run that ends before its test begins does not make the test sequential", () => {
  const folder = folderWith({
    "go.mod": "module m\n\ngo 1.25\n",
    "p_test.go": `package p

import "testing"

func TestMain(m *testing.M) { panic("no database") }

func TestGo(t *testing.T)    { go func() {}() }
func TestAlone(t *testing.T) {}
`,
  });
  assert.deepEqual(
    check(folder, ["."]).results.map((result) => [result.entry, outcomeOf(result)]),
    [["TestGo", "panic"]],
  );
});
