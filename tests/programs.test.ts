// Go itself is the oracle: each program in tests/programs must do under `go2pins run` what it does under Go.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { filesUnder, go2pins, timed } from "../bench/harness.ts";
import { suitsGo } from "./go-release.ts";

const folder = path.join(import.meta.dirname, "programs");
const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-programs-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

/** What follows a panic's message is a stack, which differs. */
const seen = ({ status, stdout, stderr }) => ({
  status,
  stdout,
  stderr: stderr.replace(/^((?:panic|fatal error): .*)[\s\S]*/m, "$1"),
});

for (const file of filesUnder(folder, ".go").filter(suitsGo)) {
  test(path.basename(file), () => {
    const program = path.join(scratch, `${path.basename(file)}.exe`);
    assert.equal(timed("go", ["build", "-o", program, file], folder).stderr, "");
    const expected = seen(timed(program, [], folder));
    assert.notEqual(expected.stdout + expected.stderr, "");
    assert.deepEqual(seen(go2pins(folder, ["run", file])), expected);
  });
}
