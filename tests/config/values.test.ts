import assert from "node:assert/strict";
import { test } from "node:test";
import { parseChecks, parseDuration, parseSize } from "../../src/config/values.ts";

test("durations", () => {
  const seconds = { "90": 90, "60s": 60, "500ms": 0.5, "1.5m": 90, "1h30m": 5400, " 1h 30 m ": 5400 };
  for (const [text, value] of Object.entries(seconds)) assert.equal(parseDuration(text, "--timeout"), value);
  for (const text of ["", "0", "-1s", "1,5m", "1 5s", "5d", "1m30", "1e3", "999h"]) {
    assert.throws(() => parseDuration(text, "--timeout"), /--timeout: /, text);
  }
});

test("sizes", () => {
  const bytes = { "4GiB": 2 ** 32, "4G": 2 ** 32, "4 gb": 4e9, "1.5KiB": 1536, "512Mi": 2 ** 29, "10B": 10 };
  for (const [text, value] of Object.entries(bytes)) assert.equal(parseSize(text, "--memory"), value);
  for (const text of ["", "4", "0GiB", "-1G", "1,5G", "GiB", "99999TiB"]) {
    assert.throws(() => parseSize(text, "--memory"), /--memory: /, text);
  }
});

test("checks", () => {
  assert.deepEqual(parseChecks("race, leak,race,", "--checks"), ["race", "leak"]);
  assert.deepEqual(parseChecks("none", "--checks"), []);
  assert.equal(parseChecks("all", "--checks").length, 6);
  for (const text of ["", "none,race", "formula"]) assert.throws(() => parseChecks(text, "--checks"), /--checks: /);
});
