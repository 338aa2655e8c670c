// The sharing of time, with entries that only pretend to search, and a clock that they move.
import assert from "node:assert/strict";
import { test } from "node:test";
import { check, outcomeOf } from "../bench/harness.ts";
import { TimeBudget } from "../src/plan/time-budget.ts";
import { takeTurns } from "../src/turns.ts";
import { folderWith } from "./cli/go2pins.ts";

/** An entry `needs` so many seconds for its verdict. Returns the turns as "name:seconds", and who got a verdict. */
async function play(entries, settings = {}) {
  const limits = { seconds: 60, threads: 1, ...settings };
  const turns: string[] = [];
  const finished = new Map();
  let clock = 0;
  const contenders = Object.entries(entries).map(([name, { needs = Infinity, touched = false, ...outlook }]) => ({
    async search({ seconds, patience }) {
      const { least, withNews, nearProof } = patience ?? { least: Infinity };
      const allowed = Math.max(least, (outlook.showsNews && withNews) || 0, (outlook.proofSeconds && nearProof) || 0);
      const spent = Math.min(needs, allowed, seconds);
      clock += spent;
      turns.push(`${name}:${Math.round(spent)}`);
      return { isDecided: spent === needs, ...(spent === allowed && { outlook: { showsNews: false, ...outlook } }) };
    },
    reachesChange: () => touched,
    finish(response) {
      assert.ok(!finished.has(name));
      finished.set(name, response.isDecided);
    },
  }));
  const budget = new TimeBudget(limits);
  budget.expect(contenders.length);
  await takeTurns(contenders, { limits, backend: "builtin" }, budget, () => clock);
  assert.equal(finished.size, contenders.length);
  return { turns, clock, decided: [...finished].filter(([, isDecided]) => isDecided).map(([name]) => name) };
}

const many = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`e${i}`, entry]));

test("all have a short turn, then those with prospects have another", async () => {
  const { turns, decided } = await play({
    dull: {},
    novel: { showsNews: true },
    provable: { proofSeconds: 30, needs: 40 },
    touched: { touched: true },
    quick: { needs: 0.2 },
  });
  assert.deepEqual(turns.slice(0, 5), ["dull:1", "novel:1", "provable:1", "touched:1", "quick:0"]);
  assert.deepEqual(turns.slice(5), ["touched:17", "provable:40", "novel:4"]);
  assert.deepEqual(decided, ["quick", "provable"]);
});

test("a package's second turns together take at most three minutes", async () => {
  assert.equal((await play(many(40, {}))).clock, 40);
  assert.equal((await play(many(40, { showsNews: true }))).clock, 40 + 30);
  const { clock } = await play(many(40, { showsNews: true, touched: true, proofSeconds: 50 }));
  assert.ok(clock > 40 + 170 && clock <= 40 + 180, `${clock}`);
});

test("a timeout that the user has set is what each entry gets", async () => {
  assert.deepEqual((await play(many(2, {}), { isPatient: true })).turns, ["e0:60", "e1:60"]);
  const { turns } = await play(many(2, {}), { isPatient: true, totalSeconds: 1000 });
  assert.deepEqual(turns, ["e0:1", "e1:1", "e0:60", "e1:60"]);
});

test("the engine stops entries without prospects, and says how to search on", () => {
  const tests = ["A", "B", "C", "D"].map((name) => `func Test${name}(t *testing.T) { crowd() }`);
  const folder = folderWith({
    "crowd_test.go": `package crowd

import (
	"sync"
	"testing"
)

func crowd() {
	var mu sync.Mutex
	var wg sync.WaitGroup
	history := 0
	for id := range 12 {
		wg.Go(func() {
			for range 20 {
				mu.Lock()
				history = history*13 + id
				mu.Unlock()
			}
		})
	}
	wg.Wait()
}

${tests.join("\n")}
`,
  });
  const { results } = check(folder, ["crowd_test.go"]);
  assert.deepEqual(results.map(outcomeOf), ["budget", "budget", "budget", "budget"]);
  for (const { message } of results) assert.match(message, /its share of the time was up \(set a timeout/);
});
