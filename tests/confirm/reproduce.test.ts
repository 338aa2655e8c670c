// go2pins reproduce: what it keeps, what it leaves behind, and when it says no.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { serialised } from "../../bench/reproducing.ts";
import { folderWith, go2pins, project, write } from "../cli/go2pins.ts";

const bank = readFileSync(path.join(project, "tests/cases/basic/lockorder/bank_test.go"), "utf8");
const module = { "go.mod": "module example.com/bank\n\ngo 1.25\n", "bank_test.go": bank };
const saved = go2pins(folderWith(module), ["check", "--format", "json", "--run", "Payer"]).stdout;
const [violation] = JSON.parse(saved).results;

const withResult = (result) => JSON.stringify({ ...JSON.parse(saved), findings: undefined, results: [result] });
const reproduce = (files = {}, args: string[] = [], env = {}) => {
  const folder = folderWith({ ...module, "report.json": saved, ...files });
  return { folder, ...go2pins(folder, ["reproduce", ...args, "report.json"], env) };
};

test("a deadlock is shown by real stacks, and the kept program shows it again by itself", () => {
  const temporary = folderWith();
  const { folder, status, stdout } = reproduce({}, ["--binary", "bank.test", "--count", "3"], { TMPDIR: temporary });
  const stacks = /\[sync.Mutex.Lock[\s\S]*bank_test.go:17[\s\S]*\[sync.Mutex.Lock[\s\S]*bank_test.go:17/;
  assert.equal(status, 1, stdout);
  assert.match(stdout, /^confirmed: deadlock in TestPayerFirst/);
  assert.match(stdout, stacks);
  assert.deepEqual(readdirSync(temporary), []);
  assert.deepEqual(readdirSync(folder).sort(), ["bank.test", "bank_test.go", "go.mod", "report.json"]);
  assert.equal(readFileSync(path.join(folder, "bank_test.go"), "utf8"), bank);

  const again = spawnSync(path.join(folder, "bank.test"), { encoding: "utf8", timeout: 60_000 });
  assert.equal(again.status, 1);
  assert.match(again.stderr, stacks);
});

test("the fixed twin is not confirmed", () => {
  const { status, stdout } = reproduce({ "report.json": withResult({ ...violation, entry: "TestLowestIDFirst" }) });
  assert.equal(status, 3);
  assert.match(stdout, /^diverged: /);
});

test("a schedule with the deciding steps swapped is followed, and not confirmed", () => {
  const { status, stdout } = reproduce({ "report.json": withResult(serialised(violation, true)) });
  assert.equal(status, 3);
  assert.match(stdout, /followed the schedule to its end, and did not show this deadlock/);
});

test("a changed source names the step, and is not called fixed", () => {
  const { status, stdout } = reproduce({
    "bank_test.go": bank.replace("\tfirst.mu.Lock()", "\t_ = 0; first.mu.Lock()"),
  });
  assert.equal(status, 3);
  assert.match(stdout, /left the schedule at step \d+ of \d+: goroutine \d did not come to bank_test.go:15\./);
  assert.match(stdout, /bank_test.go has changed\.\n.*does not show that the bug is fixed/);
});

test("what cannot be tried says why", () => {
  const reasons: [object, RegExp][] = [
    [{ "report.json": withResult({ ...violation, schedule: undefined }) }, /the report holds too little/],
    [{ "report.json": withResult({ ...violation, kind: "formula" }) }, /no way to show that a formula/],
    [{ "report.json": withResult({ ...violation, entry: "TestGone" }) }, /has no TestGone/],
    [{ "bank_test.go": `${bank}\nvar _ int = ""\n` }, /cannot use ""/],
  ];
  for (const [files, reason] of reasons) {
    const { status, stdout } = reproduce(files);
    assert.equal(status, 3);
    assert.match(stdout, /^unavailable: /);
    assert.match(stdout, reason);
  }
});

test("a damaged schedule is named", () => {
  const schedule = { ...violation.schedule, turns: [{ goroutine: 0, nanoseconds: "1}; func init() {" }] };
  const { status, stderr } = reproduce({ "report.json": withResult({ ...violation, schedule }) });
  assert.equal(status, 2);
  assert.match(stderr, /results\[0\].schedule.turns\[0\].nanoseconds/);
});

test("it is refused where a stranger's code would meet secrets", () => {
  for (const GITHUB_EVENT_NAME of ["pull_request_target", "workflow_run"]) {
    const { folder, ...first } = reproduce({}, [], { GITHUB_EVENT_NAME });
    for (const { status, stderr } of [first, go2pins(folder, ["check", "--confirm"], { GITHUB_EVENT_NAME })]) {
      assert.equal(status, 2);
      assert.match(stderr, new RegExp(`refused on ${GITHUB_EVENT_NAME}`));
    }
  }
});

test("a lone file gets no secret and leaves no process; a run through a stub is not tried", () => {
  const program = (more: string) => `package main

import (
	"fmt"
	"os"
	"os/exec"
)

func child() int {
	command := exec.Command("sleep", "100")
	command.Start()
	return command.Process.Pid
}
${more}
func main() {
	fmt.Printf("secret=%q\\n", os.Getenv("SOME_TOKEN"))
	if os.Getenv("HOME") == ${JSON.stringify(process.env.HOME)} && os.Getenv("GOTOOLCHAIN") == "local" {
		fmt.Println("child", child())
	}
	<-make(chan int)
}
`;
  const folder = folderWith({ "main.go": program("") });
  const answer = () => {
    const { stdout } = go2pins(folder, ["check", "--confirm", "--format", "json", "main.go"], { SOME_TOKEN: "x" });
    return JSON.parse(stdout).results[0].confirmation;
  };
  const { outcome, output } = answer();
  assert.equal(outcome, "confirmed", output);
  assert.match(output, /^secret=""\nchild \d+/);
  const state = spawnSync("ps", ["-o", "stat=", "-p", /child (\d+)/.exec(output)[1]], { encoding: "utf8" }).stdout;
  assert.match(state, /^\s*(Z.*\s*)?$/);

  write(folder, { "main.go": program('\n//go2pins:stub os.Getenv\nfunc getenv(string) string { return "" }\n') });
  assert.match(answer().reason, /goes through a stub of os.Getenv/);
});
