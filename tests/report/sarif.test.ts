import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { formatSarif } from "../../src/report/sarif.ts";
import { awkwardTexts, deadlock, lasso, longRun, mixed, reportOf, reportWith } from "./samples.ts";

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);

function validRun(report) {
  const log = JSON.parse(formatSarif(report, { version: "1.0.0" }));
  assert.ok(validate(log), JSON.stringify(validate.errors));
  return log.runs[0];
}

test("the schema refuses a thread flow without locations", () => {
  const log = JSON.parse(formatSarif(mixed));
  log.runs[0].results[0].codeFlows[0].threadFlows[0].locations = [];
  assert.equal(validate(log), false);
});

test("each result that is not verified has a rule, a level and a line", () => {
  const run = validRun(mixed);
  assert.deepEqual(
    run.results.map((result) => [
      run.tool.driver.rules[result.ruleIndex].id,
      result.level,
      result.locations[0].physicalLocation.region.startLine,
    ]),
    [
      ["deadlock", "error", 5],
      ["race", "error", 6],
      ["formula", "error", 6],
      ["inconclusive", "note", 11],
    ],
  );
  assert.deepEqual(validRun(reportOf()).results, []);
});

test("each goroutine is a thread flow, in the order of the run", () => {
  const [result] = validRun(reportOf(deadlock)).results;
  const flows = result.codeFlows[0].threadFlows.map(({ id, locations }) => [
    id,
    locations.map((step) => step.executionOrder),
  ]);
  assert.deepEqual(flows, [
    ["1", [1, 2]],
    ["2", [3]],
  ]);
  assert.match(result.relatedLocations[1].message.text, /^goroutine 2 \(Transfer\) is blocked at lock a.mu/);
});

test("a long run stays within GitHub's 1,000 locations and keeps its end", () => {
  const [{ locations }] = validRun(reportOf(longRun(5000, 1))).results[0].codeFlows[0].threadFlows;
  assert.ok(locations.length <= 1000);
  assert.equal(locations.at(-1).executionOrder, 5000);
});

test("a fingerprint outlasts moved lines, and an old violation is only a warning", () => {
  const moved = { ...deadlock, location: { file: "bank/other.go", line: 50 }, preexisting: true };
  const [first, other, second] = validRun(reportOf(deadlock, lasso, moved)).results;
  assert.deepEqual(second.partialFingerprints, first.partialFingerprints);
  assert.notDeepEqual(other.partialFingerprints, first.partialFingerprints);
  assert.deepEqual([second.level, second.baselineState], ["warning", "unchanged"]);
});

test("what has no line becomes a notification", () => {
  const report = {
    ...reportOf({ ...lasso, trace: [], loopStart: null }),
    failures: [{ package: "m/a", message: "no" }],
  };
  const { results, invocations } = validRun(report);
  assert.deepEqual(results, []);
  assert.equal(invocations[0].executionSuccessful, false);
  assert.deepEqual(
    invocations[0].toolExecutionNotifications.map(({ level }) => level),
    ["error", "error"],
  );
});

test("any file name gives a valid URI, and no text gives a link", () => {
  for (const text of awkwardTexts) {
    const [result] = validRun(reportWith(text)).results;
    assert.equal(
      decodeURIComponent(result.locations[0].physicalLocation.artifactLocation.uri),
      `${text}.go`.toWellFormed(),
    );
    assert.doesNotMatch(result.message.text.replace(/\\./g, ""), /[[\]]/);
  }
});
