// A Go that go2pins cannot read is never the fault of the checked code.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { go2pins } from "../../bench/harness.ts";
import { fakeGo, folderWith } from "../toolchain/scratch.ts";
import { Project, runAction, startGitHub } from "./runner.ts";

const [root, version] = execFileSync("go", ["env", "GOROOT", "GOVERSION"], { encoding: "utf8" }).split("\n");
const cache = folderWith();
const futurePath = [folderWith({ go: fakeGo("1.98.0") }), process.env.PATH].join(path.delimiter);

const source = `package m

import "testing"

func TestJoin(t *testing.T) {
	done := make(chan bool)
	go close(done)
	<-done
}
`;

async function check(t, goLine: string, variables: Record<string, string>) {
  const github = await startGitHub(t);
  const project = new Project(github, { "go.mod": `module m\n\ngo ${goLine}\n`, "m_test.go": source });
  const event = project.event("workflow_dispatch", project.origin.git("rev-parse", "main"));
  const run = await runAction(github, event, { "only-changed": "false" }, { GO2PINS_CACHE: cache, ...variables });
  assert.doesNotMatch(run.log + run.summary, /not build/);
  return run;
}

test("a Go that is too new is passed over, on PATH and in the runner's tool cache", async (t) => {
  const known = /\d[\d.]+/.exec(version)[0];
  const tools = folderWith({
    [`go/1.98.0/${process.arch}/bin/go`]: fakeGo("1.98.0"),
    [`go/1.98.0/${process.arch}.complete`]: "",
    [`go/${known}/${process.arch}.complete`]: "",
  });
  symlinkSync(root, path.join(tools, "go", known, process.arch));
  const run = await check(t, "1.25", { PATH: futurePath, RUNNER_TOOL_CACHE: tools });
  assert.deepEqual([run.code, run.outputs.verdict], [0, "verified"], run.log);
  assert.ok(run.log.includes(`::warning::Using Go ${known}: the go on PATH is 1.98.0`), run.log);
});

test("a module that needs such a Go is told that go2pins needs an update", async (t) => {
  const run = await check(t, "1.98.0", { PATH: futurePath });
  assert.deepEqual([run.code, run.outputs.verdict], [1, "error"], run.log);
  assert.match(run.summary, /go2pins needs an update: .*go\.mod:3 asks for Go 1\.98\.0/);
});

test("export data that cannot be read is no fault of the checked code", async (t) => {
  const exports = path.join(cache, "exports", `${version}-${process.platform}-${process.arch}`);
  mkdirSync(exports, { recursive: true });
  writeFileSync(path.join(exports, "testing"), "another format\n");
  const run = await check(t, "1.25", {});
  assert.equal(run.outputs.verdict, "error", run.log);
  assert.match(run.summary, /cannot read package testing .* The checked code is not at fault/);
});

test("on the command line, such a module leaves the results of the others", () => {
  const main = "package main\n\nfunc main() { make(chan int) <- 1 }\n";
  const folder = folderWith({
    "a/go.mod": "module a\n\ngo 1.25\n",
    "a/main.go": main,
    "b/go.mod": "module b\n\ngo 1.98.0\n",
    "b/main.go": main,
  });
  const { status, stdout, stderr } = go2pins(folder, ["check", "--format", "json", "./b", "./a"]);
  assert.equal(status, 2);
  assert.deepEqual(
    JSON.parse(stdout).results.map(({ kind }) => kind),
    ["deadlock"],
  );
  assert.match(stderr, /go2pins needs an update: .*go\.mod:3/);
});
