// Seeded property tests of the search, on generated programs.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { buildWithOutcomes, outcomesIn } from "../../bench/outcomes.ts";
import type { BuiltModel } from "../../src/backends/protocol.ts";
import { builtInKinds } from "../../src/results.ts";
import { generate, prelude, seeds } from "./generate.ts";

const programs = seeds.map(generate);
const folder = mkdtempSync(path.join(tmpdir(), "go2pins-schedules-"));
let model: BuiltModel;

before(async () => {
  writeFileSync(path.join(folder, "go.mod"), "module generated\n\ngo 1.25\n");
  writeFileSync(path.join(folder, "all_test.go"), prelude + programs.map(({ source }) => source).join("\n"));
  const entries = programs.map(({ name }) => name);
  model = await buildWithOutcomes(folder, entries, "mixed");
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
  return outcomesIn({ assumptions });
}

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
