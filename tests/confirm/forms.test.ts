// Real Go follows a schedule through each form of gate.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { go2pins, project } from "../cli/go2pins.ts";

const fixtures = path.join(project, "tests/fixtures/confirm");

function confirmations(folder: string, args: string[]) {
  const { stdout, stderr } = go2pins(folder, ["check", "--confirm", "--format", "json", ...args]);
  assert.ok(stdout.startsWith("{"), stderr);
  return JSON.parse(stdout).results;
}

test("each kind of violation is shown in Go's own words", () => {
  const results = confirmations(path.join(fixtures, "forms"), ["--run", "."]);
  const expected: [string, string, RegExp][] = [
    ["TestSelectCases", "test-failure", /forms_test.go:27: always the second case\n--- FAIL/],
    ["TestMapOrder", "test-failure", /backwards\n--- FAIL/],
    ["TestRandomNumbers", "panic", /^panic: unlucky[\s\S]*forms_test.go:43/m],
    ["TestLostIncrement", "race", /^WARNING: DATA RACE[\s\S]*forms_test.go:50/],
    ["TestLostIncrement", "test-failure", /count = [12]\n--- FAIL/],
    ["TestLongTimeout", "leak", /^goroutine \d+ \[chan send.*\n.*\n.*forms_test.go:61/m],
    ["TestLateWaker", "panic", /^panic: runtime error: index out of range \[-1\]/m],
    ["TestChannelRange", "test-failure", /one between two/],
    ["TestInsideDependency", "test-failure", /shared\n--- FAIL/],
    ["TestInBubble", "test-failure", /out of order/],
    ["TestParallelSubtests", "test-failure", /taken/],
    ["TestReadingsOfTheClock", "panic", /^panic: time has passed/m],
    ["TestLateTimer", "deadlock", /\[chan receive/],
    ["TestTimersDueTogether", "test-failure", /three, then one/],
    ["TestLibraryGoroutines", "test-failure", /none has run/],
    ["TestLateRead", "leak", /\[chan receive \(nil chan\)/],
    ["TestLateAdd", "race", /^WARNING: DATA RACE[\s\S]*TestLateAdd/],
    ["TestWithCompanion", "test-failure", /RUN {3}TestCompanion[\s\S]*not alone/],
  ];
  for (const [entry, kind, output] of expected) {
    const { confirmation } = results.find((result) => result.entry === entry && result.kind === kind) ?? {};
    assert.equal(confirmation?.outcome, "confirmed", `${entry} ${kind}: ${JSON.stringify(confirmation)}`);
    assert.match(confirmation.output, output);
  }
});

test("a program keeps its old language, its build tags and its arguments", () => {
  const [{ confirmation }] = confirmations(path.join(fixtures, "old"), ["--tags", "special", ".", "--", "a"]);
  assert.equal(confirmation.outcome, "confirmed", JSON.stringify(confirmation));
  assert.match(confirmation.output, /^panic: twice the same[\s\S]*main.go:19/);
});
