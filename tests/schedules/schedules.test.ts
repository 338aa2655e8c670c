// Seeded property tests of the search, on generated programs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { toolsOfCheckout } from "../../bench/auditing.ts";
import { buildForEngine } from "../../src/backends/builtin.ts";
import type { BuiltModel } from "../../src/backends/protocol.ts";
import { exportPackages } from "../../src/compile/frontend/exporter.ts";
import { compile } from "../../src/compile/index.ts";
import { builtInKinds } from "../../src/results.ts";
import { generate, prelude, realRunner, seeds } from "./generate.ts";

const programs = seeds.map(generate);
const folder = mkdtempSync(path.join(tmpdir(), "go2pins-schedules-"));
const go = (args) => execFileSync("go", args, { cwd: folder, encoding: "utf8" });
let model: BuiltModel;

before(async () => {
  writeFileSync(path.join(folder, "go.mod"), "module generated\n\ngo 1.25\n");
  writeFileSync(path.join(folder, "all_test.go"), prelude + programs.map(({ source }) => source).join("\n"));
  const tools = toolsOfCheckout(folder);
  const request = { folder, patterns: ["."], buildTags: [], tests: true };
  const [{ program, error }] = await exportPackages(request, tools, () => [{ package: "generated", atoms: [] }]);
  assert.equal(error, undefined);
  const reached = program.functions.find((func) => func?.name === "reached");
  reached.blocks[0].instructions.unshift({ op: "native", name: "native/sched.Assume", args: [0] });
  const entries = programs.map(({ name }) => name);
  const files = compile(program, {
    entries,
    preemptLibraries: true,
    filePath: path.basename,
    sanityChecks: true,
    tier: "mixed",
  });
  model = await buildForEngine(files, tools);
});

after(async () => {
  await model?.dispose();
  rmSync(folder, { recursive: true, force: true });
});

const defaults = {
  args: [],
  checks: [],
  automata: [],
  atomTexts: [],
  fairness: true,
  reductions: true,
  stalls: 1,
  jitter: 100_000,
  threads: 1,
  seconds: 600,
  bytes: 2 ** 32,
};
const search = (entry, settings) => model.search({ ...defaults, entry, ...settings }, {});

async function outcomesOf(entry, settings) {
  const { assumptions, incomplete } = await search(entry, settings);
  assert.equal(incomplete, null, entry);
  return assumptions.filter((text) => text.startsWith("outcome"));
}

test("the model reaches every outcome that real Go produces", async () => {
  const real = programs.filter(({ onlyForTheModel }) => !onlyForTheModel).map(({ name }) => Number(name.slice(4)));
  writeFileSync(path.join(folder, "real_test.go"), realRunner(real));
  const seen = go(["test", "-vet=off", "-v", "-run", "^TestReal$", "."]).match(/^Test\d+:.*/gm);
  assert.ok(seen.length > real.length, "real Go shows several outcomes of a program");
  for (const seed of real) {
    const reached = (await outcomesOf(`Test${seed}`, { exhaustOnly: true })).map((outcome) => `Test${seed}:${outcome}`);
    const missed = seen.filter((line) => line.startsWith(`Test${seed}:`) && !reached.includes(line));
    assert.deepEqual(missed, [], generate(seed).source);
  }
});

test("reductions and threads change no outcome", async () => {
  for (const { name, source } of programs) {
    const [plain, reduced] = await Promise.all([
      outcomesOf(name, { reductions: false }),
      outcomesOf(name, { exhaustOnly: true, threads: 3 }),
    ]);
    assert.deepEqual(reduced, plain, source);
  }
});

// The sampled runs have vector clocks and the exhaustive search has none, so each is the other's oracle for races.
test("the reduced search alone finds each kind that sampling and the unreduced search do", async () => {
  const tally = {};
  for (const { name, source } of programs) {
    for (const kind of ["race", "deadlock"]) {
      const found = async (settings) => {
        const { violations, incomplete } = await search(name, { checks: [kind], ...settings });
        assert.ok(violations.length > 0 || !incomplete, `${incomplete?.detail}\n${source}`);
        return violations.length > 0;
      };
      const [plain, reduced] = await Promise.all([found({ reductions: false }), found({ exhaustOnly: true })]);
      assert.equal(reduced, plain, `${kind}\n${source}`);
      tally[`${kind} ${plain}`] = true;
    }
  }
  assert.deepEqual(Object.keys(tally).sort(), ["deadlock false", "deadlock true", "race false", "race true"]);
});

test("a counterexample is the same on every run and any number of threads", async () => {
  let compared = 0;
  for (const { name } of programs.slice(0, 30)) {
    const on = async (threads) => (await search(name, { checks: builtInKinds, threads })).violations;
    const [one, four] = await Promise.all([on(1), on(4)]);
    assert.deepEqual(four, one);
    compared += one.length;
  }
  assert.ok(compared > 0);
});
