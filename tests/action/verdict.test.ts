import assert from "node:assert/strict";
import { test } from "node:test";
import { fails, parseFailOn } from "../../src/action/verdict.ts";

const results = {
  verified: { verdict: "verified" },
  deadlock: { verdict: "violated", kind: "deadlock" },
  race: { verdict: "violated", kind: "race" },
  oldRace: { verdict: "violated", kind: "race", preexisting: true },
  inconclusive: { verdict: "inconclusive" },
};

const failing = {
  violation: ["deadlock", "race"],
  inconclusive: ["deadlock", "race", "inconclusive"],
  "violation, preexisting": ["deadlock", "race", "oldRace"],
  "deadlock,preexisting": ["deadlock"],
  none: [],
};
for (const [input, want] of Object.entries(failing)) {
  test(`fail-on: ${input}`, () => {
    assert.deepEqual(
      Object.keys(results).filter((name) => fails(results[name], parseFailOn(input, "fail-on"))),
      want,
    );
  });
}

test("none stands alone", () => assert.throws(() => parseFailOn("none, race", "fail-on"), /stand alone/));
