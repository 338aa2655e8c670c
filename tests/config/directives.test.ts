import assert from "node:assert/strict";
import { test } from "node:test";
import { Random } from "../../bench/spot/random.ts";
import { parseDirective } from "../../src/config/directives.ts";
import { InputError } from "../../src/errors.ts";
import { compileFormula, printExpansion } from "../../src/logic/compile.ts";
import { mutate } from "../logic/mutate.ts";

const parse = (text) => parseDirective({ text, file: "q.go", line: 7, column: 1 });

test("formulae", () => {
  for (const [text, name, reading] of [
    ["//go2pins:always n >= 0 && !(a || b)", "always n >= 0 && !(a || b)", '[] "n >= 0 && !(a || b)"'],
    ["//go2pins:eventually done // at last\r", "eventually done", '<> "done"'],
    ['//go2pins:always "n > 0"', 'always "n > 0"', '[] "n > 0"'],
    ["//go2pins:ltl [] (a -> <> b)", "[] (a -> <> b)", '[] ("a" -> <> "b")'],
  ]) {
    const { formula } = parse(text);
    assert.deepEqual([formula.name, printExpansion(formula)], [name, reading]);
  }
});

test("an expression reaches the type checker as written, with its columns", () => {
  const expression = String.raw`"a//\"" != s && c != '\\'`;
  const { formula } = parse(`//go2pins:always ${expression}`);
  const [atom] = compileFormula(formula).atoms;
  assert.equal(atom.text, expression);
  assert.equal(formula.origin.columns[atom.offsets[expression.indexOf("s")]], 18 + expression.indexOf("s"));
});

test("ignore and stub", () => {
  assert.deepEqual(parse("//go2pins:ignore test-failure: see #12"), {
    type: "ignore",
    kind: "test-failure",
    reason: "see #12",
  });
  assert.deepEqual(parse("//go2pins:stub os.Getenv"), { type: "stub", name: "os.Getenv" });
});

test("errors", () => {
  assert.throws(() => parse("//go2pins:allways x"), /q.go:7:11: "allways" is not a directive. Did you mean "always"/);
  assert.throws(() => parse("//go2pins:always"), /write \/\/go2pins:always EXPRESSION/);
  assert.throws(() => parse("//go2pins:ignore leak"), /ignore KIND reason/);
  assert.throws(() => parse("//go2pins:ignore leaks why"), /q.go:7:18: .*Did you mean "leak"/);
  assert.throws(() => parse("//go2pins:ltl [] (a"), /q.go:7:18: this "\(" is never closed/);
});

test("fuzzing: a damaged directive is read or gets an error with its line", () => {
  const random = new Random(9);
  const samples = ['always s != "a" // b', "eventually done", "ltl [] (a U b)", "ignore leak why"];
  let read = 0;
  for (let round = 0; round < 3000; round++) {
    try {
      parse(mutate(random, `//go2pins:${random.pick(samples)}`));
      read++;
    } catch (error) {
      assert.ok(error instanceof InputError && /^q.go:7:\d+: /.test(error.message), error.stack);
    }
  }
  assert.ok(read > 200 && read < 2800, `${read} were read`);
});
