import assert from "node:assert/strict";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import stringWidth from "string-width";
import { reproduceCommand } from "../../src/report/reproduce.ts";
import { formatText } from "../../src/report/text.ts";
import { deadlock, lasso, longRun, mixed, race, reportOf, sources, step, verified } from "./samples.ts";

test("a deadlock says who waits for what, then gives each goroutine a column", () => {
  assert.equal(
    formatText(reportOf(deadlock, verified), { sources, reproduce: reproduceCommand }),
    `✓ Verified TestOrdered (example.com/m/bank, 120 states, 0.01 s)

✗ Deadlock in TestTransfer (example.com/m/bank, 120 states, 0.01 s)
  TestTransfer waits for ever to lock to.mu, which goroutine 2 holds.

  goroutine 1 (TestTransfer) is blocked at lock b.mu, held by goroutine 2  bank/bank.go:5
      5 │     to.mu.Lock()
  goroutine 2 (Transfer) is blocked at lock a.mu, held by goroutine 1  bank/bank.go:5
      5 │     to.mu.Lock()

  step  g1 TestTransfer  g2 Transfer  line
     1  go Transfer      ·            bank.go:10
     2  lock a.mu        ·            bank.go:4
     3  ·                lock b.mu    bank.go:4   pending = 2

  To reproduce: go2pins check --run '^TestTransfer$' ./bank

Findings: 1 bug.
go2pins: 1 violated, 1 verified
`,
  );
});

test("a race shows both accesses and the program's output", () => {
  const text = formatText(reportOf(race));
  assert.match(
    text,
    /goroutine 1 races at read from.balance {2}bank\/bank.go:6\n {2}goroutine 2 races at write from.balance/,
  );
  assert.match(text, /Output:\n {2}│ auditing\n/);
});

test("the loop is marked before its first step, or after the last if nothing repeats", () => {
  assert.match(
    formatText(reportOf(lasso)),
    /send results.*\n +↻ {2}from here the steps repeat for ever\n +3 .*1s passes/,
  );
  assert.match(formatText(reportOf({ ...lasso, loopStart: 4 })), /receive ticks.*\n +↻ {2}nothing more happens/);
});

test("the steps of one library call are folded, but not across the start of the loop", () => {
  const call = (value) => step(1, 4, "Write buffer", { changes: [{ name: "n", value }] });
  const text = formatText(reportOf({ ...lasso, trace: [call("1"), call("2"), call("3"), call("4")], loopStart: 3 }));
  assert.match(text, /1 {2}Write buffer, 3 times .*n = 3\n +↻.*\n +4 {2}Write buffer .*n = 4\n/);
});

test("a long run keeps its start, its loop and its end, and counts what it leaves out", () => {
  const text = formatText(reportOf(longRun(1000, 2, 500)));
  const shown = text.match(/send c\d+/g);
  const hidden = [...text.matchAll(/(\d+) steps not shown/g)].map(([, steps]) => Number(steps));
  assert.deepEqual([shown[0], shown.at(-1)], ["send c1", "send c1000"]);
  assert.deepEqual(hidden, [470, 410]);
  assert.equal(shown.length, 120);
  assert.match(text, /not shown\n +↻.*\n.*not shown/);
});

test("goroutines that do not fit side by side share one column", () => {
  const table = (width) => formatText(reportOf(longRun(12, 12)), { width }).match(/^ {2}step.*/m)[0];
  assert.match(table(200), /g1 TestTransfer +g2 Transfer +g3 .* g12 +line/);
  assert.match(table(80), /step +goroutine +action +line/);
});

test("columns stay straight under wide characters", () => {
  const trace = [step(1, 4, "lock 口座"), step(1, 5, "lock é")];
  const lines = formatText(reportOf({ ...lasso, trace, loopStart: null })).match(/^.*(?=bank\.go)/gm);
  assert.deepEqual(
    lines.map((line) => stringWidth(line)),
    [19, 19],
  );
});

test("colour changes nothing but the colour", () => {
  const coloured = formatText(mixed, { sources, colour: true });
  assert.ok(coloured.includes("\x1b[31m"));
  assert.equal(stripVTControlCharacters(coloured), formatText(mixed, { sources }));
});

test("the last line never passes off an incomplete check as a clean one", () => {
  const lastLine = (report) => formatText(report).trimEnd().split("\n").at(-1);
  assert.equal(lastLine(reportOf()), "go2pins: nothing to check");
  assert.equal(lastLine({ ...reportOf(), interrupted: true }), "go2pins: interrupted");
  const failures = [{ package: "m/a", message: "undefined: x" }];
  assert.equal(lastLine({ ...reportOf(verified), failures }), "go2pins: 1 package does not build, 1 verified");
  assert.equal(
    lastLine(reportOf({ ...race, preexisting: true }, deadlock)),
    "go2pins: 2 violated (1 also on the base branch)",
  );
});
