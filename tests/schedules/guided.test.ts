// Bugs that need one exact order in a long and busy run, far beyond any exhaustive search.
import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "../../bench/harness.ts";
import { folderWith } from "../cli/go2pins.ts";

const folder = folderWith({
  "busy_test.go": `package busy

import (
	"sync"
	"testing"
)

type store struct {
	a, b, log sync.Mutex
	entries, balance int
}

func (s *store) work(rounds int) {
	for range rounds {
		s.log.Lock()
		s.entries++
		s.log.Unlock()
	}
}

// among runs each function in the middle of other work, and so far apart that they hardly ever overlap.
func (s *store) among(functions ...func()) {
	var wg sync.WaitGroup
	for i := range 6 {
		wg.Go(func() { s.work(200 + i) })
	}
	for i, f := range functions {
		wg.Go(func() {
			s.work(100 + 300*i)
			f()
			s.work(100)
		})
	}
	wg.Wait()
}

func nested(outer, inner *sync.Mutex) func() {
	return func() {
		outer.Lock()
		inner.Lock()
		inner.Unlock()
		outer.Unlock()
	}
}

func TestBothOrders(t *testing.T) {
	s := new(store)
	s.among(nested(&s.a, &s.b), nested(&s.b, &s.a))
}

func (s *store) deposit() {
	s.a.Lock()
	old := s.balance
	s.a.Unlock()
	s.a.Lock()
	s.balance = old + 1
	s.a.Unlock()
}

func TestSplitSection(t *testing.T) {
	s := new(store)
	if s.among(s.deposit, s.deposit); s.balance != 2 {
		t.Error("a deposit was lost")
	}
}

func TestBehindALeak(t *testing.T) {
	go func() { select {} }()
	TestSplitSection(t)
}

func TestAfterSetUp(t *testing.T) {
	sum := uint64(1)
	for i := range uint64(20_000_000) {
		sum = sum*31 + i
	}
	s := &store{entries: int(sum % 2)}
	s.among(nested(&s.a, &s.b), nested(&s.b, &s.a))
}
`,
});

const search = (...flags) => check(folder, ["--timeout", "2m", ...flags, "busy_test.go"]).results;
const results = search("--threads", "1");
const kindsOf = (entry) => results.filter((result) => result.entry === entry).map(({ kind }) => kind);

test("a run is aimed at two locks that are taken in both orders", () => {
  assert.deepEqual(kindsOf("TestBothOrders"), ["deadlock"]);
});

test("a run is aimed at the gap in a critical section", () => {
  assert.deepEqual(kindsOf("TestSplitSection"), ["test-failure"]);
});

test("a leak that every run has does not end the hunt", () => {
  assert.deepEqual(kindsOf("TestBehindALeak").sort(), ["leak", "test-failure"]);
});

test("a counterexample from a checkpoint after the set-up replays from the start", () => {
  assert.deepEqual(kindsOf("TestAfterSetUp"), ["deadlock"]);
});

test("the counterexample depends neither on the threads nor on the turns", () => {
  const entries = "^Test(BothOrders|SplitSection)$";
  const traces = (all) => all.filter(({ entry }) => new RegExp(entries).test(entry)).map(({ trace }) => trace);
  assert.deepEqual(traces(search("--threads", "3", "--total-timeout", "1h", "--run", entries)), traces(results));
});
