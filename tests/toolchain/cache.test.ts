import assert from "node:assert/strict";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ToolCache } from "../../src/toolchain/cache.ts";
import { withLock } from "../../src/toolchain/lock.ts";
import { folderWith } from "./scratch.ts";

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000);

function counted(name = "tool") {
  const entry = {
    name,
    made: 0,
    async make(folder) {
      entry.made++;
      writeFileSync(path.join(folder, "program"), "right", { mode: 0o755 });
      await sleep(10);
      writeFileSync(path.join(folder, "last"), "");
    },
  };
  return entry;
}

test("a damaged entry is made again, with a warning", async (t) => {
  for (const [name, damage] of Object.entries({
    "a file is missing": (folder) => rmSync(`${folder}/program`),
    "a file is cut short": (folder) => writeFileSync(`${folder}/program`, "r"),
    "a file is altered": (folder) => writeFileSync(`${folder}/program`, "wrong"),
    "a program lost its mode": (folder) => chmodSync(`${folder}/program`, 0o644),
    "the seal is missing": (folder) => rmSync(`${folder}/.go2pins-seal`),
    "the seal is garbage": (folder) => writeFileSync(`${folder}/.go2pins-seal`, "{}"),
    "the entry is a file": (folder) => {
      rmSync(folder, { recursive: true });
      writeFileSync(folder, "");
    },
  })) {
    await t.test(name, async () => {
      const [warnings, entry] = [[], counted()];
      const cache = new ToolCache(folderWith(), (message) => warnings.push(message));
      damage(await cache.ensure(entry));
      assert.equal(readFileSync(`${await cache.ensure(entry)}/program`, "utf8"), "right");
      assert.deepEqual([entry.made, warnings.length, cache.names()], [2, 1, ["tool"]]);
    });
  }
});

test("a file whose time alone has changed is not damaged", async () => {
  const [cache, entry] = [new ToolCache(folderWith(), assert.fail), counted()];
  utimesSync(`${await cache.ensure(entry)}/program`, daysAgo(1), daysAgo(1));
  await cache.ensure(entry);
  assert.equal(entry.made, 1);
});

test("runs that make one entry at once all get it whole", async () => {
  const root = folderWith();
  const runs = Array.from({ length: 8 }, async (_, index) => {
    await sleep(index * 3);
    return readdirSync(await new ToolCache(root, assert.fail).ensure(counted()));
  });
  for (const files of await Promise.all(runs)) assert.deepEqual(files, [".go2pins-seal", "last", "program"]);
  assert.deepEqual(readdirSync(`${root}/tools`), ["tool"]);
});

test("pruning takes unused entries and abandoned scratch, and nothing else", async () => {
  const root = folderWith({
    "tools/mine/file": "",
    "tools/.go2pins-scratch-old/a": "",
    "tools/.go2pins-scratch-new/a": "",
  });
  const cache = new ToolCache(root, assert.fail);
  for (const name of ["unused", "used"]) await cache.ensure(counted(name));
  for (const old of ["unused/.go2pins-seal", "used/.go2pins-seal", "mine", ".go2pins-scratch-old"]) {
    utimesSync(`${root}/tools/${old}`, daysAgo(31), daysAgo(31));
  }
  await cache.ensure(counted("used"));
  await cache.ensure(counted("new"));
  assert.deepEqual(cache.names(), [".go2pins-scratch-new", "mine", "new", "used"]);
});

test("a cache folder that cannot be made is a clear error", async () => {
  const cache = new ToolCache(path.join(folderWith({ file: "" }), "file"), assert.fail);
  await assert.rejects(cache.ensure(counted()), /Cannot write to the cache folder: .* Set GO2PINS_CACHE/);
});

test("a lock admits one run at a time, and one that a dead run left expires", async () => {
  const lock = path.join(folderWith(), "lock");
  mkdirSync(lock);
  utimesSync(lock, daysAgo(1), daysAgo(1));
  const events = [];
  const work = async () => {
    events.push("in");
    await sleep(20);
    events.push("out");
  };
  await Promise.all([withLock(lock, undefined, work), withLock(lock, undefined, work)]);
  assert.deepEqual(events, ["in", "out", "in", "out"]);
  assert.ok(!existsSync(lock));
});
