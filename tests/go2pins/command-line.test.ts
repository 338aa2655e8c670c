import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { dist, folderWith, go2pins, write } from "../cli/go2pins.ts";
import { mc, outcomes, statesOf, transpile } from "./output.ts";

const program = `package main

type node struct {
  name string
  next *node
}

var (
  level, hidden int
  small         uint8
  grid          [2][2]int8
  list          []int
  head          *node
  ready         bool
  table         = map[int]int{}
)

func visit(n int) {
  if n > 0 {
    visit(n - 1)
  }
}

func main() {
  hidden = 2
  level = 1
  level = hidden
  small = 200
  grid[1][0] = -3
  list = append(list, 7)
  head = &node{"bob", nil}
  table[1] = 1
  ready = true
  visit(2)
}
`;

const formulae = [
  '[] "main_level <= 2"',
  '[] "level != 1"',
  "<> (ready && small > 0 && grid[0][0] == 0 && len(list) + len(table) > 0 && head != nil) && <> main_visit_n == 2",
];
const folder = folderWith({ "p.go": program, "formulae.txt": `${formulae.join("\n")}\n` });
const output = path.join(folder, "output");
const configOf = (model) => JSON.parse(readFileSync(path.join(model, "config.json"), "utf8"));
transpile(folder, "-formulae", "formulae.txt", "p.go");

/** A copy of the model whose source is gone. */
function orphan() {
  const copy = path.join(folderWith(), "moved");
  cpSync(output, copy, { recursive: true });
  const manifest = JSON.parse(readFileSync(path.join(copy, "model.json"), "utf8"));
  manifest.source.folder = path.join(copy, "gone");
  write(copy, { "model.json": JSON.stringify(manifest) });
  return copy;
}

test("the formulae are saved, listed, and checked by index", () => {
  assert.deepEqual(configOf(output), { formulae });
  assert.equal(mc(output, "-formulae").stdout, formulae.map((text, index) => `${index}: ${text}\n`).join(""));
  assert.deepEqual(outcomes(output), ["verified", "verified", "formula", "verified"]);
  assert.equal(mc(output, "-formula", "0", "-backend", "spot", "-nb-threads", "1").status, 0);
  const violated = mc(output, "-formula", "1");
  assert.match(violated.stdout, /write level +p.go:26 +level = 1, level != 1 = false/);
  assert.equal(violated.status, 1);
});

for (const [args, message] of [
  [["-formula", "3"], /no formula "3"; the indexes are 0 to 2\./],
  [["-formula", "-1"], /the indexes are 0 to 2/],
  [["-backend", "nusmv"], /-backend: "nusmv"/],
  [["-nb-threads", "0"], /-nb-threads: "0" is not a whole number/],
  [["-kripke"], /Did you mean -kripke-size\?/],
  [["[]", "ready"], /A formula is one argument/],
  [["[] (ready"], /column/],
  [["[] levle == 0"], /Did you mean "level"\?/],
]) {
  test(`go2pins-mc ${args.join(" ")} is refused`, () => {
    const { status, stderr } = mc(output, ...args);
    assert.match(stderr, message);
    assert.equal(status, 2);
  });
}

test("a new formula over kept variables needs no source, and has the verdict that check gives it", () => {
  const fresh = [
    "<> level == 1",
    "[] level < 2",
    '<> "small + 100 == 44 && small / 3 % 5 == 1"',
    '<> "-grid[level-1][0] * 100 == 44"',
    "<> (grid[1][0] < -2 && list[0] == 7 && len(table) == 1)",
    "[] list[0] == 7",
    '<> "head.name > `alice` && len((*head).name) == 3 && head.next == nil && !ready"',
    "<> head.next.next == nil",
    "[] forall i in visit: n@(i+1) == n@i - 1",
    "[] main_visit__depth < 3",
  ].flatMap((formula) => ["-ltl", formula]);
  const copy = orphan();
  const compiled = JSON.parse(go2pins(folder, ["check", "--format", "json", ...fresh, "p.go"]).stdout).results;
  const wanted = "verified verified formula verified verified verified formula verified formula verified formula";
  assert.equal(compiled.map(({ kind, verdict }) => kind ?? verdict).join(" "), wanted);
  assert.equal(outcomes(copy, ...fresh).join(" "), wanted);
  assert.equal(mc(copy, "<> ready").status, 0);
  assert.match(mc(copy, "<> hidden == 2").stderr, /built without the atom "hidden == 2", and its source is no longer/);
});

test("a variable that was not kept is not listed, and takes a new transpilation", () => {
  const { stdout } = mc(output, "-list-variables");
  assert.match(stdout, /^main_grid +\[2\]\[2\]int8$/m);
  assert.match(stdout, /^main_visit_n +int$/m);
  assert.doesNotMatch(stdout, /hidden/);
  const { status, stderr } = mc(output, "[] hidden == 0");
  assert.match(stderr, /transpiled again/);
  assert.equal(status, 1);
});

test("-display draws the states that -kripke-size counts", () => {
  const { status, stdout } = mc(output, "-display");
  assert.match(stdout, /^digraph states \{.*main_level = 1.*"exit 0".*\}\n$/s);
  assert.equal(stdout.match(/^ {2}s\d+ \[/gm).length, statesOf(output));
  assert.equal(status, 0);
});

test("the module builds wherever it lies", () => {
  const copy = orphan();
  rmSync(path.join(copy, "go2pins-mc"));
  execFileSync("make", { cwd: copy, stdio: "pipe" });
  assert.equal(mc(copy, "-formula", "1").status, 1);
});

test("config.json is read each time, and its settings outlast a new transpilation", () => {
  const copy = orphan();
  write(copy, {
    "config.json": '{"formulae": ["<> level == 9"], "backend": "spot", "threads": 1}',
    "notes.txt": "mine",
  });
  assert.deepEqual(outcomes(copy), ["verified", "formula"]);
  write(folder, { "directive/p.go": program.replace("func main", "//go2pins:always level < 3\nfunc main") });
  transpile(folder, "-o", copy, "-ltl", "<> ready", "directive/p.go");
  const { formulae: saved, ...settings } = configOf(copy);
  assert.deepEqual([saved[0], saved[1].entry, settings], ["<> ready", "main", { backend: "spot", threads: 1 }]);
  assert.deepEqual(outcomes(copy), ["verified", "verified", "verified"]);
  assert.ok(existsSync(path.join(copy, "notes.txt")));
});

test("a folder that go2pins did not make is left alone", () => {
  const other = folderWith({ "p.go": program, "output/config.json": '{"formulae": []}' });
  for (const name of ["output", ".", "p.go"]) {
    const { status, stderr } = go2pins(other, ["-o", name, "p.go"]);
    assert.match(stderr, /exists, and go2pins did not make it/);
    assert.equal(status, 2);
  }
  assert.deepEqual(readdirSync(path.join(other, "output")), ["config.json"]);
});

test("pslrec and ltlrec print the expansion", () => {
  const formula = "[] forall i in fact upto 2: n@(i+1) < n@i";
  const expansion = /^\[\] \(*"main_fact__depth >= 2" -> "main_fact_n__at2 < main_fact_n__at1"\)*\n$/;
  for (const name of ["pslrec", "ltlrec"]) {
    assert.match(go2pins(folder, [name, formula]).stdout, expansion);
    assert.match(execFileSync(process.execPath, [path.join(dist, `${name}.js`), formula]).toString(), expansion);
  }
});
