// A reply that is not whole must never become a verdict.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { searchWith } from "../../src/backends/builtin.ts";

const project = path.resolve(import.meta.dirname, "../..");
const request = {
  entry: "TestIt",
  args: [],
  checks: ["race"],
  automata: [{ states: 1, sets: 0, edges: [], optional: false }],
  atomTexts: [],
  fairness: true,
  reductions: true,
  stalls: 2,
  jitter: 100_000,
  threads: 1,
  seconds: 30,
  bytes: 1 << 20,
};
const whole = {
  violations: [],
  accepted: [null],
  incomplete: null,
  limited: false,
  states: 3,
  transitions: 2,
  assumptions: [],
  panickingAtoms: [],
  notes: [],
};

const replying = (output) =>
  searchWith(process.execPath, {}, request, {}, { args: ["-e", `process.stdout.write(${JSON.stringify(output)})`] });
const line = (response) => `${JSON.stringify({ response })}\n`;

test("a whole reply is taken as it is", async () => {
  assert.deepEqual(await replying(line(whole)), whole);
});

test("a reply that lacks any element is no answer", async () => {
  for (const name of Object.keys(whole)) {
    const { incomplete, limited } = await replying(line({ ...whole, [name]: undefined }));
    assert.match(incomplete?.detail, new RegExp(`without an answer .*response\\.${name}`));
    assert.ok(limited, "it must not be kept for reuse");
  }
});

test("nor is one with too few answers, an unknown element, a missing end, or damage before it", async () => {
  for (const [output, cause] of [
    [line({ ...whole, accepted: [] }), /0 answers for 1 automata/],
    [line({ ...whole, verdict: "fine" }), /response\.verdict/],
    [line({ ...whole, violations: [{ kind: "hiccup" }] }), /response\.violations\.0\.kind/],
    [line(whole).slice(0, -9), /cannot be read/],
    [`{"progress":{}}\n${line(whole)}`, /progress\.states/],
  ]) {
    assert.match((await replying(output)).incomplete?.detail, cause);
  }
});

test("the Go types are those that `npm run wire` writes", (t) => {
  const folder = mkdtempSync(path.join(tmpdir(), "go2pins-wire-"));
  t.after(() => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, ["--import", "tsx", "scripts/wire.ts", folder], {
    cwd: project,
  });
  for (const file of ["runtime/wire/messages.go", "exporter/messages.go", "exporter/point_messages.go"])
    assert.equal(
      readFileSync(path.join(project, "boilerplate", file), "utf8"),
      readFileSync(path.join(folder, file), "utf8"),
    );
});
