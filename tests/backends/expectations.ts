// What any program on the other side of the PINS interface must make of tests/cases/backends/kinds.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { outcomeOf } from "../../bench/harness.ts";
import type { Result } from "../../src/results.ts";
import { go2pins, project } from "../cli/go2pins.ts";

export const kinds = path.join(project, "tests/cases/backends/kinds");
const source = readFileSync(path.join(kinds, "kinds_test.go"), "utf8");
const wants = new Map([...source.matchAll(/^\/\/ want: (.+)\nfunc (\w+)/gm)].map(([, want, entry]) => [entry, want]));

export function check(folder: string, args: string[], env: NodeJS.ProcessEnv = {}): Result[] {
  const { stdout, stderr } = go2pins(folder, ["check", "--format", "json", "--no-reuse", ...args], env);
  assert.ok(stdout.startsWith("{"), stderr);
  return JSON.parse(stdout).results;
}

export const checkKinds = (args: string[], env: NodeJS.ProcessEnv = {}) =>
  check(kinds, ["--config", "config.json", "--run", "^Test", ...args, "."], env);

let builtIn: Result[] | undefined;

/** A counterexample may take another way than the built-in engine's, but it is of the same kind. */
function essence(result: Result) {
  const { entry, property, assumptions, notes } = result;
  const outcome = outcomeOf(result);
  if (result.verdict !== "violated") return { entry, property, outcome, assumptions, notes, states: result.states };
  const endless = result.loopStart !== null;
  return { entry, property, outcome, notes, endless, hasSteps: result.trace.length > 0, file: result.location?.file };
}

export function assertAsBuiltIn(results: Result[]): void {
  builtIn ??= checkKinds([]);
  const entries = new Set(results.map(({ entry }) => entry));
  assert.ok(entries.size > 0);
  for (const entry of entries) {
    const own = results.filter((result) => result.entry === entry && result.property === "built-in");
    assert.equal(own.map(outcomeOf).join(", "), wants.get(entry), `${entry}: ${own[0]?.message}`);
  }
  for (const { property, verdict, message } of results.filter(({ property }) => property !== "built-in")) {
    assert.equal(verdict, property.startsWith("holds") ? "verified" : "violated", `${property}: ${message}`);
  }
  assert.deepEqual(results.map(essence), builtIn.filter(({ entry }) => entries.has(entry)).map(essence));
}

/** Tests of about 60,000 states, without and with cycles, and one with no end of states. */
export const large = `package large

import (
	"sync"
	"sync/atomic"
	"testing"
)

func count() {
	var wg sync.WaitGroup
	var counters [2]atomic.Int32
	for i := range counters {
		wg.Go(func() {
			for range 250 {
				counters[i].Add(1)
			}
		})
	}
	wg.Wait()
}

func TestFinite(t *testing.T) { count() }

func TestEndless(t *testing.T) {
	count()
	var flag atomic.Bool
	set := func(value bool) {
		for {
			flag.Store(value)
		}
	}
	go set(true)
	set(false)
}

var counters [3]atomic.Int64

func TestUnbounded(t *testing.T) {
	for i := range counters {
		go func() {
			for {
				counters[i].Add(1)
			}
		}()
	}
}
`;
