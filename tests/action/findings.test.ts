// What a pull request brings, and what it leaves unchecked.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { commitAll, folderWith, go2pins, write } from "../cli/go2pins.ts";
import { Project, runAction, serverUrl, startGitHub } from "./runner.ts";

const stats = (below = "", above = "") => `package stats

${above}
type Stats struct{ hits, misses int }

func (s *Stats) Hit() {
	s.hits++
	${below}
}
`;

const tests = (names: string[], more = "") => `package stats

import "testing"

func twice(f func()) {
	done := make(chan bool)
	go func() { f(); done <- true }()
	f()
	<-done
}
${names.map((name) => `\nfunc ${name}(t *testing.T) { twice(new(Stats).Hit) }\n`).join("")}
${more}`;

const reportOf = (run) => JSON.parse(readFileSync(run.outputs["json-report"], "utf8"));
const annotationsOf = (run) =>
  run.commands.filter(({ file }) => file).map(({ name, file, line }) => `${name} ${file}:${line}`);

test("an old race stays old under other tests and on other lines, and hides no new one below it", async (t) => {
  const github = await startGitHub(t);
  const project = new Project(github, { "stats/stats.go": stats(), "stats/stats_test.go": tests(["TestHit"]) });

  const harmless = await runAction(
    github,
    project.push({ "stats/stats_test.go": tests(["TestRenamed", "TestAdded"]) }),
  );
  assert.deepEqual([harmless.code, harmless.outputs["bug-count"]], [0, "0"], harmless.log);
  assert.deepEqual(annotationsOf(harmless), ["warning stats/stats.go:7"]);
  assert.match(github.comments[0].body, /go2pins: no new bug\n.*1 finding also on the base branch/s);

  const event = project.push({ "stats/stats.go": stats("s.misses++", "// Two\n// more lines.\n") });
  const buggy = await runAction(github, event, { "fail-on": "bug" });
  assert.deepEqual(
    [buggy.code, buggy.outputs["bug-count"], buggy.outputs["preexisting-count"]],
    [1, "1", "0"],
    buggy.log,
  );
  assert.deepEqual(annotationsOf(buggy), ["error stats/stats.go:10", "warning stats/stats.go:9"]);
  assert.equal(reportOf(buggy).findings[1].fingerprint, reportOf(harmless).findings[0].fingerprint);
});

test("an old leak is new in an unedited test that the base verifies", async (t) => {
  const github = await startGitHub(t);
  const worker = (stop: string) =>
    `package w\n\nfunc Start(c chan int) { go func() { <-c }() }\n\nfunc Stop(c chan int) { ${stop} }\n`;
  const uses = `package w

import "testing"

func TestForgets(t *testing.T) { Start(make(chan int)) }

func TestStops(t *testing.T) {
	c := make(chan int)
	Start(c)
	Stop(c)
}
`;
  const project = new Project(github, { "w/w.go": worker("close(c)"), "w/w_test.go": uses });
  const run = await runAction(
    github,
    project.push({ "w/w.go": worker(""), "w/w_test.go": `${uses}\nfunc TestOther(t *testing.T) {}\n` }),
  );
  assert.deepEqual([run.code, run.outputs["warning-count"]], [1, "1"], run.log);
});

const flush = (body: string) => `package stats

import (
	"os/exec"
	"sync"
	"sync/atomic"
)

var (
	mu      sync.Mutex
	flushes atomic.Int32
	_       = exec.ErrNotFound
)

func Flush() {
${body}
}
`;
const flushTest = tests([], "func TestFlush(t *testing.T) { twice(Flush) }\n");

test("an entry that is no longer decided is named, and fails with fail-on: regression", async (t) => {
  const github = await startGitHub(t);
  const project = new Project(github, { "stats/flush.go": flush(""), "stats/stats_test.go": flushTest });
  const event = project.push({ "stats/flush.go": flush('\texec.Command("/bin/sync").Run()') });
  const variables = { GITHUB_ACTION_REPOSITORY: "tools/go2pins", GITHUB_ACTION_REF: "v9" };
  const run = await runAction(github, event, { "fail-on": "bug,regression" }, variables);
  assert.deepEqual([run.code, annotationsOf(run)], [1, ["error stats/flush.go:16"]], run.log);
  assert.match(
    run.summary,
    /1 entry that the base branch verifies is no longer decided\n\n- `TestFlush`: not modelled/,
  );
  assert.ok(run.summary.includes(`(${serverUrl}/tools/go2pins/blob/v9/docs/action.md#what-fails-the-job)`));
});

const unused = `	mu.Lock()
	defer mu.Unlock()
	flushes.Add(1)
}

func Unused(jobs chan int) {
	go Flush()
	mu.Lock()
	flushes.Store(0)
	for range jobs {
	}`;
const unreached = ["22 go", "23 lock", "24 atomic", "25 channel"];

test("changed lines that no entry reaches are listed, also in a new package without tests", async (t) => {
  const github = await startGitHub(t);
  const project = new Project(github, { "stats/flush.go": flush(""), "stats/stats_test.go": flushTest });

  const untested = await runAction(
    github,
    project.push({ "queue/q.go": "package queue\n\nfunc Put(c chan int) { c <- 1 }\n" }),
  );
  assert.deepEqual(
    [untested.code, untested.outputs.verdict, annotationsOf(untested)],
    [0, "skipped", ["notice queue/q.go:3"]],
  );
  assert.match(
    github.comments[0].body,
    /⚠️ go2pins: 1 changed line not reached.*`queue\/q\.go`: line \[3\]\(.*q\.go#L3\)/s,
  );

  const run = await runAction(github, project.push({ "queue/q.go": null, "stats/flush.go": flush(unused) }));
  assert.deepEqual(
    reportOf(run).unreached.map(({ line, operation }) => `${line} ${operation}`),
    unreached,
    run.log,
  );
  assert.match(github.comments[0].body, /⚠️ go2pins: 1 verified, 4 changed lines not reached/);
});

test("the command line compares with the commit of --since, in a module below the top, and with interpreted code", () => {
  const folder = folderWith({
    "sub/go.mod": "module example.com/m\n\ngo 1.22\n",
    "sub/stats/stats.go": stats(),
    "sub/stats/stats_test.go": tests(["TestHit"]),
  });
  commitAll(folder);
  write(folder, { "sub/stats/stats.go": stats("Flush()", "// Moved.\n"), "sub/stats/flush.go": flush(unused) });
  const args = ["check", "--since", "HEAD", "--fail-on", "bug", "--format", "json"];
  const { status, stdout, stderr } = go2pins(`${folder}/sub`, args, { GO2PINS_TIER: "interpreted" });
  const report = JSON.parse(stdout);
  assert.deepEqual([status, report.findings.map(({ preexisting }) => preexisting)], [0, [true]], stderr);
  assert.deepEqual(
    report.unreached.map(({ line, operation }) => `${line} ${operation}`),
    unreached,
  );
});
