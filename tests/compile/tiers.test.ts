// Bytecode and generated Go must be one model: the same states, the same counterexamples, the same output.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { check, go2pins } from "../../bench/harness.ts";
import { opcodes } from "../../src/compile/codegen/bytecode/bytecode.ts";

const tests = path.resolve(import.meta.dirname, "..");

function inBothTiers(run) {
  return ["interpreted", "compiled"].map((tier) => {
    process.env.GO2PINS_TIER = tier;
    return run();
  });
}

test("the assembler and the interpreter number the opcodes alike", () => {
  const source = readFileSync(path.join(tests, "../boilerplate/runtime/interpreter/opcodes.go"), "utf8");
  assert.deepEqual(
    [...source.matchAll(/^\top(\w+)/gm)].map(([, name]) => name),
    opcodes,
  );
});

for (const name of ["arithmetic.go", "corners.go", "panics.go"]) {
  test(`${name} prints the same in both tiers`, () => {
    const [interpreted, compiled] = inBothTiers(() => ({
      ...go2pins(path.join(tests, "programs"), ["run", name]),
      seconds: 0,
    }));
    assert.notEqual(compiled.stdout + compiled.stderr, "");
    assert.deepEqual(interpreted, compiled);
  });
}

test("searches find the same states and counterexamples in both tiers", () => {
  const [interpreted, compiled] = inBothTiers(() =>
    check(path.join(tests, "cases"), ["--threads", "1", "./core/..."]).results.map((result) => ({
      ...result,
      seconds: 0,
    })),
  );
  assert.ok(compiled.some(({ verdict }) => verdict === "violated") && compiled.some(({ states }) => states > 20));
  assert.deepEqual(interpreted, compiled);
});
