// What docs/properties.md says of directives, warnings, bounds, fairness and atoms.
import assert from "node:assert/strict";
import { test } from "node:test";
import { check, outcomeOf } from "../../bench/harness.ts";
import { folderWith } from "../cli/go2pins.ts";

const folder = folderWith({
  "go.mod": "module m\n\ngo 1.25\n",
  "outside_test.go": `package tree_test

import "testing"

var mine, twin int
var missing *int

//go2pins:eventually mine == 1
//go2pins:eventually tree_test_twin == 2
//go2pins:eventually *missing == 1
func TestOutside(t *testing.T) { mine, twin = 1, 2 }
`,
  "tree_test.go": `package tree

import (
  "sync/atomic"
  "testing"
)

var inside, served, twin int
var never bool
var stop atomic.Bool
var events chan int

func serve() bool { served++; return true }

func walk(n int) {
  if n > 0 {
    walk(n - 1)
  }
  if text := "a"; n < 0 {
    _ = text
  }
  if text := 1; n < 0 {
    _ = text
  }
}

//go2pins:always inside <= 1
//go2pins:eventually served == 3
//go2pins:ltl [] (never -> <> served == 9)
//go2pins:ignore leak the sender is left behind on purpose
func TestDirectives(t *testing.T) {
  go func() { make(chan int) <- 1 }()
  inside++
  serve()
  inside--
}

//go2pins:ltl [] forall i in tree.walk upto 4: n@i == 4 - i
//go2pins:ltl [] forall i in tree.walk upto 3: n@i == 4 - i
//go2pins:ltl [] forall i in tree.walk upto 3: n@i > 1
func TestBounds(t *testing.T) { walk(3) }

//go2pins:eventually stop.Load()
func TestFairness(t *testing.T) {
  go stop.Store(true)
  for !stop.Load() {
  }
}

//go2pins:always !serve()
func TestSideEffect(t *testing.T) {}
`,
});

const { results } = check(folder, ["."]);
const resultsOf = (name) => results.filter(({ entry }) => entry === name);

test("directives give properties, a warning and an exception", () => {
  const [builtIn, , , vacuous] = resultsOf("TestDirectives");
  assert.deepEqual(resultsOf("TestDirectives").map(outcomeOf), ["verified", "verified", "formula", "verified"]);
  assert.match(builtIn.notes.join(), /leak is ignored here: the sender/);
  assert.match(vacuous.notes.join(), /warning: the premise never never occurs/);
});

test("a recursion past the bound is never verified", () => {
  assert.deepEqual(resultsOf("TestBounds").map(outcomeOf), ["verified", "verified", "budget", "formula"]);
});

test("weak fairness is on, and can be turned off", () => {
  assert.equal(outcomeOf(resultsOf("TestFairness")[1]), "verified");
  assert.equal(outcomeOf(check(folder, ["--no-fairness", "--run", "Fairness", "."]).results[1]), "formula");
});

test("an atom that changes a variable gives no verdict", () => {
  const [, result] = resultsOf("TestSideEffect");
  assert.equal(outcomeOf(result), "unsupported");
  assert.match(result.message, /an atom that changes a variable/);
});

test("an external test has its own variables, and only an atom's formula assumes something of it", () => {
  assert.deepEqual(resultsOf("TestOutside").map(outcomeOf), ["verified", "verified", "verified", "formula"]);
  assert.deepEqual(
    resultsOf("TestOutside").map(({ assumptions }) => assumptions.length),
    [0, 0, 0, 1],
  );
});

for (const [formula, message] of [
  ["[] twin == 0", /twin is in both tree and tree_test: write tree_twin or tree_test_twin/],
  ["[] tree_walk_m == 0", /column 4: "tree_walk_m" is not a variable of package m. Did you mean "tree_walk_n"/],
  ["[] tree_walk_text == 0", /walk has several variables named text, of different types/],
  ['[] "0 == <-events"', /column 10: .* a receive has a side effect/],
  ["[] served", /it is of type int, and an atom must be true or false/],
]) {
  test(`${formula} is refused`, () => {
    const { status, stderr } = check(folder, ["--ltl", formula, "."]);
    assert.match(stderr, message);
    assert.equal(status, 2);
  });
}
