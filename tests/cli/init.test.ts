import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { parse } from "yaml";
import { loadConfig } from "../../src/config/load.ts";
import { commitAll, folderWith, go2pins } from "./go2pins.ts";

const workflowFile = ".github/workflows/go2pins.yml";

test("init writes a workflow and a configuration at the top of the repository", async () => {
  const top = folderWith({ "service/go.mod": "module m\n" });
  commitAll(top, "trunk");
  const { status, stdout } = go2pins(path.join(top, "service"), ["init"]);
  assert.equal(status, 0);
  assert.match(stdout, /^Wrote \.\.\/\.github\/workflows\/go2pins.yml\nWrote \.\.\/\.github\/go2pins.json\n/);
  const workflow = parse(readFileSync(path.join(top, workflowFile), "utf8"));
  assert.deepEqual(workflow.on, { pull_request: null, merge_group: null, push: { branches: ["trunk"] } });
  assert.equal(workflow.jobs.go2pins.steps.at(-1).uses, "org/go2pins-action@v1");
  assert.deepEqual(await loadConfig({ folder: top }), { formulae: [], file: path.join(top, ".github/go2pins.json") });
});

test("init overwrites nothing, and does not hide a config.json that is in use", () => {
  const top = folderWith({
    "go.mod": "module m\n",
    "config.json": '{"formulae": ["<> done"]}',
    [workflowFile]: "mine",
  });
  const { status, stdout } = go2pins(top, ["init"]);
  assert.equal(status, 0);
  assert.match(stdout, /^Kept .*go2pins.yml.*\nKept config.json/);
  assert.equal(readFileSync(path.join(top, workflowFile), "utf8"), "mine");
  assert.equal(existsSync(path.join(top, ".github/go2pins.json")), false);
});

test("init says which file it cannot write", () => {
  const { status, stderr } = go2pins(folderWith({ ".github/workflows": "a file" }), ["init"]);
  assert.equal(status, 2);
  assert.match(stderr, /go2pins.yml: it cannot be written/);
});
