// The action on the examples, with the Go on PATH. .ci/run repeats this with the oldest Go and the newest.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { filesUnder, outcomeOf } from "../../bench/harness.ts";
import { Project, runAction, startGitHub } from "./runner.ts";

const examples = path.resolve(import.meta.dirname, "../../examples");

test("the examples get their verdicts", async (t) => {
  const github = await startGitHub(t);
  const names = [".go", "go.mod", "config.json"].flatMap((ending) => filesUnder(examples, ending));
  const files = names.map((name) => [path.relative(examples, name), readFileSync(name, "utf8")]);
  const project = new Project(github, Object.fromEntries(files));
  const event = project.event("workflow_dispatch", project.origin.git("rev-parse", "main"));
  const run = await runAction(github, event, { "only-changed": "false" });
  assert.deepEqual([run.code, run.outputs.verdict], [1, "violated"], run.log);
  assert.doesNotMatch(run.log, /Using Go|Downloading Go/);

  const { results } = JSON.parse(readFileSync(run.outputs["json-report"], "utf8"));
  const outcomes = new Set(results.map((result) => `${result.folder} ${outcomeOf(result)}`));
  assert.deepEqual([...outcomes].filter((outcome) => !/^buggy.* verified$/.test(outcome)).sort(), [
    "buggy/bank deadlock",
    "buggy/cache race",
    "buggy/mirror leak",
    "buggy/pool formula",
    "fixed/bank verified",
    "fixed/cache verified",
    "fixed/mirror verified",
    "fixed/pool verified",
  ]);
});
