// Which edits leave a race the one that the base has. The findings are written out, and the repository is real.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { Matcher } from "../../src/base/matching.ts";
import { layOut } from "../../src/base/tree.ts";
import { changesSince } from "../../src/changes/git.ts";
import { newFolder, TestRepository } from "../changes/repository.ts";

const source = (body: string, fields = "done, failed") =>
  `package q\n\ntype Q struct{ ${fields} int }\n\nfunc (q *Q) Run() {\n${body}\n}\n\nfunc other() {\n}\n`;

/** The race of a line with itself, on what the line's first selector names. */
function raceAt(text: string, line: number) {
  const place = { file: "q.go", line };
  const action = `write ${/\w+\.\w+/.exec(text.split("\n")[line - 1])[0]}`;
  return { kind: "race", property: "built-in", cause: [place], accesses: [{ ...place, action }] };
}

const before = source("\tq.done++");
const edits: [string, string, Record<number, "old" | "new">][] = [
  ["a comment", source("\tq.done++ // counted"), { 6: "old" }],
  ["another operator", source("\tq.done += 2"), { 6: "old" }],
  ["a renamed field", source("\tq.finished++", "finished, failed"), { 6: "old" }],
  ["a move into another function", source("").replace("other() {", "other(q *Q) {\n\tq.done++"), { 10: "old" }],
  ["another field in its place", source("\tq.failed++"), { 6: "new" }],
  ["an ignore, with a race below it", source("\tq.done++ //go2pins:ignore race rough\n\tq.failed++"), { 7: "new" }],
  ["a comment, with a race above it", source("\tq.failed++\n\tq.done++ // counted"), { 6: "new", 7: "old" }],
  ["a copy", source("\tq.done++").replace("other() {", "other(q *Q) {\n\tq.done++"), { 6: "old", 10: "new" }],
];

for (const [name, after, want] of edits) {
  test(`after ${name}`, async () => {
    const clone = new TestRepository();
    const commit = clone.commit({ "q.go": before });
    clone.write({ "q.go": after });
    const repository = { root: clone.root };
    const changes = await changesSince(repository, commit);
    const base = { repository, commit, changes, root: clone.root, folder: path.join(newFolder(), "base") };
    await layOut(base);
    const findings = Object.keys(want).map((line) => raceAt(after, Number(line)));
    const twins = await new Matcher(base).twins(findings, [raceAt(before, 6)]);
    assert.deepEqual(
      findings.map((finding) => (twins.has(finding) ? "old" : "new")),
      Object.values(want),
    );
  });
}
