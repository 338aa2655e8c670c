import assert from "node:assert/strict";
import { test } from "node:test";
import { lineAt } from "../../src/changes/lines.ts";
import { TestRepository } from "./repository.ts";

test("lines are followed through insertions, deletions, edits and a new name", async () => {
  const lines = (letters: string) => [...letters].map((letter) => `line ${letter}\n`).join("");
  const repository = new TestRepository();
  const commit = repository.commit({ "old.go": lines("abcdefghijkl") });
  repository.commit({ "old.go": null, "[né w].go": lines("XabdeYhijkl") });
  const at = async (line: number) =>
    Object.values(await lineAt(repository, commit, { before: "old.go", after: "[né w].go" }, line));
  assert.deepEqual(await Promise.all([1, 2, 3, 4, 6, 7].map(at)), [
    [1, 0, false],
    [1, 1, true],
    [2, 2, true],
    [4, 4, true],
    [6, 7, false],
    [8, 8, true],
  ]);
});
