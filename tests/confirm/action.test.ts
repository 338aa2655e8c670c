// The input confirm, from a push to the comment.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Project, runAction, startGitHub } from "../action/runner.ts";
import { go2pins } from "../cli/go2pins.ts";

const twoLeaks = `package pool

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestTwoLeaks(t *testing.T) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.Contains(name, "TOKEN") || strings.HasPrefix(name, "GITHUB_") {
			fmt.Println("sees", name)
		}
	}
	first, second := make(chan int), make(chan int)
	go func() { first <- 1 }()
	go func() { second <- 2 }()
	select {
	case <-first:
	case <-second:
	}
}
`;

test("each finding is confirmed in the comment and from the artifact, by a program that sees no token", async (t) => {
  const github = await startGitHub(t);
  const event = new Project(github, { "README.md": "" }).push({ "pool/pool_test.go": twoLeaks });
  const run = await runAction(github, event, { confirm: "true" });
  assert.equal(run.code, 1, run.log);
  const { findings } = JSON.parse(readFileSync(run.outputs["json-report"], "utf8"));
  assert.deepEqual(findings.map(({ location }) => location.line).sort(), [17, 18]);
  for (const { confirmation, location } of findings) {
    assert.equal(confirmation.outcome, "confirmed", JSON.stringify(confirmation));
    assert.match(confirmation.output, new RegExp(`\\[chan send.*\\n.*\\n.*pool_test.go:${location.line}`));
    assert.doesNotMatch(confirmation.output, /sees/);
  }
  assert.match(github.comments[0].body, /confirmed on real Go[\s\S]*<details>[\s\S]*\[chan send/);

  // The second cause is in no result, and only in the findings.
  const [, { fingerprint, location }] = findings;
  const args = ["reproduce", "--format", "json", "--finding", fingerprint.slice(0, 8), run.outputs["json-report"]];
  const again = JSON.parse(go2pins(event.workspace, args).stdout).findings;
  assert.deepEqual(
    again.map((finding) => [finding.location, finding.confirmation.outcome]),
    [[location, "confirmed"]],
  );
  assert.equal(event.clone.git("status", "--porcelain", "--ignored"), "");
});
