import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { readSources } from "../../src/report/sources.ts";
import { deadlock, reportOf, step } from "./samples.ts";

test("only Go files under the root are read, with plain line ends", (t) => {
  const top = mkdtempSync(path.join(tmpdir(), "go2pins-"));
  t.after(() => rmSync(top, { recursive: true }));
  const root = path.join(top, "root");
  mkdirSync(path.join(root, "folder.go"), { recursive: true });
  writeFileSync(path.join(root, "é a.go"), "\uFEFFpackage a\r\n");
  writeFileSync(path.join(root, "notes.txt"), "not Go");
  writeFileSync(path.join(top, "outside.go"), "package outside");
  symlinkSync(path.join(top, "outside.go"), path.join(root, "link.go"));
  symlinkSync(path.join(root, "notes.txt"), path.join(root, "notes.go"));
  const files = [
    "é a.go",
    "notes.txt",
    "notes.go",
    "link.go",
    "folder.go",
    "../outside.go",
    path.join(top, "outside.go"),
    "sync/mutex.go",
  ];
  const report = reportOf({ ...deadlock, trace: files.map((file) => step(1, 1, "read", { file })) });
  assert.deepEqual([...readSources(report, root)], [["é a.go", "package a\n"]]);
});
