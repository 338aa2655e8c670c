// What is not modelled is told at the user's own line, however deep in a library it lies.
import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "../bench/harness.ts";
import { folderWith } from "./cli/go2pins.ts";

const library = `package lib

import "plugin"

var extended = open() == nil

func open() error { _, err := plugin.Open("extra.so"); return err }

func Load() error      { return open() }
func IsExtended() bool { return extended }

func LoadAside() chan error {
	done := make(chan error)
	go func() { done <- open() }()
	return done
}
`;

const tests = `package app

import (
	"plugin"
	"testing"

	"example.com/lib"
)

func TestDirect(t *testing.T)      { plugin.Open("own.so") }
func TestDeep(t *testing.T)        { lib.Load() }
func TestInitialiser(t *testing.T) { lib.IsExtended() }
func TestAside(t *testing.T) {
	done := lib.LoadAside()
	<-done
}
`;

test("the message names the user's call and line", () => {
  const folder = folderWith({
    "go.mod": "module app\n\ngo 1.25\n\nrequire example.com/lib v0.0.0\n\nreplace example.com/lib => ./lib\n",
    "app_test.go": tests,
    "lib/go.mod": "module example.com/lib\n\ngo 1.25\n",
    "lib/lib.go": library,
  });
  const messages = check(folder, ["--run", ".", "."]).results.map(({ message }) =>
    message.replace(/, which is not modelled\..*stub (\S+);.*/, " [$1]"),
  );
  assert.deepEqual(messages, [
    "app_test.go:10: TestDirect reaches plugin.Open [plugin.Open]",
    "app_test.go:11: TestDeep's call of example.com/lib.Load reaches plugin.Open [example.com/lib.Load]",
    "app_test.go:12: TestInitialiser's call of example.com/lib.IsExtended reaches plugin.Open [example.com/lib.IsExtended]",
    "app_test.go:15: While TestAside is here, a library's goroutine reaches plugin.Open [plugin.Open]",
  ]);
});
