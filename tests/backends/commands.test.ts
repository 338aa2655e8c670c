import assert from "node:assert/strict";
import { totalmem } from "node:os";
import { test } from "node:test";
import { commandsFor } from "../../src/backends/ltsmin-commands.ts";

function tableBytes(bytes) {
  const order = { folder: ".", cycles: false, alone: false, transitions: 0, seconds: 1 };
  const { search } = commandsFor(order, { threads: 2, bytes }, { folder: "." }, "plugin.so");
  return 24 * 2 ** Number(/--size=(\d+)/.exec(search.join(" "))[1]);
}

test("the table of pins2lts-mc follows the memory limit", () => {
  assert.equal(tableBytes(64 * 2 ** 20), 48 * 2 ** 20);
});

test("but never takes half of the machine, which LTSmin cannot map", () => {
  for (const bytes of [totalmem(), 4 * totalmem()]) assert.ok(tableBytes(bytes) < totalmem() / 2);
});
