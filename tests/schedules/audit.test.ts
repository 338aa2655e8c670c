// The search caches steps and works out states from their components. Here each result is compared with plain execution.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { audit, toolsOfCheckout } from "../../bench/auditing.ts";
import { generate, prelude, seeds } from "./generate.ts";

const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-audit-"));
after(() => rmSync(scratch, { recursive: true, force: true }));
const tools = toolsOfCheckout(scratch);
const folder = path.resolve(import.meta.dirname, "../cases");

async function assertNoDifference(subject, leastCached) {
  const audits = await audit(subject, tools);
  assert.deepEqual(
    audits.filter(({ difference }) => difference !== undefined),
    [],
  );
  const cached = audits.reduce((sum, one) => sum + one.cached, 0);
  assert.ok(cached >= leastCached, `only ${cached} steps were cached`);
}

test("steps that depend on other goroutines, timers and the shape of the heap", () =>
  assertNoDifference({ folder, patterns: ["./core/...", "./library/contexts", "./library/tests"] }, 100_000));

test("atoms", () => {
  const formulae = ['[] ("noise.Load() < 2" && <> "global.Load() == nil")'].map((text) => ({ name: text, text }));
  return assertNoDifference({ folder, patterns: ["./core/footprints"], run: /Heap|Slots/, formulae }, 10_000);
});

test("generated programs", () => {
  writeFileSync(path.join(scratch, "go.mod"), "module generated\n\ngo 1.25\n");
  const sources = seeds.slice(0, Math.ceil(seeds.length / 2)).map((seed) => generate(seed).source);
  writeFileSync(path.join(scratch, "all_test.go"), prelude + sources.join("\n"));
  return assertNoDifference({ folder: scratch, patterns: ["."] }, 10_000);
});
