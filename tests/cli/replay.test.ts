import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { InputError } from "../../src/errors.ts";
import { formatJson } from "../../src/report/json.ts";
import { Replay } from "../../src/report/replay.ts";
import { parseSavedReport } from "../../src/report/saved.ts";
import { withSourceHashes } from "../../src/report/sources.ts";
import { bankSource, deadlock, mixed, reportOf, sources, verified } from "../report/samples.ts";
import { folderWith, go2pins, noTerminal, onTerminal, write } from "./go2pins.ts";

const saved = formatJson(withSourceHashes(mixed, sources));
const checkout = () => folderWith({ "report.json": saved, "bank/bank.go": bankSource });

test("in a pipe, replay prints each step with its line and its effects", () => {
  const { status, stdout } = go2pins(checkout(), ["replay", "--run", "Transfer", "report.json"]);
  assert.equal(status, 0);
  assert.equal(
    stdout,
    `✗ Deadlock in TestTransfer (example.com/m/bank, 120 states, 0.01 s)
  TestTransfer waits for ever to lock to.mu, which goroutine 2 holds.

Step 1 of 3  goroutine 1 (TestTransfer): go Transfer  bank/bank.go:10
   10 │     go Transfer(b, a)
Step 2 of 3  goroutine 1 (TestTransfer): lock a.mu  bank/bank.go:4
    4 │     from.mu.Lock()
        a.mu: held by 1
Step 3 of 3  goroutine 2 (Transfer): lock b.mu  bank/bank.go:4
    4 │     from.mu.Lock()
        b.mu: held by 2
        pending = 2

The end of the run
  goroutine 1 (TestTransfer) is blocked at lock b.mu, held by goroutine 2  bank/bank.go:5
      5 │     to.mu.Lock()
  goroutine 2 (Transfer) is blocked at lock a.mu, held by goroutine 1  bank/bank.go:5
      5 │     to.mu.Lock()

Goroutines
  g1 TestTransfer  blocked at lock b.mu
* g2 Transfer      blocked at lock a.mu
Channels and locks
  a.mu  held by 1
* b.mu  held by 2
Values
* pending  2
`,
  );
});

test("replay says when the source has changed or is missing; other line ends are no change", () => {
  const top = checkout();
  const warnings = (from, ...args) => [
    ...new Set(go2pins(from, ["replay", path.join(top, "report.json"), ...args]).stdout.match(/^!.*/gm)),
  ];
  write(top, { "bank/bank.go": bankSource.replaceAll("\n", "\r\n") });
  assert.deepEqual(warnings(path.join(top, "bank")), []);
  write(top, { "bank/bank.go": `\n${bankSource}` });
  assert.deepEqual(warnings(top), ["! bank/bank.go has changed since the check, so its lines may not match."]);
  assert.deepEqual(warnings(top, "--root", "bank"), [
    "! bank/bank.go was not found. Name the folder that holds it with --root.",
  ]);
});

test("replay says why there is nothing to show", () => {
  const top = folderWith({ "clean.json": formatJson(reportOf(verified)), "report.json": saved });
  assert.deepEqual(go2pins(top, ["replay", "clean.json"]), {
    status: 0,
    stdout: "The report has no counterexample: 1 verified.\n",
    stderr: "",
  });
  assert.match(
    go2pins(top, ["replay", "report.json", "--run", "Nope"]).stderr,
    /Those are: TestTransfer, TestAudit, TestServe/,
  );
  assert.deepEqual(go2pins(top, ["replay", "gone.json"]), {
    status: 2,
    stdout: "",
    stderr: "go2pins: gone.json: there is no such file.\n",
  });
});

test("a saved report may be UTF-16, have a byte-order mark, or hold fields of a later version", () => {
  const parsed = parseSavedReport(Buffer.from(saved), "r.json");
  const later = saved.replaceAll('"states"', '"later": 1, "states"');
  for (const bytes of [Buffer.from(`\uFEFF${saved}`), Buffer.from(`\uFEFF${saved}`, "utf16le"), Buffer.from(later)]) {
    assert.deepEqual(parseSavedReport(bytes, "r.json"), parsed);
  }
  assert.deepEqual(parsed, JSON.parse(saved));
  const withOperation = (name) => Buffer.from(saved.replaceAll('"operation": "lock"', `"operation": "${name}"`));
  assert.deepEqual(parseSavedReport(withOperation("later"), "r.json"), JSON.parse(withOperation("other").toString()));
});

test("a file that is no report is refused, with the place of the fault", () => {
  const broken = (change) => JSON.stringify(reportOf({ ...deadlock, ...change }));
  for (const [text, message] of [
    ["", /not JSON \(it is empty\)/],
    [saved.slice(0, 200), /not JSON/],
    ["null", /the top level/],
    ['{"version": 2}', /reads version 1, not 2/],
    [broken({ trace: undefined }), /results\[0\]\.trace is missing/],
    [broken({ trace: [{ ...deadlock.trace[0], line: "4" }] }), /results\[0\]\.trace\[0\]\.line: .*number/],
    [broken({ loopStart: 9 }), /loopStart lies past the end/],
  ]) {
    assert.throws(
      () => parseSavedReport(Buffer.from(text), "r.json"),
      (error) => error instanceof InputError && message.test(error.message),
    );
  }
});

test("a screen fits a narrow terminal, wrapped lines included", () => {
  const replay = new Replay(deadlock, sources);
  for (let position = 0; position < replay.length; position++) {
    const rows = replay.screen(position, 20, { width: 40 }).flatMap((line) => line.match(/.{1,40}/g) ?? [""]);
    assert.ok(rows.length > 15 && rows.length <= 20, rows.join("\n"));
  }
});

test("on a terminal, keys move through steps and counterexamples", { skip: noTerminal }, async () => {
  const terminal = onTerminal(checkout(), ["replay", "report.json"]);
  const screenAfter = async (keys) => {
    terminal.type(keys);
    return stripVTControlCharacters(await terminal.until(/q quit/));
  };
  assert.match(await screenAfter(""), /Step 1 of 3.*> {2}10 │ +go Transfer\(b, a\)/s);
  assert.match(await screenAfter("\x1b[C"), /Step 2 of 3.*\* a.mu +held by 1/s);
  assert.match(await screenAfter("\x1b[F"), /The end of the run.*blocked at lock a.mu/s);
  assert.match(await screenAfter("\x1b[D"), /Step 3 of 3/);
  assert.match(await screenAfter("\t"), /Data race in TestAudit.*counterexample 2 of 3/s);
  terminal.type("q");
  const { status, rest } = await terminal.end();
  assert.equal(status, 0);
  assert.ok(rest.endsWith("\x1b[?25h\x1b[?1049l"), "the cursor and the screen are given back");
});
