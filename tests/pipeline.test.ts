// Packages are loaded, built and searched in a pipeline, which an interrupt stops wherever it is.
import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { requestFor, toolsOfCheckout } from "../bench/auditing.ts";
import { check } from "../src/check.ts";
import { linesOf } from "../src/compile/frontend/lines.ts";
import { isLikelyEntry, startPlanning } from "../src/plan/index.ts";
import { TimeBudget } from "../src/plan/time-budget.ts";
import { preparePackages } from "../src/prepare.ts";
import { folderWith } from "./cli/go2pins.ts";

const source = 'package p\n\nimport "testing"\n\nfunc TestGo(t *testing.T) { go func() {}() }\n';
const folder = folderWith({
  "go.mod": "module m\n\ngo 1.25\n",
  "a/p_test.go": source,
  "b/p_test.go": source,
  "c/p_test.go": source,
  "plain/p.go": "package p\n",
});
const tools = toolsOfCheckout(folderWith());
const request = { ...requestFor({ folder, patterns: ["./..."] }), reuse: false };

test("the next package is built while the caller has one, and no later one is", async () => {
  const built = [];
  let notify = () => {};
  const second = new Promise((resolve) => {
    notify = resolve;
  });
  const onProgress = (event) => built.push(event.package) === 2 && notify();
  const planning = await startPlanning(request, tools, String);
  const context = {
    request: { ...request, onProgress },
    tools,
    root: folder,
    budget: new TimeBudget(request.limits),
    filePath: String,
  };
  for await (const prepared of preparePackages(planning.packages, context)) {
    assert.deepEqual(
      prepared.entries.filter(isLikelyEntry).map(({ entry }) => entry.name),
      ["TestGo"],
    );
    await second;
    assert.equal(planning.entriesToCome(), 1);
    break;
  }
  assert.deepEqual(built, ["m/a", "m/b"]);
});

for (const phase of ["load", "build"]) {
  test(`an interrupt during the ${phase} ends the check as inconclusive`, async () => {
    const interrupt = new AbortController();
    const onProgress = (event) => event.phase === phase && setImmediate(() => interrupt.abort());
    const { verdict, results } = await check({ ...request, onProgress, signal: interrupt.signal }, tools);
    assert.equal(verdict, "inconclusive");
    assert.deepEqual(
      results.map((result) => [result.package, result.verdict]),
      phase === "load" ? [] : [["m/a", "inconclusive"]],
    );
  });
}

test("a line may be cut anywhere, also within a character", async () => {
  const bytes = Buffer.from("é\n\nsecond\nunfinished");
  const lines = [];
  for await (const line of linesOf(Readable.from([bytes.subarray(0, 1), bytes.subarray(1, 6), bytes.subarray(6)])))
    lines.push(line);
  assert.deepEqual(lines, ["é", "", "second"]);
});
