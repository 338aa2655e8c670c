// Running out of time or memory is a result, never a crash.
import assert from "node:assert/strict";
import { test } from "node:test";
import { check, outcomeOf } from "../bench/harness.ts";
import { folderWith } from "./cli/go2pins.ts";

const folder = folderWith({
  "limits_test.go": `package limits

import (
	"sync"
	"sync/atomic"
	"testing"
)

func down(n int) int { return down(n+1) + 1 }

func TestLoop(t *testing.T) {
	for n := uint64(1); n != 0; n++ {
	}
}

func TestRecursion(t *testing.T) { down(0) }

func TestAllocation(t *testing.T) { t.Log(len(make([]byte, 1<<40))) }

func TestGrowth(t *testing.T) {
	var all [][]byte
	for {
		all = append(all, make([]byte, 1<<20))
	}
}

func TestSchedules(t *testing.T) {
	var hash atomic.Int64
	var wg sync.WaitGroup
	for id := range 3 {
		wg.Go(func() {
			for range 40 {
				hash.Store(hash.Load()*5 + int64(id))
			}
		})
	}
	wg.Wait()
}
`,
});

test("each limit ends the search as inconclusive, and says what ran out", () => {
  const { status, results } = check(folder, [
    "--run",
    "Test",
    "--timeout",
    "4s",
    "--memory",
    "128MiB",
    "limits_test.go",
  ]);
  assert.deepEqual(results.map(outcomeOf), Array(5).fill("budget"));
  assert.equal(status, 3);
  const [loop, recursion, allocation, growth, schedules] = results.map(({ message }) => message);
  assert.match(loop, /^limits_test.go:12: .*had not ended when the time was up/);
  assert.match(recursion, /^limits_test.go:9: .*recursion too deep/);
  assert.match(allocation, /^limits_test.go:18: .*an allocation of more than 2 GiB/);
  assert.match(growth, /^limits_test.go:23: .*more memory than the limit allows/);
  assert.match(schedules, /covered every schedule with (no|up to \d+) preemptions?, the first \d+ steps/);
});
