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

test("a run gets no secret, and leaves no process and no file", () => {
  const setUp = `package lockorder

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"testing"
)

func TestMain(m *testing.M) {
	near, _ := os.ReadFile("testdata/near.txt")
	far, _ := os.ReadFile("../far.txt")
	fmt.Printf("secret=%q read=%s,%s\\n", os.Getenv("SOME_TOKEN"), near, far)
	for _, leavesGroup := range []bool{false, true} {
		command := exec.Command("sleep", "100")
		command.SysProcAttr = &syscall.SysProcAttr{Setsid: leavesGroup}
		command.Start()
		fmt.Println("child", command.Process.Pid)
	}
	locked, _ := os.MkdirTemp("", "")
	for _, name := range []string{"new.txt", "testdata/near.txt", locked + "/inside"} {
		os.WriteFile(name, []byte("written"), 0o600)
	}
	os.Chmod(locked, 0o500)
	m.Run()
}
`;
  const inner = { ...module, "main_test.go": setUp, "testdata/near.txt": "near", "report.json": saved };
  const top = folderWith({ "far.txt": "far", ".git/HEAD": "" });
  const [folder, temporary] = [path.join(top, "bank"), folderWith()];
  write(folder, inner);
  const before = readdirSync(top, { recursive: true });
  const { status, stdout } = go2pins(folder, ["reproduce", "report.json"], { SOME_TOKEN: "x", TMPDIR: temporary });
  assert.equal(status, 1, stdout);
  assert.match(stdout, /secret="" read=near,far\n/);
  const children = [...stdout.matchAll(/child (\d+)/g)].map(([, pid]) => pid);
  assert.equal(children.length, 2);
  const states = spawnSync("ps", ["-o", "stat=", "-p", children.join(",")], { encoding: "utf8" }).stdout;
  assert.match(states, /^\s*(Z.*\s*)*$/);
  assert.deepEqual([readdirSync(top, { recursive: true }), readdirSync(temporary)], [before, []]);
  assert.equal(readFileSync(path.join(folder, "testdata/near.txt"), "utf8"), "near");
});

test("a lone file is confirmed; a run through a stub is not tried", () => {
  const program = `package main\n\nimport "os"\n\nfunc main() {\n\tos.Getenv("X")\n\t<-make(chan int)\n}\n`;
  const answer = (text: string) => {
    const { stdout } = go2pins(folderWith({ "main.go": text }), ["check", "--confirm", "--format", "json", "main.go"]);
    return JSON.parse(stdout).results[0].confirmation;
  };
  assert.match(answer(program).output, /^goroutine 1 \[chan receive.*\n.*\n.*main.go:7/);
  const stub = '\n//go2pins:stub os.Getenv\nfunc getenv(string) string { return "" }\n';
  assert.match(answer(program + stub).reason, /goes through a stub of os.Getenv/);
});
