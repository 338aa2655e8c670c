import assert from "node:assert/strict";
import { test } from "node:test";
import { failing, parseFailOn } from "../../src/findings/fail-on.ts";

const violated = { verdict: "violated", severity: "bug" };
const results = Object.entries({
  verified: { verdict: "verified" },
  deadlock: { ...violated, kind: "deadlock" },
  race: { ...violated, kind: "race" },
  leak: { ...violated, kind: "leak", severity: "warning" },
  oldRace: { ...violated, kind: "race", preexisting: true },
  unsupported: { verdict: "inconclusive", reason: "unsupported" },
  regressed: { verdict: "inconclusive", reason: "unsupported", verifiedOnBase: true },
  slower: { verdict: "inconclusive", reason: "budget", verifiedOnBase: true },
}).map(([entry, result]) => ({ entry, ...result }));

const wanted = {
  violation: "deadlock race leak",
  bug: "deadlock race",
  "bug, leak": "deadlock race leak",
  "bug,regression": "deadlock race regressed",
  regression: "deadlock race leak regressed",
  inconclusive: "deadlock race leak unsupported regressed slower",
  "bug, preexisting": "deadlock race oldRace",
  "deadlock,preexisting": "deadlock",
  none: "",
};
for (const [input, want] of Object.entries(wanted)) {
  test(`fail-on: ${input}`, () => {
    const { findings, doubts } = failing({ results }, parseFailOn(input, "fail-on"));
    assert.equal([...findings, ...doubts].map(({ entry }) => entry).join(" "), want);
  });
}

test("none stands alone", () => assert.throws(() => parseFailOn("none, race", "fail-on"), /stand alone/));
