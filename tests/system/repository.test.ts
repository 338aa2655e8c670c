// Checked code reads the repository, and nothing else; it changes nothing; and what it has read decides what is reused.
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { outcomeOf } from "../../bench/harness.ts";
import { folderWith, go2pins, write } from "../cli/go2pins.ts";

const goMod = "module m\n\ngo 1.25\n";
const check = (folder) => go2pins(folder, ["check", "--format", "json", "--run", ".", "--threads", "1", "."]);

test("no path and no link leads out of the repository, and writes stay in the run", () => {
  const outer = folderWith({
    "beside.txt": "private words",
    "repository-twin/file.txt": "private words",
    "repository/go.mod": goMod,
    "repository/.git/config": "private words",
    "repository/top.txt": "public",
    "repository/p/testdata/file.txt": "public",
  });
  const folder = path.join(outer, "repository/p");
  const links = {
    absolute: path.join(outer, "beside.txt"),
    relative: "../../beside.txt",
    folder: outer,
    chain: "relative",
    git: "../.git",
    inside: "testdata/file.txt",
    absoluteInside: path.join(folder, "testdata"),
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, path.join(folder, name));
  const read = (name) => `read(t, ${JSON.stringify(name)})`;
  const refused = {
    Parent: read("../../beside.txt"),
    Absolute: read(links.absolute),
    Twin: read("../../repository-twin/file.txt"),
    AbsoluteLink: read("absolute"),
    RelativeLink: read("relative"),
    LinkedFolder: read("folder/beside.txt"),
    Chain: read("chain"),
    ParentOfLink: read("absoluteInside/../../../beside.txt"),
    Git: read("../.git/config"),
    LinkToGit: read("git/config"),
    OwnLink: `os.Symlink("../../beside.txt", "new"); ${read("new")}`,
    HardLink: `os.Link("../../beside.txt", "new"); ${read("new")}`,
    Renamed: `os.Rename("../../beside.txt", "new"); ${read("new")}`,
    Entered: `os.Chdir("../.."); ${read("beside.txt")}`,
    Listed: `t.Error(os.ReadDir("../.."))`,
    Written: `os.WriteFile("../../beside.txt", nil, 0o644)`,
  };
  const allowed = {
    Testdata: read("testdata/file.txt"),
    Top: read("../top.txt"),
    OutAndBack: read("../../repository/top.txt"),
    Link: `${read("inside")}; ${read("absoluteInside/file.txt")}`,
    Changed: `os.WriteFile("new", []byte("public"), 0o644); os.RemoveAll("testdata"); os.Rename("new", "../top.txt"); ${read("../top.txt")}`,
  };
  write(folder, {
    "p_test.go": `package p

import ("os"; "testing")

func read(t *testing.T, name string) {
  if data, err := os.ReadFile(name); string(data) != "public" { t.Fatal(string(data), err) }
}
${Object.entries({ ...refused, ...allowed })
  .map(([name, body]) => `func Test${name}(t *testing.T) { ${body} }\n`)
  .join("")}`,
  });
  const before = readdirSync(folder);
  const { stdout } = check(folder);
  assert.deepEqual(
    Object.fromEntries(JSON.parse(stdout).results.map((result) => [result.entry.slice(4), outcomeOf(result)])),
    Object.fromEntries([
      ...Object.keys(refused).map((name) => [name, "unsupported"]),
      ...Object.keys(allowed).map((name) => [name, "verified"]),
    ]),
  );
  assert.doesNotMatch(stdout, /private words/);
  assert.deepEqual(readdirSync(folder), before);
  assert.deepEqual(readdirSync(path.join(folder, "testdata")), ["file.txt"]);
  assert.equal(readFileSync(links.absolute, "utf8"), "private words");
});

test("a result is reused only while the files that were read are the same", () => {
  const folder = folderWith({
    "go.mod": goMod,
    "testdata/input": "good",
    "testdata/unread": "a",
    "p_test.go": `package p

import ("os"; "testing")

func TestFiles(t *testing.T) {
  data, _ := os.ReadFile("testdata/input")
  _, err := os.Stat("absent")
  all, _ := os.ReadDir("testdata")
  here, _ := os.Getwd()
  if here[len(here)-6:] == "/moved" || string(data) != "good" || err == nil || len(all) != 2 { t.Fail() }
}
`,
  });
  const after = (files) => {
    write(folder, files);
    const [result] = JSON.parse(check(folder).stdout).results;
    for (const name of Object.keys(files)) if (/absent|extra/.test(name)) rmSync(path.join(folder, name));
    return `${outcomeOf(result)}${result.seconds === 0 ? ", reused" : ""}`;
  };
  assert.equal(after({}), "verified");
  assert.equal(after({ "testdata/unread": "b" }), "verified, reused");
  assert.equal(after({ "testdata/input": "evil" }), "test-failure");
  assert.equal(after({ "testdata/input": "good" }), "verified");
  assert.equal(after({ absent: "" }), "test-failure");
  assert.equal(after({}), "verified");
  assert.equal(after({ "testdata/extra": "" }), "test-failure");
  assert.equal(after({}), "verified");
  const moved = path.join(folderWith(), "moved");
  cpSync(folder, moved, { recursive: true });
  assert.equal(JSON.parse(check(moved).stdout).results[0].kind, "test-failure");
});
