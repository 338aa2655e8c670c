import assert from "node:assert/strict";
import { test } from "node:test";
import { atomNames, Random, randomFormula, write } from "../../bench/spot/random.ts";
import { compileFormula, printExpansion } from "../../src/logic/compile.ts";
import { accepts, holds } from "./lasso.ts";

const compile = (text) => compileFormula({ name: text, text });
/** "a ab (b -)": the atoms that are true at each step, with the loop in parentheses. */
const run = (text) => {
  const steps = text.split(" ");
  return { steps: steps.map((step) => [...step]), loopStart: steps.findIndex((step) => step.startsWith("(")) };
};
const acceptsRun = ({ atoms }, automaton, lasso) =>
  accepts(automaton, lasso, (atom, step) => step.includes(atoms[atom].text));

const spellings = {
  G: ["G", "[]", "always"],
  F: ["F", "<>", "eventually"],
  R: ["R", "V"],
  W: ["W", "WU"],
  "&&": ["&&", "&", "/\\"],
  "||": ["||", "|", "\\/"],
  "|->": ["|->", "[]->"],
};

for (const [logic, closureOperators, count] of [
  ["LTL", undefined, 1000],
  ["PSL", [";", ";", "|", "*", "*"], 700],
]) {
  test(`automata agree with the direct evaluation of random ${logic} on random lassos`, () => {
    const random = new Random(7);
    const verdicts = { true: 0, false: 0 };
    for (let index = 0; index < count; index++) {
      const tree = randomFormula(random, 2 + random.below(10), closureOperators);
      const text = write(tree, undefined, (operator) => random.pick(spellings[operator] ?? [operator]));
      // Every other formula goes through the printer, which must keep its meaning.
      const compiled = compile(index % 2 === 0 ? text : printExpansion({ name: text, text }));
      for (let round = 0; round < 8; round++) {
        const steps = Array.from({ length: 1 + random.below(5) }, () => atomNames.filter(() => random.below(2) === 0));
        const lasso = { steps, loopStart: random.below(steps.length) };
        const verdict = holds(tree, lasso);
        verdicts[verdict]++;
        assert.equal(acceptsRun(compiled, compiled.negation, lasso), !verdict, `${text} on ${JSON.stringify(lasso)}`);
      }
    }
    assert.ok(Math.min(verdicts.true, verdicts.false) > 2 * count, "both verdicts are common");
  });
}

for (const [text, good, bad] of [
  ["[] (a -> <> b)", "a - (b)", "b a (-)"],
  ["{a; b[*]; c} |-> d", "a b b cd (-)", "a b b c (d)"],
  ["{a; b} |=> c", "a b (c)", "a bc (-)"],
  ["{a[*2..3]; b}!", "a a a (b)", "a a a a (b)"],
  ["{a[+] : b}!", "a ab (-)", "a (b)"],
  ["{a[*] && {true; b}}!", "a ab (-)", "a (b)"],
  ["{b[->2]} |-> c", "b - bc (b)", "bc - b (c)"],
  ["{a[*]; b}", "(a)", "a (c)"],
  ["{a[*]; b}!", "a (b)", "(a)"],
  // Copies of the sequence overlap for ever, and each of them must end.
  ["![] {{a; a}[+]; b}!", "(a)", "(ab)"],
  ["![] {{a; a}[+]; b}!", "(a ab)", "(a a ab)"],
  ["<> {{a; a}[+]; b}", "(a)", "(a a a -)"],
]) {
  test(`${text} holds on ${good} and fails on ${bad}`, () => {
    const compiled = compile(text);
    assert.equal(acceptsRun(compiled, compiled.negation, run(good)), false);
    assert.equal(acceptsRun(compiled, compiled.negation, run(bad)), true);
  });
}

test("common properties have the smallest automata", () => {
  const sizes = { "[] a": 2, "<> a": 1, "<> [] a": 1, "[] (a -> <> b)": 2, "[] <> a && [] <> b": 3, "a W b": 2 };
  for (const [text, states] of Object.entries(sizes)) assert.equal(compile(text).negation.states, states, text);
  assert.deepEqual(compile("[] a -> <> a").negation, { states: 1, sets: 0, edges: [] });
});

test("after a bad prefix the automaton is in a state that loops on true with all marks", () => {
  for (const text of ["[] a", "a W b", "{a; b} |=> c", "a -> X (<> b && [] !b)", "[] a && [] <> b && <> [] c"]) {
    const { edges, sets } = compile(text).negation;
    const sinks = edges.filter(
      ({ from, to, positive, negative, marks }) =>
        from === to && positive.length + negative.length === 0 && marks.length === sets,
    );
    assert.equal(sinks.length, 1, text);
    assert.equal(edges.filter(({ from }) => from === sinks[0].from).length, 1, text);
  }
});

test("a premise's automaton accepts the runs on which it occurs", () => {
  for (const [text, premise, present, absent] of [
    ["[] (a && b -> <> c)", "a && b", "- ab (-)", "(a b)"],
    ["a -> [] b", "a", "a (-)", "- (a)"],
    ["[] ({a; b} |=> c)", "{a; b}", "- a b (-)", "b a (-)"],
    ["[] <> a -> <> b", "[] <> a", "(a -)", "a (-)"],
  ]) {
    const compiled = compile(text);
    assert.deepEqual(
      compiled.premises.map((one) => one.text),
      [premise],
    );
    assert.equal(acceptsRun(compiled, compiled.premises[0].automaton, run(present)), true, text);
    assert.equal(acceptsRun(compiled, compiled.premises[0].automaton, run(absent)), false, text);
  }
  for (const text of ["[] !(a -> b)", "NOTEMPTY [] (a -> b)", "[] a"]) assert.deepEqual(compile(text).premises, []);
});

test("only X and sequences count steps", () => {
  assert.deepEqual(
    ["[] (a U b)", "[] X a", "{a; b}!"].map((text) => compile(text).usesNext),
    [false, true, true],
  );
});

test("atoms that simplification drops are still listed, to be type-checked", () => {
  assert.deepEqual(
    compile('true || "typo > 0"').atoms.map(({ text, column }) => [text, column]),
    [["typo > 0", 10]],
  );
});

test("specification patterns of the RERS kind stay small", () => {
  for (const text of [
    "(false R (! (iA & ! oU) | (! oV WU oU)))",
    "(false R (! ((iA & ! iB) & (true U iB)) | ((! iC | (! iB U (oW & ! iB))) U iB)))",
    "(! (true U iA) | ((! iB | (! iA U (((oU & ! iA) & ! oV) & X ((! iA & ! oV) U oW)))) U iA))",
    "(false R (! iA | ((! iB | (! iC U ((oU & ! iC) & X (! iC U oV)))) U (iC | (false R (! iB | (oU & X (true U oV))))))))",
  ]) {
    assert.ok(compile(text).negation.states <= 32, text);
  }
});
