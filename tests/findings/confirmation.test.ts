// How real Go's answer bears on a finding, and how each format shows it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { reportOf } from "../../src/findings/fold.ts";
import { formatHtml } from "../../src/report/html.ts";
import { formatMarkdown } from "../../src/report/markdown.ts";
import { formatText } from "../../src/report/text.ts";
import { race } from "../report/samples.ts";

const found = { ...race, severity: "bug", cause: [{ ...race.location, function: "Transfer" }] };
const confirmed = { ...found, confirmation: { outcome: "confirmed", output: "WARNING: DATA RACE" } };
const diverged = {
  ...found,
  entry: "TestOther",
  confirmation: { outcome: "diverged", output: "PASS", reason: "It left at step 2." },
};
const summary = ({ findings }) =>
  findings.map(({ severity, confirmation, entries }) => [severity, confirmation.outcome, entries.length]);

test("a confirmed finding is marked, and has Go's output folded", () => {
  const report = reportOf([confirmed], ".");
  assert.match(
    formatMarkdown(report),
    /^### ❌ .*\(confirmed on real Go\)\n.*<details><summary>What Go printed<\/summary>\n\n```text\nWARNING: DATA RACE/ms,
  );
  assert.match(
    formatHtml(report),
    /class="mark">confirmed on real Go<.*<details><summary>What Go printed<\/summary><pre>WARNING: DATA RACE/s,
  );
  assert.match(formatText(report), /confirmed on real Go\).*What Go printed:\n {2}│ WARNING: DATA RACE/s);
});

test("a finding from which real Go diverged is a warning that says so", () => {
  const report = reportOf([diverged], ".");
  assert.equal(report.results[0].severity, "warning");
  for (const format of [formatMarkdown, formatHtml, formatText]) {
    assert.match(format(report), /no bug found, 1 warning/);
    assert.match(format(report), /Real Go was asked to confirm this, and did something else\.\s+It left at step 2\./);
  }
});

test("one confirmed entry keeps its cause a bug", () => {
  assert.deepEqual(summary(reportOf([diverged, confirmed], ".")), [["bug", "confirmed", 2]]);
});
