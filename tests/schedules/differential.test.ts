// Real Go is the oracle for a few generated programs. bench/differential/run.ts tries many.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { compare } from "../../bench/differential/compare.ts";

const folder = mkdtempSync(path.join(tmpdir(), "go2pins-differential-"));
after(() => rmSync(folder, { recursive: true, force: true }));

test("the model reaches what real Go does, and real Go confirms what the model reports", async () => {
  const seeds = Array.from({ length: 18 }, (_, seed) => seed);
  const { differences, counts } = await compare(folder, seeds, { runs: 200, confirmations: 2, seconds: 600 });
  assert.deepEqual(differences, []);
  assert.ok(counts.realOutcomes > 0 && counts.confirmed > 0 && counts.unfinished === 0, JSON.stringify(counts));
});
