// Searches that outgrow the table many times, and the store of parts.
import assert from "node:assert/strict";
import { test } from "node:test";
import { check, outcomeOf } from "../../bench/harness.ts";
import { folderWith } from "../cli/go2pins.ts";

const folder = folderWith({
  "large_test.go": `package large

import (
	"sync"
	"sync/atomic"
	"testing"
)

var counters atomic.Int64

// Each goroutine is before one of its 25 additions or has ended, whatever the others have done. No two commute.
func TestGrid(t *testing.T) {
	var wg sync.WaitGroup
	for id := range 4 {
		wg.Go(func() {
			for range 25 {
				if counters.Add(1<<(8*id)) == 0 {
					panic(id)
				}
			}
		})
	}
	wg.Wait()
}

// The board has 101 × 101 different contents of 64 KiB, but few of them at one depth.
func TestBoard(t *testing.T) {
	board := make([]int64, 8192)
	var mu sync.Mutex
	var wg sync.WaitGroup
	for id := range 2 {
		wg.Go(func() {
			for range 100 {
				mu.Lock()
				board[id]++
				mu.Unlock()
			}
		})
	}
	wg.Wait()
	if board[0] != 100 || board[1] != 100 {
		t.Fail()
	}
}
`,
});

function search(entry, ...flags) {
  const { results } = check(folder, ["--run", entry, ...flags, "large_test.go"]);
  assert.equal(results.length, 1);
  return results[0];
}

test("a table that grows neither loses nor repeats a state", () => {
  // The test has started 0 to 4 goroutines, or has returned.
  const states = 1 + 26 + 26 ** 2 + 26 ** 3 + 26 ** 4 + 1;
  for (const threads of ["1", "3"]) {
    const result = search("TestGrid", "--threads", threads);
    assert.deepEqual([outcomeOf(result), result.states], ["verified", states]);
  }
});

test("parts that no state of the next level has are freed", () => {
  const [one, three] = ["1", "3"].map((threads) => search("TestBoard", "--threads", threads, "--memory", "256MiB"));
  assert.deepEqual([one, three].map(outcomeOf), ["verified", "verified"]);
  assert.ok(one.states > 101 ** 2);
  assert.equal(three.states, one.states);
});

test("a graph that does not fit ends the search for a proof, and the hunt for bugs has the rest of the time", () => {
  const result = search("TestGrid", "--memory", "12MiB", "--timeout", "3s");
  assert.equal(outcomeOf(result), "budget");
  assert.match(result.message, /the memory limit was reached; the search covered .* random schedule/);
});
