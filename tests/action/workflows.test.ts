// The workflows that the project runs, documents and writes, and the page that describes action.yml.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { parse } from "yaml";
import { workflowTemplate } from "../../src/cli/templates.ts";
import { type Files, TestRepository } from "../changes/repository.ts";
import { manifest } from "./runner.ts";

const read = (file: string) => readFileSync(file, "utf8");

/** Steps that stand alone in a page get a job around them. */
function asWorkflow(yaml: string): string[] {
  if (/^jobs:/m.test(yaml)) return [yaml];
  if (!/^\s*- (uses|run|name):/.test(yaml)) return [];
  return [`on: push\njobs:\n  job:\n    runs-on: ubuntu-latest\n    steps:\n${yaml.replace(/^(?=.)/gm, "      ")}`];
}

/** The action is made a local one, so that actionlint checks the names of its inputs and outputs too. */
function actionlint(workflows: Record<string, string>) {
  const files: Files = { "action.yml": read("action.yml"), [manifest.runs.main]: "" };
  for (const [name, text] of Object.entries(workflows)) {
    files[`.github/workflows/${name.replaceAll("/", "-")}.yml`] = text.replaceAll("org/go2pins-action@v1", "./");
  }
  const repository = new TestRepository();
  repository.write(files);
  const run = spawnSync("go", ["run", "github.com/rhysd/actionlint/cmd/actionlint@v1.7.12", "-oneline"], {
    cwd: repository.root,
    encoding: "utf8",
  });
  return { findings: run.stdout.split("\n").filter(Boolean), errors: run.error ?? run.stderr };
}

test("actionlint passes on all workflows, and objects to a misspelt input", () => {
  const workflows = { init: workflowTemplate("main") };
  for (const name of readdirSync(".github/workflows")) workflows[name] = read(`.github/workflows/${name}`);
  const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter(
    (page) => page.endsWith(".md") && existsSync(page),
  );
  for (const page of pages) {
    const found = [...read(page).matchAll(/^```ya?ml\n([\s\S]*?)^```/gm)].flatMap(([, yaml]) => asWorkflow(yaml));
    for (const [index, workflow] of found.entries()) workflows[`${page}-${index + 1}`] = workflow;
  }
  assert.ok("docs/action.md-3" in workflows);
  const misspelt = workflowTemplate("main").replace("fail-on", "failon");
  const { findings, errors } = actionlint({ ...workflows, misspelt });
  assert.equal(findings.length, 1, `${findings.join("\n")}\n${errors}`);
  assert.match(findings[0], /misspelt\.yml.*"failon" is not defined/);
});

test("each documented workflow has the triggers and permissions that its steps need", () => {
  const pages = ["README.md", "docs/getting-started.md", "docs/action.md"].map(read).join("");
  const texts = [
    workflowTemplate("main"),
    ...[...pages.matchAll(/^```yaml\n([\s\S]*?)^```/gm)].map(([, yaml]) => yaml),
  ];
  const needs = { "actions/checkout": ["contents"], "upload-sarif": ["actions", "contents", "security-events"] };
  assert.ok(texts.some((text) => text.includes("upload-sarif")));
  for (const text of texts) {
    const { on, permissions, jobs = {} } = parse(text);
    // A merge queue waits for merge_group, and only a push fills the cache that pull requests read.
    if (on && "pull_request" in on) assert.ok("merge_group" in on && "push" in on, text);
    for (const job of Object.values(jobs)) {
      const granted = job.permissions ?? permissions;
      for (const [step, scopes] of Object.entries(needs)) {
        if (!job.steps.some(({ uses }) => uses?.includes(step))) continue;
        for (const scope of scopes) assert.ok(scope in granted, `${step} needs ${scope}:\n${text}`);
      }
    }
  }
});

test("the manual, action.yml and the code name the same inputs and outputs", () => {
  const [, inputs, outputs] = read("docs/action.md").split(/^## /m);
  const named = (section: string) => [...section.matchAll(/^\| `([\w-]+)`/gm)].map(([, name]) => name);
  assert.deepEqual(named(inputs), Object.keys(manifest.inputs));
  assert.deepEqual(named(outputs), Object.keys(manifest.outputs));
  const used = [
    ...(read("src/action/inputs.ts") + read("src/config/options.ts")).matchAll(/\b(?:read|getInput)\(\s*"([\w-]+)"/g),
  ].map(([, name]) => name);
  assert.deepEqual(used.sort(), Object.keys(manifest.inputs).sort());
});
