// What the action chooses to check. An impossible go-version ends each run at the toolchain, before anything is built.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import path from "node:path";
import { describe, type TestContext, test } from "node:test";
import { newFolder } from "../changes/repository.ts";
import { type StandIn, workflowBot } from "./github.ts";
import { type Event, Project, runAction, startGitHub } from "./runner.ts";

const code = (name: string, value = 1) => `package ${name}\n\nconst X = ${value}\n`;
const files = { "a/a.go": code("a"), "b/b.go": code("b"), "c/go.mod": "module c\n", "c/c.go": code("c") };
const everything = [".: ./a ./b", "c: ."];

async function start(t: TestContext) {
  const github = await startGitHub(t);
  return { github, project: new Project(github, files) };
}

async function select(github: StandIn, event: Event, inputs = {}, variables = {}) {
  const run = await runAction(github, event, { "go-version": "none", comment: "never", ...inputs }, variables);
  const warnings = run.commands.filter(({ name }) => name === "warning").map(({ message }) => message);
  return { ...run, warnings, selected: [...run.log.matchAll(/^In (.*)$/gm)].map(([, line]) => line) };
}

describe("selection", { concurrency: 2 }, () => {
  test("a pull request with nothing to check passes without Go, and adds no comment", async (t) => {
    const { github, project } = await start(t);
    project.commitTo("main", { "b/b.go": code("b", 2) });
    const event = project.push({ "README.md": "Hello", "a/a.go": `// Package a.\n${code("a")}` });
    const run = await runAction(github, event, { "go-version": "none" });
    assert.deepEqual([run.code, run.outputs.verdict, run.commands, github.comments], [0, "skipped", [], []]);
    assert.match(run.summary, /nothing to check/);
    assert.equal(event.clone.git("status", "--porcelain"), "");

    const earlier = github.addComment(workflowBot, "<!-- go2pins name=go2pins run=1 -->\nDeadlock");
    await runAction(github, event);
    assert.match(earlier.body, /nothing to check/);
  });

  test("the base is fetched with the token when the checkout has no credentials", async (t) => {
    const { github, project } = await start(t);
    const event = project.push({ "a/a.go": code("a", 2) });
    event.clone.git("remote", "set-url", "origin", `${github.url}/octo/repo`);
    const run = await select(github, event, {}, { GITHUB_SERVER_URL: github.url });
    assert.deepEqual([run.selected, run.warnings], [[".: ./a"], []]);
  });

  test("a checkout of the head is compared with the commit where it left the base", async (t) => {
    const { github, project } = await start(t);
    github.pull.mergeBase = project.origin.git("rev-parse", "main");
    project.commitTo("main", { "b/b.go": code("b", 2) });
    const { head, payload } = project.push({ "a/a.go": code("a", 2) });
    assert.deepEqual((await select(github, project.event("pull_request", head, payload))).selected, [".: ./a"]);
  });

  test("without git, GitHub's list serves as long as it is complete", async (t) => {
    const { github, project } = await start(t);
    const event = project.push({ "c/c.go": code("c", 2) });
    rmSync(path.join(event.workspace, ".git"), { recursive: true });
    const pages = (count: number) => Array.from({ length: count }, (_, index) => `docs/${index}.md`);
    github.pull.files = [...pages(250), "c/c.go"];
    const listed = await select(github, event);
    assert.deepEqual(listed.selected, ["c: ."]);
    assert.match(listed.warnings[0], /every violation counts as new/);
    github.pull.files = [...pages(3000), "c/c.go"];
    assert.deepEqual((await select(github, event)).selected, everything);
  });

  test("a merge group and a push to the default branch are compared with the commit before", async (t) => {
    const { github, project } = await start(t);
    const before = project.origin.git("rev-parse", "main");
    project.commitTo("main", { "b/b.go": code("b", 2) });
    const sha = project.commitTo("main", { "README.md": "" });
    const group = project.event("merge_group", sha, { merge_group: { base_sha: before } });
    assert.deepEqual((await select(github, group)).selected, [".: ./b"]);
    const push = project.event("push", sha, { before });
    assert.deepEqual((await select(github, push)).selected, [".: ./b"]);
    assert.deepEqual((await select(github, push, {}, { GITHUB_REF: "refs/heads/topic" })).selected, everything);
  });

  const unbounded: [string, object][] = [
    ["schedule", {}],
    ["workflow_dispatch", {}],
    ["push", { before: "0".repeat(40) }],
    ["push", { before: "d".repeat(40), forced: true }],
  ];
  for (const [name, payload] of unbounded) {
    test(`everything is checked on ${name} ${JSON.stringify(payload)}`, async (t) => {
      const { github, project } = await start(t);
      const event = project.event(name, project.origin.git("rev-parse", "main"), payload);
      assert.deepEqual((await select(github, event)).selected, everything);
    });
  }

  test("a change of the workflow, or of a named configuration, affects everything in scope", async (t) => {
    const { github, project } = await start(t);
    const configured = project.push({ "rules.json": "{}" });
    assert.deepEqual((await select(github, configured, { config: "rules.json", packages: "./...\n!./b" })).selected, [
      ".: ./a",
      "c: .",
    ]);
    assert.deepEqual(
      (await select(github, configured, { "only-changed": "false", "working-directory": "c" })).selected,
      ["c: ."],
    );
    assert.deepEqual(
      (await select(github, project.push({ ".github/workflows/go2pins.yml": "" }))).selected,
      everything,
    );
  });

  test("a broken configuration fails the job, and replaces a green comment", async (t) => {
    const { github, project } = await start(t);
    const earlier = github.addComment(workflowBot, "<!-- go2pins name=go2pins run=1 -->\n✅");
    const run = await runAction(github, project.push({ ".github/go2pins.json": '{"formulas": []}' }));
    assert.deepEqual([run.code, run.outputs.verdict], [1, "error"]);
    assert.match(earlier.body, /❌[\s\S]*go2pins\.json:1:2: .*Did you mean "formulae"/);
  });

  test("shards pass their findings on as artifacts, to a report job and to workflow_run", async (t) => {
    const { github, project } = await start(t);
    const event = project.push({ ".github/go2pins.json": "[]" });
    for (const shard of ["1/2", "2/2"]) await runAction(github, event, { shard, "upload-artifact": "true" });
    assert.deepEqual(github.comments, []);
    const joined = await runAction(
      github,
      { ...event, workspace: newFolder() },
      { mode: "report", "upload-artifact": "true" },
    );
    assert.equal(joined.code, 1);
    assert.deepEqual(
      github.artifacts.map(({ name }) => name),
      ["go2pins-1-of-2", "go2pins-2-of-2", "go2pins"],
    );
    assert.match(github.comments.pop().body, /expected an object/);

    const workflow_run = {
      id: 5,
      event: "pull_request",
      head_sha: event.head,
      head_branch: "topic",
      head_repository: { id: 1 },
    };
    await runAction(
      github,
      { ...event, name: "workflow_run", payload: { workflow_run }, workspace: newFolder() },
      { mode: "report" },
    );
    assert.match(github.comments[0].body, /expected an object/);
  });

  const mistakes: [Record<string, string>, Partial<Event>, RegExp][] = [
    [{ shard: "0/4" }, {}, /Input shard: "0\/4" is not a part of a whole/],
    [{ "fail-on": "dedlock" }, {}, /Input fail-on: .*Did you mean "deadlock"/],
    [{ name: "a --> b" }, {}, /Input name:/],
    [{ "working-directory": "nowhere" }, {}, /there is no folder nowhere/],
    [{ packages: "./d" }, {}, /\.\/d matches no package/],
    [{}, { workspace: newFolder() }, /Run actions\/checkout/],
    [{}, { name: "pull_request_target" }, /Check on pull_request/],
    [{ confirm: "true" }, { name: "pull_request_target" }, /Input confirm runs the checked code, and is refused/],
    [
      { confirm: "true" },
      { name: "workflow_run", payload: { workflow_run: { id: 5, head_sha: "a".repeat(40) } } },
      /Input confirm .* refused on workflow_run/,
    ],
  ];
  for (const [inputs, change, message] of mistakes) {
    test(`a mistake is named: ${message.source}`, async (t) => {
      const { github, project } = await start(t);
      const run = await select(github, { ...project.push({ "README.md": "" }), ...change }, inputs);
      assert.deepEqual([run.code, run.outputs.verdict], [1, "error"]);
      assert.match(run.commands[0].message, message);
    });
  }
});
