import assert from "node:assert/strict";
import { test } from "node:test";
import { Random, randomFormula, sequenceOperators, write } from "../../bench/spot/random.ts";
import { InputError } from "../../src/errors.ts";
import { compileFormula, printExpansion } from "../../src/logic/compile.ts";
import { nearestNames } from "../../src/logic/names.ts";
import { mutate } from "./mutate.ts";

const source = (text) => ({ name: text, text });

for (const [text, reading] of [
  ["GF a", '[] <> "a"'],
  ["G(a)&F(b)", '[] "a" && <> "b"'],
  ["□(a → ◇b)", '[] ("a" -> <> "b")'],
  ["always (a implies eventually b)", '[] ("a" -> <> "b")'],
  ["Full U Go", '"Full" U "Go"'],
  ["a V b WU c", '"a" R ("b" W "c")'],
  ["!a U b && c || d -> e -> f", '(((!"a" U "b") && "c") || "d") -> ("e" -> "f")'],
  ["a xor b || c", '("a" xor "b") || "c"'],
  ["a<->b", '"a" <-> "b"'],
  ["a-><>b", '"a" -> <> "b"'],
  ["1 U 0", "true U false"],
  ["constructor U toString", '"constructor" U "toString"'],
  ["[] (len(q.items[i+1]) - 1 <= 3 -> x == -1)", '[] ("len(q.items[i+1]) - 1 <= 3" -> "x == -1")'],
  ['[] (0 < größe && s != "a)")', '[] ("0 < größe" && "s != \\"a)\\"")'],
  ['[] "s == \\"a\\" && !ok"', '[] "s == \\"a\\" && !ok"'],
  ["[] “ x > 0 ”", '[] "x > 0"'],
  ['[] “s == "a"”', '[] "s == \\"a\\""'],
  ["EMPTY !<> a", '!<> "a"'],
  ["NOTEMPTY [] a", 'NOTEMPTY [] "a"'],
  ["{a[0][+]; [*]; b[*2:3] | c[*..2] : d}(e)", '{"a[0]"[+]; true[*]; {{"b"[*2..3] | "c"[*0..2]} : "d"}} |-> "e"'],
  ["{!a[*]; (b && c)[*2..inf]}", '{!"a"[*]; ("b" && "c")[*2..]}'],
  ["[] {a} |=> b U c", '[] ({"a"; true} |-> ("b" U "c"))'],
]) {
  test(`${text} reads as ${reading}`, () => assert.equal(printExpansion(source(text)), reading));
}

test("NOTEMPTY expects a counterexample", () => {
  assert.deepEqual(
    ["a", "EMPTY a", "NOTEMPTY a"].map((text) => compileFormula(source(text)).expectation),
    ["holds", "holds", "fails"],
  );
});

test("a syntax error points at its column", () => {
  assert.throws(() => compileFormula({ ...source("[] (a -> )"), origin: { file: "f.txt", line: 3, column: 5 } }), {
    message: 'f.txt:3:14: expected a condition, such as "x > 0", but found ")".\n    [] (a -> )\n             ^',
  });
  for (const [text, message] of [
    ["", /column 1: .*the formula ends/],
    ["[] (a U b", /column 4: this "\(" is never closed/],
    ['[] "a > 1', /column 4: this quote is never closed/],
    ['[] ""', /column 4: there is no Go expression/],
    ["[] x = 1", /column 6: .*write ==/],
    ["[] (a + b) > 1", /column 12: .*double quotes/],
    ["[] x >", /column 7: expected a name or a number/],
    ["a and b", /column 3: .*Write &&/],
    ["not a", /column 5: .*Write &&/],
    ["a; b", /column 2: .*goes in braces/],
    ["{a; <> b}", /column 5: .*cannot hold a temporal operator/],
    ["{!{a; b}}", /column 2: .*not a sequence/],
    ["{a[*3..2]}", /column 3: the first count/],
  ]) {
    assert.throws(() => compileFormula(source(text)), message, text);
  }
});

test("past a limit, the refusal names it", () => {
  const many = (count, part, joint) => Array.from({ length: count }, (_, index) => part(index)).join(joint);
  for (const [text, message] of [
    [`${"a && ".repeat(5000)}a`, /longer than the limit of 20000/],
    [`${"(".repeat(9000)}a`, /deeper than the limit of 200/],
    [`${"!".repeat(9000)}a`, /deeper than the limit/],
    [`${"a U ".repeat(4000)}a`, /deeper than the limit/],
    [`{${"(".repeat(9000)}a`, /deeper than the limit/],
    [`{a${"[*]".repeat(4000)}}`, /deeper than the limit/],
    ["{a[*1001]}", /at most 1000/],
    ["{a[*1000][*1000][*1000]}!", /too large/],
    [many(30, (index) => `[] a${index}`, " || "), /too large/],
    [many(150, (index) => `a${index}`, " <-> "), /too large/],
  ]) {
    assert.throws(() => compileFormula(source(text)), message, text.slice(0, 40));
  }
});

test("formulae near the limits compile", () => {
  const states = (text) => compileFormula(source(text)).negation.states;
  assert.equal(states(`${"(".repeat(199)}a${")".repeat(199)}`), 2);
  assert.equal(states(`[] (${Array.from({ length: 1000 }, (_, index) => `a${index}`).join(" && ")})`), 2);
  assert.equal(states("{a[*1000]} |-> b"), 1001);
});

test("fuzzing: a damaged formula compiles or gets an error with its column", () => {
  const random = new Random(11);
  const samples = ['[] forall i in f upto 2: "n@(i+1) < n@i" -> <> len(q[0]) > 1', 'NOTEMPTY “s == \\"a\\"” WU x.y'];
  const outcomes = { compiled: 0, refused: 0 };
  for (let round = 0; round < 4000; round++) {
    const text = mutate(random, round % 2 ? random.pick(samples) : write(randomFormula(random, 4, sequenceOperators)));
    try {
      compileFormula(source(text));
      outcomes.compiled++;
    } catch (error) {
      assert.ok(error instanceof InputError, `${JSON.stringify(text)}: ${error.stack}`);
      const column = Number(/^formula, column (\d+): /.exec(error.message)?.[1]);
      assert.ok(column >= 1 && column <= text.length + 1, error.message);
      outcomes.refused++;
    }
  }
  assert.ok(outcomes.compiled > 200 && outcomes.refused > 200, JSON.stringify(outcomes));
});

test("nearest names", () => {
  const names = ["pending", "sending", "done", "Count", "main_level", "x"];
  assert.deepEqual(nearestNames("pendng", names), ["pending", "sending"]);
  assert.deepEqual(nearestNames("count", names), ["Count"]);
  assert.deepEqual(nearestNames("level", names), ["main_level"]);
  assert.deepEqual(nearestNames("unrelated", names), []);
});
