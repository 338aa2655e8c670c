// Repositories as they are: workspaces, vendoring, build tags, broken packages and stubs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { folderWith, go2pins, write } from "./go2pins.ts";

function checked(folder, ...args) {
  const { status, stdout, stderr } = go2pins(folder, ["check", "--format", "json", ...args], { GOFLAGS: "" });
  assert.notEqual(stdout, "", stderr);
  const { results, failures = [] } = JSON.parse(stdout);
  const outcomes = results.map((result) => `${result.entry} ${result.kind ?? result.reason ?? result.verdict}`);
  return { status, results, failures, outcomes: outcomes.sort() };
}

const queue = (size) => `package queue\n\nfunc New() chan int { return make(chan int, ${size}) }\n`;
const application = {
  "app/app_test.go": `package app

import (
	"testing"

	"example.com/queue"
)

func TestSend(t *testing.T) { go func() { queue.New() <- 1 }() }
`,
  "queue/go.mod": "module example.com/queue\n\ngo 1.25\n",
};

test("a workspace's other module is read, under the build tags", () => {
  const folder = folderWith({
    ...application,
    "go.work": "go 1.25\n\nuse (\n\t./app\n\t./queue\n)\n",
    "app/go.mod": "module example.com/app\n\ngo 1.25\n",
    "queue/buffered.go": `//go:build !strict\n\n${queue(1)}`,
    "queue/strict.go": `//go:build strict\n\n${queue(0)}`,
  });
  assert.deepEqual(checked(folder).outcomes, ["TestSend verified"]);
  assert.deepEqual(checked(path.join(folder, "app"), "--tags", "strict").outcomes, ["TestSend leak"]);
});

test("a replacement is followed, and vendor/ wins over it", () => {
  const top = folderWith({
    ...application,
    "app/go.mod":
      "module example.com/app\n\ngo 1.25\n\nrequire example.com/queue v1.0.0\n\nreplace example.com/queue => ../queue\n",
    "queue/queue.go": queue(0),
  });
  const folder = path.join(top, "app");
  assert.deepEqual(checked(folder).outcomes, ["TestSend leak"]);
  execFileSync("go", ["mod", "vendor"], { cwd: folder });
  write(folder, { "vendor/example.com/queue/queue.go": queue(1) });
  assert.deepEqual(checked(folder).outcomes, ["TestSend verified"]);
});

const withStub = (stub) => `package p

import (
	"io"
	"os"
	"testing"
)

var _ io.Reader = os.Stdin

${stub}

func TestIt(t *testing.T) { go func() {}() }
`;

test("a broken package or stub is named with its place, and stops no other", () => {
  const broken = {
    syntax: ["func {", /p_test\.go:11/],
    types: ['var _ int = ""', /p_test\.go:11/],
    name: [
      "//go2pins:stub os.ReadFil\nfunc read() {}",
      /p_test\.go:12:6: the stub read names os\.ReadFil, but package os/,
    ],
    path: ["//go2pins:stub exec.Cmd.Run\nfunc run() {}", /"exec\.Cmd\.Run", which is in no package/],
    signature: [
      "//go2pins:stub os.File.Close\nfunc end() error { return nil }",
      /must be a func\(f \*os\.File\) error/,
    ],
    abstract: ["//go2pins:stub io.Closer.Close\nfunc end(io.Closer) error { return nil }", /a method of an interface/],
    twice: [
      "//go2pins:stub os.Clearenv\nfunc a() {}\n\n//go2pins:stub os.Clearenv\nfunc b() {}",
      /stub b names .* as a does/,
    ],
  };
  const folder = folderWith({
    "go.mod": "module example.com/m\n\ngo 1.25\n",
    "missing/p_test.go": 'package p\n\nimport _ "example.com/m/absent"\n',
    "sound/p_test.go": withStub("//go2pins:stub plugin.Open\nfunc unused() {}"),
    ...Object.fromEntries(Object.entries(broken).map(([name, [text]]) => [`${name}/p_test.go`, withStub(text)])),
  });
  const { status, outcomes, failures } = checked(folder);
  assert.equal(status, 2);
  assert.deepEqual(outcomes, ["TestIt verified"]);
  for (const [name, [, message]] of Object.entries({ ...broken, missing: ["", /absent/] })) {
    assert.match(failures.find((failure) => failure.package === `example.com/m/${name}`)?.message ?? "", message);
  }
});

test("a file of stubs applies to every package, and shares the variables of one that it imports", () => {
  const folder = folderWith({
    "go.mod": "module example.com/m\n\ngo 1.25\n",
    ".github/go2pins.json": '{"stubs": [".github/stubs.go"]}',
    ".github/stubs.go": `package stubs

import "example.com/m/disk"

//go2pins:stub os.Remove
func remove(string) error {
	disk.Removed++
	return nil
}
`,
    "disk/disk.go": `package disk

import "flag"

var Removed = *flag.Int("defined-once", 1, "")
`,
    "disk/disk_test.go": `package disk

import (
	"os"
	"testing"
)

func fail(t *testing.T) {
	t.Helper()
	t.Fail()
}

func TestThroughHelper(t *testing.T) { fail(t) }

func TestRemove(t *testing.T) {
	if os.Remove("file") != nil || Removed != 2 {
		t.Error(Removed)
	}
}
`,
  });
  const { outcomes, results } = checked(folder, "--run", ".");
  assert.deepEqual(outcomes, ["TestRemove verified", "TestThroughHelper test-failure"]);
  assert.deepEqual(results[0].location, { file: "disk/disk_test.go", line: 13 });
  assert.deepEqual(results[1].assumptions, ["os.Remove was replaced by the stub remove"]);
});
