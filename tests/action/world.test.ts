// The action on runners and in repositories that differ from the plain case.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, type TestContext, test } from "node:test";
import { findProgram, hostOf } from "../../src/toolchain/host.ts";
import { type Files, newFolder, TestRepository } from "../changes/repository.ts";
import { go2pins } from "../cli/go2pins.ts";
import { Project, runAction, startGitHub } from "./runner.ts";

const stuck = "package main\n\nfunc main() { make(chan int) <- 1 }\n";
const constant = (name, value) => `package main\n\nconst ${name} = ${value}\n`;
const module = (name) => `module example.com/${name}\n\ngo 1.22\n`;
const many = (value, folder = "app"): Files =>
  Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`${folder}/c${i}.go`, constant(`${folder}${i}`, value)]));

async function start(t: TestContext, files: Files) {
  const github = await startGitHub(t);
  return { github, project: new Project(github, files) };
}

function assertOnlyOldViolation({ code, outputs, log }) {
  assert.deepEqual([code, outputs.verdict, outputs["preexisting-count"]], [0, "violated", "1"], log);
}

describe("a module that go.work does not use", () => {
  const files = {
    "go.work": "go 1.22\n\nuse .\n",
    "tools/go.mod": module("tools"),
    "tools/main.go": stuck,
  };

  test("is checked on its own, also on the base commit", async (t) => {
    const { github, project } = await start(t, files);
    assertOnlyOldViolation(await runAction(github, project.push({ "tools/x.go": constant("x", 1) })));
    // Now only the base has it outside.
    assertOnlyOldViolation(await runAction(github, project.push({ "go.work": "go 1.22\n\nuse (\n.\n./tools\n)\n" })));
  });

  test("is checked by the command line, which still finds the members by their import paths", () => {
    const repository = new TestRepository();
    repository.write({ ...files, "go.mod": module("m"), "main.go": stuck });
    const args = ["check", "--format", "json", ".", "example.com/m"];
    const { stdout, stderr } = go2pins(path.join(repository.root, "tools"), args);
    assert.notEqual(stdout, "", stderr);
    assert.deepEqual(
      JSON.parse(stdout).results.map((result) => `${result.package} ${result.kind}`),
      ["example.com/tools deadlock", "example.com/m deadlock"],
    );
  });
});

describe("a partial clone", () => {
  /** As actions/checkout leaves it with `filter` or `sparse-checkout`. */
  function partialClone(project: Project, sha: string, filter: string, sparse?: string): TestRepository {
    for (const key of ["allowFilter", "allowAnySHA1InWant"]) project.origin.git("config", `uploadpack.${key}`, "true");
    const clone = new TestRepository();
    clone.git("remote", "add", "origin", project.origin.root);
    clone.git("fetch", "-q", "--depth=1", `--filter=${filter}`, "origin", sha);
    if (sparse) clone.git("sparse-checkout", "set", "--cone", sparse);
    clone.git("switch", "-q", "--detach", sha);
    return clone;
  }
  const missingIn = (clone, ...revisions) =>
    clone.git("rev-list", "--objects", "--missing=print", ...revisions).match(/(?<=^\?)\w+/gm) ?? [];
  const fetchesIn = (trace) => readFileSync(trace, "utf8").match(/built-in: git fetch /g)?.length ?? 0;

  for (const [filter, sparse] of [["blob:none", "app"], ["tree:0"]]) {
    test(`with ${filter} and no credentials gets the base in a few fetches`, async (t) => {
      const others = { ...many(1, "other"), "other/film.bin": "large" };
      const { github, project } = await start(t, { "app/main.go": stuck, ...many(1), ...others });
      const ancient = project.origin.git("rev-parse", "main");
      project.commitTo("main", { "README.md": "" });
      const event = project.push({ ...many(2), "other/c0.go": constant("other0", 2) });
      const clone = partialClone(project, event.sha, filter, sparse);
      clone.git("remote", "set-url", "origin", `${github.url}/octo/repo`);
      const variables = { GITHUB_SERVER_URL: github.url, GIT_TRACE: path.join(newFolder(), "trace") };

      assertOnlyOldViolation(
        await runAction(github, { ...event, workspace: clone.root }, { packages: "./app" }, variables),
      );
      // Each is tried without the token first.
      assert.ok(fetchesIn(variables.GIT_TRACE) <= 14, `${fetchesIn(variables.GIT_TRACE)} fetches`);
      assert.ok(
        !clone.git("cat-file", "--batch-all-objects", "--batch-check").includes(ancient),
        "history was fetched",
      );
      const film = project.origin.git("rev-parse", "main:other/film.bin");
      assert.equal(missingIn(clone, "HEAD").includes(film), sparse !== undefined);
    });
  }

  test("gives --since the earlier texts in one fetch, and may lack an edited file", async (t) => {
    const { project } = await start(t, { ...many(1), ...many(1, "other") });
    const base = project.origin.git("rev-parse", "main");
    const sha = project.commitTo("main", { ...many("1 // one"), ...many(2, "other") });
    const clone = partialClone(project, sha, "blob:none", "app");
    clone.git("fetch", "-q", "--depth=1", "origin", base);
    const GIT_TRACE = path.join(newFolder(), "trace");
    const { status, stderr } = go2pins(clone.root, ["check", "--since", base], { GIT_TRACE });
    assert.deepEqual([status, fetchesIn(GIT_TRACE)], [0, 1], stderr);
  });
});

test("an old git reads a checkout that belongs to another user", async (t) => {
  const { github, project } = await start(t, { "app/main.go": stuck });
  const event = project.push({ "app/x.go": constant("x", 1) });
  event.clone.git("remote", "set-url", "origin", `${github.url}/octo/repo`);
  // Git 2.37 takes no safe.directory from these variables, and 2.30 takes nothing.
  const bin = newFolder();
  const git = findProgram("git", process.env.PATH, hostOf());
  writeFileSync(path.join(bin, "git"), `#!/bin/sh\nunset GIT_CONFIG_COUNT\nexec "${git}" "$@"\n`, { mode: 0o755 });
  const variables = {
    PATH: `${bin}${path.delimiter}${process.env.PATH}`,
    GIT_TEST_ASSUME_DIFFERENT_OWNER: "1",
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_NOSYSTEM: "1",
    GITHUB_SERVER_URL: github.url,
  };
  // As with the input `path` of actions/checkout, the repository lies between the workspace and the working directory.
  const inputs = { "working-directory": path.join(path.basename(event.workspace), "app") };
  assertOnlyOldViolation(
    await runAction(github, { ...event, workspace: path.dirname(event.workspace) }, inputs, variables),
  );
});

test("SARIF places a fault inside a library in the repository's own code", async (t) => {
  const { github, project } = await start(t, {});
  const event = project.push({
    "copy_test.go": `package m

import (
	"io"
	"testing"
)

func TestCopy(t *testing.T) {
	r, _ := io.Pipe()
	go io.Copy(io.Discard, r)
}
`,
  });
  const { outputs } = await runAction(github, event);
  const ofCommandLine = go2pins(event.workspace, ["check", "--format", "sarif"]).stdout;
  for (const sarif of [readFileSync(outputs["sarif-report"], "utf8"), ofCommandLine]) {
    assert.deepEqual([...new Set(sarif.match(/(?<="uri": ")[^"]*/g))], ["copy_test.go"]);
    const [{ locations, message }] = JSON.parse(sarif).runs[0].results;
    assert.equal(locations[0].physicalLocation.region.startLine, 10);
    assert.match(message.text, /outside the repository, at io\/pipe\.go:\d+/);
  }
});
