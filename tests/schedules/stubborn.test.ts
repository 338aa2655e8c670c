// The partial-order reduction by itself, compared with the search that has no reductions.
import assert from "node:assert/strict";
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
import { commutingPrelude, generateCommuting } from "./commuting.ts";
import { generate, prelude, seeds } from "./generate.ts";

const commuting = seeds.slice(0, seeds.length / 2).map(generateCommuting);
const general = seeds.slice(0, seeds.length / 9).map(generate);
const programs = [...commuting, ...general];
const folder = mkdtempSync(path.join(tmpdir(), "go2pins-stubborn-"));
let model: BuiltModel;

const special = `
func groups(t *testing.T, count int) {
for range count {
t.Run("", func(t *testing.T) {
t.Parallel()
w := newWorld()
for id := range 2 { w.start(id, func(see func(int)) { w.m[0].Lock(); w.n[0]++; see(w.n[0]); w.m[0].Unlock() }) }
w.all.Wait()
})
}
}
func TestFewGroups(t *testing.T) { groups(t, 8) }
func TestManyGroups(t *testing.T) { groups(t, 80) }

func TestFields(*testing.T) {
var all sync.WaitGroup
var lock sync.RWMutex
var counters [20]atomic.Int32
for i := range counters { all.Go(func() { for range 3 { lock.RLock(); counters[i].Add(1); lock.RUnlock() } }) }
all.Wait()
}

func TestAdditions(t *testing.T) {
var all sync.WaitGroup
var sum atomic.Int64
for i := range 20 { all.Go(func() { for j := range 3 { sum.Add(int64(i * j)) } }) }
if all.Wait(); sum.Load() != 570 { t.Fail() }
}

func TestTickers(*testing.T) {
for i := range 12 {
var lock sync.Mutex
on := false
for range 2 { go func() { for range time.Tick(time.Second) { lock.Lock(); on = !on && i > 0; lock.Unlock() } }() }
}
}

func TestEndless(*testing.T) {
w := newWorld()
go func() { w.a[1].Store(1) }()
for w.a[0].Load() == 0 {}
}
`;

before(async () => {
  const sources = (all) => all.map(({ source }) => source).join("\n");
  writeFileSync(path.join(folder, "go.mod"), "module generated\n\ngo 1.25\n");
  writeFileSync(path.join(folder, "general_test.go"), prelude + sources(general));
  writeFileSync(path.join(folder, "commuting_test.go"), commutingPrelude + sources(commuting) + special);
  const tools = toolsOfCheckout(folder);
  const request = { folder, patterns: ["."], buildTags: [], tests: true };
  const [{ program, error }] = await exportPackages(request, tools, () => [{ package: "generated", atoms: [] }]);
  assert.equal(error, undefined);
  const reached = program.functions.find((func) => func?.name === "reached");
  reached.blocks[0].instructions.unshift({ op: "native", name: "native/sched.Assume", args: [0] });
  const entries = [...programs.map(({ name }) => name), ...special.match(/(?<=func )Test\w+/g)];
  const options = { entries, preemptLibraries: true, filePath: path.basename, tier: "interpreted" };
  model = await buildForEngine(compile(program, options), tools);
});

after(async () => {
  await model?.dispose();
  rmSync(folder, { recursive: true, force: true });
});

const defaults = {
  args: [],
  automata: [],
  atomTexts: [],
  fairness: true,
  reductions: true,
  stalls: 1,
  jitter: 100_000,
};
const search = (entry, settings) =>
  model.search({ ...defaults, threads: 1, seconds: 120, bytes: 2 ** 32, entry, ...settings }, {});
const both = (entry, checks) =>
  Promise.all([search(entry, { checks, reductions: false }), search(entry, { checks, stubbornOnly: true })]);
const outcomes = ({ assumptions }) => assumptions.filter((text) => text.startsWith("outcome"));

test("it reaches every outcome, in fewer states", async () => {
  const total = { proved: 0, plain: 0, reduced: 0 };
  for (const { name, source } of programs) {
    const [plain, reduced] = await both(name, []);
    assert.equal(plain.incomplete, null, source);
    if (reduced.incomplete) {
      assert.match(reduced.incomplete.detail, /retired/, source);
      continue;
    }
    assert.deepEqual(outcomes(reduced), outcomes(plain), source);
    total.proved++;
    total.plain += plain.states;
    total.reduced += reduced.states;
  }
  assert.ok(total.proved > 0.7 * programs.length && total.reduced < total.plain / 4, JSON.stringify(total));
});

test("it proves nothing that can fail, and nearly all that cannot", async () => {
  const total = { sound: 0, proved: 0, race: 0, other: 0 };
  for (const { name, source } of programs) {
    for (const checks of [["race"], builtInKinds.filter((kind) => kind !== "race")]) {
      const [plain, reduced] = await both(name, checks);
      if (plain.violations.length > 0) {
        total[checks.length === 1 ? "race" : "other"]++;
        assert.ok(reduced.incomplete || reduced.violations.length > 0, `${plain.violations[0].kind}\n${source}`);
      } else {
        assert.deepEqual(reduced.violations, [], source);
        total.sound++;
        total.proved += reduced.incomplete ? 0 : 1;
      }
    }
  }
  assert.ok(total.race > 0 && total.other > 0 && total.proved > 0.75 * total.sound, JSON.stringify(total));
});

test("independent groups add up, also on the fields of one object, under a read lock, in one sum and on cycles", async () => {
  const statesOf = async (entry, stalls = 1) => {
    const { violations, incomplete, states } = await search(entry, {
      checks: builtInKinds,
      stubbornOnly: true,
      stalls,
    });
    assert.deepEqual([violations, incomplete], [[], null]);
    return states;
  };
  const [few, many] = [await statesOf("TestFewGroups"), await statesOf("TestManyGroups")];
  assert.ok(many < 15 * few, `${few} and ${many} states`);
  assert.ok((await statesOf("TestFields")) < 1000);
  assert.ok((await statesOf("TestAdditions")) < 1000);
  assert.ok((await statesOf("TestTickers", 0)) < 1000);
});

test("it leaves endless runs and formulae to the search that knows of fairness", async () => {
  const automata = [{ states: 1, sets: 0, edges: [], optional: false }];
  for (const [entry, settings] of [
    ["TestEndless", {}],
    ["TestFewGroups", { automata }],
  ]) {
    const { incomplete } = await search(entry, { checks: builtInKinds, stubbornOnly: true, ...settings });
    assert.match(incomplete.detail, /retired/);
  }
  const { violations } = await search("TestEndless", { checks: builtInKinds, exhaustOnly: true });
  assert.deepEqual(
    violations.map(({ kind }) => kind),
    ["livelock"],
  );
});
