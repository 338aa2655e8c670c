import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { generateChallenge } from "../../bench/rers/generate.ts";
import { folderWith, go2pins } from "../cli/go2pins.ts";
import { outcomes, statesOf, transpile } from "./output.ts";
import { randomPrograms } from "./random-programs.ts";

for (const concurrent of [false, true]) {
  test(`black boxes change no verdict of random ${concurrent ? "concurrent" : "sequential"} programs`, () => {
    const { source, formulae } = randomPrograms(Number(process.env.GO2PINS_SEED ?? 1), concurrent ? 8 : 16, concurrent);
    const folder = folderWith({ "p.go": source, "formulae.txt": formulae.join("\n") });
    const report = transpile(folder, "-o", "boxed", "-debug", "-formulae", "formulae.txt", "p.go");
    transpile(folder, "-o", "plain", "-no-blackbox", "-formulae", "formulae.txt", "p.go");
    const [boxed, plain] = ["boxed", "plain"].map((name) => outcomes(path.join(folder, name)));
    assert.deepEqual(boxed, plain);
    for (const outcome of ["verified", "formula"])
      assert.ok(
        boxed.filter((other) => other === outcome).length > formulae.length / 8,
        `few are ${outcome}: ${boxed}`,
      );
    assert.ok(!boxed.includes("budget") && !boxed.includes("unsupported"));
    assert.match(report, /no part of the state/);
    assert.ok(statesOf(path.join(folder, "boxed")) < statesOf(path.join(folder, "plain")));
  });
}

const heavy = `package main

import (
  "os"
  "strconv"
)

var phase int
var table [64]int

func churn(n int) (sum int) {
  for i := range n {
    table[i%64] += i
    sum += table[i*7%64]
  }
  return sum
}

func main() {
  n, _ := strconv.Atoi(os.Args[1])
  done := make(chan bool)
  go func() { done <- true }()
  phase = 1
  if churn(n) != -1 {
    phase = 2
  }
  <-done
}
`;

test("the number of states does not depend on the size of an unobserved computation", () => {
  const folder = folderWith({ "p.go": heavy });
  const [boxed, plain, named] = ["boxed", "plain", "named"].map((name) => path.join(folder, name));
  transpile(folder, "-o", boxed, "-ltl", "<> phase == 2", "p.go");
  transpile(folder, "-o", plain, "-ltl", "<> phase == 2", "-no-blackbox", "p.go");
  transpile(folder, "-o", named, "-ltl", "<> phase == 2", "-no-blackbox", "-blackbox-fn", "churn", "p.go");
  assert.equal(statesOf(boxed, "--", "300000"), statesOf(boxed, "--", "10"));
  assert.equal(statesOf(named, "--", "300000"), statesOf(named, "--", "10"));
  assert.ok(statesOf(plain, "--", "50") > statesOf(plain, "--", "10") + 100);
});

const mixed = `package main

import "sync"

var a, b, c, d, count, other int
var mutex sync.Mutex
var alias = &a

func heavy(n int) int { return n * n }
func bump()           { a++ }
func outer()          { bump() }
func set(p *int)      { *p = 3 }
func aliased()        { *alias = 4 }
func apply(f func())  { f() }
func locks()          { mutex.Lock() }
func sends()          { make(chan int, 1) <- 1 }
func unused()         {}

func shadows() int {
  a := 60
  set(&a)
  return a
}

func main() {
  d = heavy(3)
  c = d + 1
  a = 1
  count++
  b = c + a
  other = heavy(a) + shadows()
  outer()
  aliased()
  apply(func() { a = 5 })
  locks()
  sends()
  visit(1)
}

func visit(n int) {}
`;

test("-debug shows the dependencies and the boxes, and the program after each pass", () => {
  const folder = folderWith({ "p.go": mixed.replace("var alias = &a", "var alias = new(int)") });
  const report = transpile(folder, "-debug", "-ltl", "[] a < 9", "-blackbox-fn", "heavy,main.shadows,unused", "p.go");
  for (const line of [
    /^ {2}a +visible: observed$/m,
    /^ {2}b +visible: depends on an observed variable$/m,
    /^ {2}c +black box$/m,
    /^ {2}d +black box$/m,
    /^ {2}count +black box, and no part of the state$/m,
    /^ {2}b +<- a, c$/m,
    /^ {2}c +<- d$/m,
    /p.go:26 +black box 1 +d = heavy\(3\)\n.*black box 1 +c = d \+ 1\n.*visible +a = 1 .*\n.*black box 1 +count\+\+\n.*visible +b = c/,
    /^ {2}heavy: black box, by -blackbox-fn$/m,
    /^ {2}aliased: black box$/m,
    /^ {2}outer: visible, as it calls bump, which writes the observed variable a$/m,
  ])
    assert.match(report, line);

  const debug = path.join(folder, "output/debug");
  const listings = readdirSync(debug).filter((name) => name.endsWith(".go"));
  assert.equal(listings[0], "00-transform-ssa-1.go");
  assert.ok(listings.some((name) => /^\d\d-transform-black-boxes-1\.go$/.test(name)));
  execFileSync("gofmt", ["-e", "-l", debug]);
  assert.match(readFileSync(path.join(debug, listings[0]), "utf8"), /func heavy\(n int\) int \{[^}]*= n \* n/);
  assert.match(readFileSync(path.join(debug, "dependencies.dot"), "utf8"), /"c" -> "d";/);
});

for (const [name, message] of Object.entries({
  outer: "p.go:10: outer cannot be a black box: it calls bump, which writes the observed variable a.",
  aliased: "p.go:13: aliased cannot be a black box: it writes the observed variable a.",
  apply: "p.go:34: apply cannot be a black box: it calls main$1, which writes the observed variable a.",
  locks: "p.go:15: locks cannot be a black box: it synchronises in (*sync.Mutex).Lock.",
  sends: "p.go:16: sends cannot be a black box: it synchronises: it sends on a channel.",
  visit: "p.go:40: visit cannot be a black box: it writes the observed variable n.",
  haevy: '-blackbox-fn: "haevy" is not a function of package main. Did you mean "heavy"?',
})) {
  test(`-blackbox-fn refuses ${name}`, () => {
    const folder = folderWith({ "p.go": mixed });
    const { status, stderr } = go2pins(folder, [
      "-ltl",
      "[] a < 9 && [] main_visit_n < 2",
      "-blackbox-fn",
      `shadows,${name}`,
      "p.go",
    ]);
    assert.deepEqual([status, stderr, readdirSync(folder)], [2, `go2pins: ${message}\n`, ["p.go"]]);
  });
}

test("a program in the style of RERS is built once, and all its formulae are answered", () => {
  const { source, formulae } = generateChallenge(1, 7, 20);
  const folder = folderWith({ "p.go": source, "formulae.txt": formulae.map(({ text }) => text).join("\n") });
  transpile(folder, "-formulae", "formulae.txt", "p.go");
  const wanted = formulae.map(({ holds }) => (holds ? "verified" : "formula"));
  assert.equal(new Set(wanted).size, 2);
  assert.deepEqual(outcomes(path.join(folder, "output")), ["verified", ...wanted]);
});
