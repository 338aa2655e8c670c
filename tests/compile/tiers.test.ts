// Bytecode and generated Go must be one model: the same states, the same counterexamples, the same output.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { check, go2pins, timed } from "../../bench/harness.ts";
import { opcodes } from "../../src/compile/codegen/bytecode/bytecode.ts";
import { folderWith } from "../cli/go2pins.ts";
import { randomStatements } from "./random-statements.ts";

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

// TIER_SEEDS=50 makes a long run of it.
for (let seed = 0; seed < Number(process.env.TIER_SEEDS ?? 1); seed++) {
  test(`random statements of seed ${seed} print in both tiers what they print under Go`, () => {
    const folder = folderWith({ "go.mod": "module random\n\ngo 1.25\n", "main.go": randomStatements(seed, 20) });
    const { status, stderr } = timed("go", ["run", "."], folder);
    assert.ok(status === 0 && stderr.split("\n").length > 30, stderr);
    assert.deepEqual(
      inBothTiers(() => go2pins(folder, ["run", "."]).stderr),
      [stderr, stderr],
    );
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
