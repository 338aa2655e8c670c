// From a push to a verdict, with real models. Each run builds one, so each test covers a whole story.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Project, runAction, serverUrl, startGitHub } from "./runner.ts";

const drain = (buffer: number) => `package pool

import "testing"

// The next
// lines are
// the test.
func TestDrain(t *testing.T) {
	done := make(chan bool)
	go func() { done <- true }()
	<-done
	jobs := make(chan int, ${buffer})
	jobs <- 1
}
`;
const sendLine = 13;

const resultsOf = (run) => JSON.parse(readFileSync(run.outputs["json-report"], "utf8")).results;
const annotationsOf = (run) =>
  run.commands.filter(({ file }) => file).map(({ name, file, line }) => [name, file, Number(line)]);

test("a pull request that adds a deadlock fails, and the next push turns the same comment green", async (t) => {
  const github = await startGitHub(t);
  const project = new Project(github, {
    "pool/pool_test.go": drain(1),
    "broken/broken.go": "package broken\nvar x int = nil\n",
  });

  const buggy = project.push({ "pool/pool_test.go": drain(0) });
  const red = await runAction(github, buggy, { "upload-artifact": "true" });
  assert.deepEqual([red.code, red.outputs.verdict, red.outputs["preexisting-count"]], [1, "violated", "0"], red.log);
  assert.deepEqual(annotationsOf(red), [["error", "pool/pool_test.go", sendLine]]);
  const [comment] = github.comments;
  assert.match(
    comment.body,
    /❌ Deadlock in `TestDrain`[\s\S]*```mermaid[\s\S]*go2pins check --run '\^TestDrain\$' \.\/pool/,
  );
  assert.ok(comment.body.includes(`${serverUrl}/octo/repo/blob/${buggy.head}/pool/pool_test.go#L${sendLine}`));
  assert.ok(comment.body.includes(red.outputs["artifact-url"]));
  assert.match(red.summary, /Deadlock in `TestDrain`/);
  for (const name of ["report.html", "report.json"]) assert.ok(github.artifacts[0].zip.includes(name));
  assert.match(readFileSync(red.outputs["html-report"], "utf8"), /the test\./);
  const [finding] = JSON.parse(readFileSync(red.outputs["sarif-report"], "utf8")).runs[0].results;
  assert.equal(finding.locations[0].physicalLocation.artifactLocation.uri, "pool/pool_test.go");
  assert.equal(buggy.clone.git("status", "--porcelain", "--ignored"), "");

  const green = await runAction(github, project.push({ "pool/pool_test.go": drain(2) }));
  assert.deepEqual([green.code, green.outputs.verdict, green.commands], [0, "verified", []], green.log);
  assert.deepEqual(github.comments, [comment]);
  assert.match(comment.body, /✅ go2pins: 1 verified/);
  assert.doesNotMatch(comment.body, /Deadlock/);
});

test("a violation that the base has too does not fail a fork's pull request that moves it", async (t) => {
  const github = await startGitHub(t);
  github.canWrite = false;
  const module = { "sub dir/go.mod": "module example.com/sub\n\ngo 1.22\n" };
  const project = new Project(github, { ...module, "sub dir/pool/pool_test.go": drain(0) });
  project.commitTo("main", {
    "sub dir/pool/pool_test.go": `// Since the fork,\n// the base has gained two lines.\n${drain(0)}`,
  });
  const file = "sub dir/queue/pool_test.go";
  const event = project.push({ "sub dir/pool/pool_test.go": null, [file]: drain(0).replace("// the test.\n", "") });

  const run = await runAction(github, event);
  assert.deepEqual([run.code, run.outputs.verdict, run.outputs["preexisting-count"]], [0, "violated", "1"], run.log);
  assert.match(run.summary, /also on the base branch/);
  // The merge has the base's two lines, and the head, which GitHub annotates, has not.
  assert.deepEqual(annotationsOf(run), [["warning", file, sendLine - 1]]);
  assert.ok(run.summary.includes(`/blob/${event.sha}/sub%20dir/queue/pool_test.go#L${sendLine + 1}`));
});

test("another deadlock in the same test is new, and so is a formula that the base lacks", async (t) => {
  const github = await startGitHub(t);
  const state = { "pool/state.go": "package pool\n\nvar served int\n" };
  const project = new Project(github, { ...state, "pool/pool_test.go": drain(0) });
  const event = project.push({
    "pool/pool_test.go": drain(0).replace("\t<-done\n", "\t<-done\n\t<-done\n"),
    ".github/go2pins.json": JSON.stringify({
      formulae: [{ name: "serves", package: "./pool", formula: '<> "served > 0"' }],
    }),
  });
  const run = await runAction(github, event, { comment: "never" });
  assert.deepEqual(
    resultsOf(run).map(({ kind, preexisting }) => [kind, preexisting]),
    [
      ["deadlock", undefined],
      ["formula", undefined],
    ],
    run.log,
  );
  assert.equal(run.code, 1);
});

test("code that does not build fails with the compiler's message, and a package for another system does not", async (t) => {
  const github = await startGitHub(t);
  const project = new Project(github, {
    "sub/go.mod": "module example.com/sub\n\ngo 1.22\n",
    "sub/x.go": "package sub\n",
  });
  const event = project.push({
    "sub/broken/broken.go": "package broken\n\nvar x int = missing\n",
    "sub/plan9/only.go": "//go:build plan9\n\npackage plan9\n",
    "sub/user/user.go": 'package user\n\nimport _ "example.com/sub/plan9"\n',
  });
  const run = await runAction(github, event, { "fail-on": "none" });
  assert.deepEqual([run.code, run.outputs.verdict], [1, "error"], run.log);
  assert.match(github.comments[0].body, /undefined: missing/);
  assert.deepEqual(github.comments[0].body.match(/(?<=sub\/)\w+(?=` does not build)/g), ["broken", "user"]);
  assert.deepEqual(annotationsOf(run)[0], ["error", "sub/broken/broken.go", 3]);
});

test("shards share out the entries, and the job's time bounds a search that would not end", async (t) => {
  const github = await startGitHub(t);
  const endless = `package pool

import "testing"

var count uint64

func TestEndless(t *testing.T) {
	ticks := make(chan bool)
	go func() {
		for {
			ticks <- true
		}
	}()
	for <-ticks {
		count++
		if count == 0 {
			t.Fatal("wrapped")
		}
	}
}
`;
  const project = new Project(github, { "pool/pool_test.go": drain(1), "pool/endless_test.go": endless });
  const event = project.event("schedule", project.origin.git("rev-parse", "main"));
  for (const shard of ["1/2", "2/2"]) {
    const run = await runAction(github, event, {
      shard,
      "upload-artifact": "true",
      timeout: "1h",
      "total-timeout": "6s",
      threads: "1",
    });
    assert.deepEqual([run.code, path.basename(run.outputs["report-folder"])], [0, `go2pins-${shard[0]}-of-2`], run.log);
  }
  const joined = await runAction(github, event, { mode: "report", "fail-on": "inconclusive" });
  const byEntry = Object.fromEntries(resultsOf(joined).map((result) => [result.entry, result]));
  assert.deepEqual(
    [
      joined.code,
      resultsOf(joined)
        .map(({ entry }) => entry)
        .sort(),
      byEntry.TestEndless.reason,
    ],
    [1, ["TestDrain", "TestEndless"], "budget"],
  );
});

test("a formula whose entry the pull request renames is an error", async (t) => {
  const github = await startGitHub(t);
  const formulae = [
    { package: "./other", formula: '[] "x == 0"' },
    { package: "./pool", entry: "TestDrain", formula: '[] "true"' },
  ];
  const project = new Project(github, {
    "other/other.go": "package other\n\nvar x int\n",
    "pool/pool_test.go": drain(1),
    ".github/go2pins.json": JSON.stringify({ formulae }),
  });
  const run = await runAction(
    github,
    project.push({ "pool/pool_test.go": drain(1).replace("TestDrain", "TestEmpty") }),
  );
  assert.deepEqual([run.code, run.outputs.verdict], [1, "error"], run.log);
  assert.match(github.comments[0].body, /go2pins\.json:1:\d+: .*TestDrain/);
});
