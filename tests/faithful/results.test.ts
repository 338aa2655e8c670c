// What a result says of the tests and kinds that it does not cover.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { check, outcomeOf } from "../../bench/harness.ts";

const project = path.join(import.meta.dirname, "project");
const outcomes = ({ results }) => Object.fromEntries(results.map((result) => [result.entry, outcomeOf(result)]));

test("a test that always skips has no verdict, and parallel tests meet without being named", () => {
  const run = check(project, ["."]);
  assert.deepEqual(outcomes(run), {
    TestMaySkip: "verified",
    TestLeaksAndSkips: "leak",
    TestCalls: "race",
    TestCallsToo: "race",
  });
  const { skipped, findings } = JSON.parse(run.stdout);
  assert.deepEqual(skipped, [
    { entry: "TestAlwaysSkips", reason: "needs a database", file: "project_test.go", line: 23 },
  ]);
  assert.deepEqual(findings.find(({ kind }) => kind === "race").entries, ["TestCalls", "TestCallsToo"]);
});

test("a result names the kinds that were left out", () => {
  const [result] = check(project, [
    "--checks",
    "race,panic,deadlock,livelock",
    "--run",
    "LeaksAnd|MaySkip",
    ".",
  ]).results;
  assert.match(result.message, /left out: leak, test-failure\.$/);
  assert.ok(result.assumptions.includes("these kinds were not checked: leak, test-failure"));
});

test("a test that --skip names is no companion", () => {
  assert.deepEqual(outcomes(check(project, ["--run", "Calls", "--skip", "Too", "."])), { TestCalls: "verified" });
});
