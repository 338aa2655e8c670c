import assert from "node:assert/strict";
import { test } from "node:test";
import { Random } from "../../bench/spot/random.ts";
import { compileFormula, printExpansion } from "../../src/logic/compile.ts";
import { accepts } from "./lasso.ts";

const source = (text) => ({ name: text, text });

/** A step is the value of n in each running call of f, the outermost first. */
function acceptsStacks({ atoms }, automaton, lasso) {
  return accepts(automaton, lasso, (atom, stack) => {
    const [left, operator, right] = atoms[atom].text
      .replace("main_f__depth", stack.length)
      .replace(/main_f_n__at(\d+)/g, (_, depth) => stack[depth - 1] ?? 0)
      .split(" ");
    return { ">=": +left >= +right, "<": +left < +right, "==": +left === +right }[operator];
  });
}

test("expansions", () => {
  for (const [text, expansion] of [
    [
      '[] forall i in fact upto 3: "n@(i+1) < n@i"',
      '[] (("main_fact__depth >= 2" -> "main_fact_n__at2 < main_fact_n__at1") && ("main_fact__depth >= 3" -> "main_fact_n__at3 < main_fact_n__at2"))',
    ],
    [
      'NOTEMPTY <> exists d in tree.walk upto 2: "node@d.d == d + n@1"',
      'NOTEMPTY <> (("tree_walk__depth >= 1" && "tree_walk_node__at1.d == 1 + tree_walk_n__at1") || ("tree_walk__depth >= 2" && "tree_walk_node__at2.d == 2 + tree_walk_n__at1"))',
    ],
    ['[] forall i in f upto 2: "n@(i - 1) > 0"', '[] (("main_f__depth >= 2" -> "main_f_n__at1 > 0"))'],
    ['[] forall i in f upto 1: <> "n@(i+1) > 0"', '[] (("main_f__depth >= 1" -> <> "main_f_n__at2 > 0"))'],
    ['[] forall i in f upto 1: "s@i == `a@i`"', '[] (("main_f__depth >= 1" -> "main_f_s__at1 == `a@i`"))'],
    [
      "[] forall i in f upto 1: exists j in g upto 1: n@i == m@j",
      '[] (("main_f__depth >= 1" -> (("main_g__depth >= 1" && "main_f_n__at1 == main_g_m__at1"))))',
    ],
  ]) {
    assert.equal(printExpansion(source(text)), expansion);
  }
});

test("within the bound the verdict is exact; beyond it no violation is invented, and the bound is reported", () => {
  const falls = (stack) => stack.every((n, index) => index === 0 || n < stack[index - 1]);
  const hasTwo = (stack) => stack.includes(2);
  const next = ({ steps, loopStart }, index) => steps[index + 1] ?? steps[loopStart];
  const two = "(exists i in f upto 3: n@i == 2)";
  const meanings = [
    ["[] forall i in f upto 3: n@(i+1) < n@i", ({ steps }) => steps.every(falls)],
    ["<> !forall i in f upto 3: n@(i+1) < n@i", ({ steps }) => !steps.every(falls)],
    [`<> ${two}`, ({ steps }) => steps.some(hasTwo)],
    [`[] !${two}`, ({ steps }) => !steps.some(hasTwo)],
    [`[] (${two} <-> X ${two})`, (run) => run.steps.every((stack, at) => hasTwo(stack) === hasTwo(next(run, at)))],
    [`[] ({${two}} |=> ${two})`, (run) => run.steps.every((stack, at) => !hasTwo(stack) || hasTwo(next(run, at)))],
    [`<> {${two}; !${two}}!`, (run) => run.steps.some((stack, at) => hasTwo(stack) && !hasTwo(next(run, at)))],
  ];
  const random = new Random(3);
  for (const [text, meaning] of meanings) {
    const compiled = compileFormula(source(text));
    assert.equal(compiled.bounds.length, 1);
    assert.match(compiled.bounds[0].text, /^f recurses deeper than the 3 calls/);
    for (let round = 0; round < 400; round++) {
      const stack = () => Array.from({ length: random.below(6) }, () => random.below(4));
      const steps = Array.from({ length: 1 + random.below(3) }, stack);
      const lasso = { steps, loopStart: random.below(steps.length) };
      const isDeeper = steps.some(({ length }) => length > 3);
      const isViolation = acceptsStacks(compiled, compiled.negation, lasso);
      assert.equal(acceptsStacks(compiled, compiled.bounds[0].automaton, lasso), isDeeper);
      if (isViolation || !isDeeper) assert.equal(isViolation, !meaning(lasso), `${text} on ${JSON.stringify(lasso)}`);
    }
  }
});

test("the copies of a premise count as one, and only in calls that are running", () => {
  const compiled = compileFormula(source("[] forall i in f: n@i == 0 -> <> n@1 == 1"));
  assert.deepEqual(
    compiled.premises.map(({ text }) => text),
    ["n@i == 0"],
  );
  const occurs = (stack) => acceptsStacks(compiled, compiled.premises[0].automaton, { steps: [stack], loopStart: 0 });
  assert.deepEqual([occurs([2, 1, 0]), occurs([2, 1])], [true, false]);
});

test("the deepest bound compiles", () => {
  for (const text of ["[] exists i in f upto 64: n@i == 1", "[] forall i in f upto 64: n@i == 1 -> <> n@i == 0"]) {
    assert.match(compileFormula(source(text)).bounds[0].text, /64 calls/);
  }
});

test("errors", () => {
  for (const [text, message] of [
    ['forall i in f: [] "n@i > 0"', /column 1: .*at the start there are none/],
    ['[] "n@i > 0"', /column 5: no quantifier/],
    ['[] forall idx in f: "1 < n@id"', /column 26: .*Did you mean "idx"/],
    ['[] forall i in f: "n@(2*i) > 0"', /column 20: a depth follows the name/],
    ['[] forall i in f: "node.next@i > 0"', /a depth follows the name/],
    ['[] forall i in f: "n@0 > 0"', /depths start at 1/],
    ["[] forall i in f: exists i in g: a", /"i" already names a depth/],
    ["[] forall i in f upto 1: n@(i+1) > 0", /at least 2/],
    ["[] forall i in f upto 65: a", /column 23: the depth must be from 1 to 64/],
    ["[] forall i in f upto 0: a", /from 1 to 64/],
    ["[] forall i: a", /column 12: expected "in"/],
    ["[] forall i in f upto 64: forall j in f upto 64: forall k in f upto 64: a", /expands to more than/],
  ]) {
    assert.throws(() => compileFormula(source(text)), message, text);
  }
});
