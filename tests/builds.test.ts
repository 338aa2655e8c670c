// A model that cannot be built is inconclusive, like any other search that did not come to an answer.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { buildForEngine } from "../src/backends/builtin.ts";

const tools = { go: "go", env: process.env, boilerplate: path.join(import.meta.dirname, "../boilerplate") };
const answerOf = async (source, signal) => {
  const model = await buildForEngine({ "main.go": source }, tools, signal);
  return model.search({ automata: [] }, {});
};

test("a model that the compiler refuses names the fault, and its answer is not kept", async () => {
  const { incomplete, limited } = await answerOf("package main\n\nfunc main() { missing() }\n");
  assert.deepEqual([incomplete.reason, limited], ["unsupported", true]);
  assert.match(incomplete.detail, /a fault of go2pins itself .*undefined: missing/);
});

test("a build that runs out of time is a matter of budget", async () => {
  const { incomplete } = await answerOf("package main\n\nfunc main() {}\n", AbortSignal.abort());
  assert.equal(incomplete.reason, "budget");
});
