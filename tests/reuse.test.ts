// A result is reused until something that it depends on changes.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { unanswered } from "../src/backends/protocol.ts";
import { Repository } from "../src/backends/repository.ts";
import { Answers } from "../src/backends/reuse.ts";
import { folderWith, go2pins, write } from "./cli/go2pins.ts";

test("the command reuses a result until the code or the question changes", () => {
  const library = (n) => `package lib\n\nfunc N() int { return ${n} }\n`;
  const folder = folderWith({
    "go.mod": "module m\n\ngo 1.25\n",
    "lib/lib.go": library(1),
    "main.go": `package main\n\nimport "m/lib"\n\nfunc main() {\n\tif lib.N() != 1 {\n\t\tpanic("${randomUUID()}")\n\t}\n}\n`,
  });
  const check = (...flags) =>
    JSON.parse(go2pins(folder, ["check", "--format", "json", ".", ...flags]).stdout).results[0];
  const first = check();
  assert.equal(first.verdict, "verified");
  // A reused result took no time.
  assert.ok(first.seconds > 0);
  assert.deepEqual(check("--timeout", "30s", "--threads", "1"), { ...first, seconds: 0 });
  for (const flags of [["--no-reuse"], ["--stalls", "1"], ["--", "argument"]])
    assert.ok(check(...flags).seconds > 0, `${flags}`);
  write(folder, { "lib/lib.go": library(2) });
  const failed = check();
  assert.equal(failed.kind, "panic");
  assert.deepEqual(check(), { ...failed, seconds: 0 });
});

const files = { "model.go": "a", "tables.json": "{}" };
const question = {
  entry: "main",
  args: [],
  checks: ["race"],
  automata: [],
  atomTexts: [],
  fairness: true,
  reductions: true,
  stalls: 2,
  jitter: 100_000,
  seconds: 1,
  threads: 1,
  bytes: 1,
};
const response = { ...unanswered(question, ""), incomplete: null, limited: false, states: 7 };
const newTools = () => ({ cacheFolder: folderWith(), goVersion: "go1.25.0", goRoot: "/go", boilerplate: "/cache/abc" });
const answersFor = (model, backend, tools) => new Answers(model, backend, new Repository(".", ".", tools));

test("each part of the model, the tools and the question is in the key, and no limit is", async () => {
  const tools = newTools();
  const answers = answersFor(files, "builtin", tools);
  await answers.keep(question, response);
  assert.deepEqual(await answers.find({ ...question, seconds: 2, threads: 2, bytes: 2 }), response);
  const changes = {
    entry: "TestA",
    args: ["a"],
    checks: [],
    automata: [{}],
    atomTexts: ["a"],
    fairness: false,
    reductions: false,
    stalls: 3,
    jitter: 0,
  };
  for (const [key, value] of Object.entries(changes))
    assert.equal(await answers.find({ ...question, [key]: value }), undefined, key);
  for (const other of [
    answersFor({ ...files, "model.go": "b" }, "builtin", tools),
    answersFor({ ...files, "tables.json": "[]" }, "builtin", tools),
    answersFor(files, "ltsmin", tools),
    answersFor(files, "builtin", { ...tools, goVersion: "go1.25.1" }),
    answersFor(files, "builtin", { ...tools, boilerplate: "/cache/abd" }),
  ])
    assert.equal(await other.find(question), undefined);
});

test("an answer that ran into a limit, or whose file is damaged, is not reused", async () => {
  const tools = newTools();
  const answers = answersFor(files, "builtin", tools);
  await answers.keep(question, { ...response, limited: true });
  assert.equal(await answers.find(question), undefined);
  await answers.keep(question, response);
  const folder = path.join(tools.cacheFolder, "results");
  const file = path.join(folder, readdirSync(folder)[0]);
  const text = readFileSync(file, "utf8");
  for (const damaged of [text.replace('"states":7', '"states":8'), text.slice(0, -1)]) {
    writeFileSync(file, damaged);
    assert.equal(await answers.find(question), undefined);
  }
});
