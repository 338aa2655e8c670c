// Who may import whom in boilerplate/runtime. docs/architecture.md says what each package owns.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";

const native = ["machine", "program"];
const strategy = ["search", "machine", "wire", "fingerprint"];

/** A package may import only packages that stand before it. */
const allowed = {
  wire: [],
  program: [],
  fingerprint: [],
  varint: [],
  heap: ["program"],
  machine: ["program", "heap", "fingerprint"],
  "native/reflection": native,
  "native/formatting": [...native, "native/reflection"],
  "native/*": native,
  interpreter: ["machine"],
  expression: [...native, "wire"],
  collapse: ["machine", "heap", "program", "fingerprint"],
  trace: ["machine", "program", "wire"],
  graph: ["wire", "fingerprint", "varint"],
  search: ["machine", "trace", "graph", "wire", "fingerprint"],
  "search/cycles": [...strategy, "graph"],
  "search/exhaustive": [...strategy, "graph", "collapse", "varint", "search/cycles"],
  "search/stubborn": [...strategy, "graph"],
  "search/*": strategy,
  "search/portfolio": ["search", "wire", "search/*"],
  trial: ["machine", "search", "wire"],
  command: ["machine", "trace", "trial", "search", "search/portfolio", "wire", "fingerprint"],
  ltsmin: [...strategy, "graph", "search/cycles", "search/sampling", "command"],
  launcher: ["machine", "expression", "command", "wire"],
  audit: [...strategy, "collapse", "search/portfolio", "command"],
};

const family = (name) => name.replace(/\/.*/, "/*");

function importsByPackage() {
  const listing = execFileSync("go", ["list", "-tags=pins", "-f", '{{.ImportPath}} {{join .Imports " "}}', "./..."], {
    cwd: path.resolve(import.meta.dirname, "../../boilerplate/runtime"),
    encoding: "utf8",
  });
  const own = (line) => line.split(" ").flatMap((name) => /^go2pins\/(.+)/.exec(name)?.[1] ?? []);
  return listing.trim().split("\n").map(own);
}

test("each package of the runtime imports only what the design gives it", () => {
  const packages = importsByPackage();
  const faults = packages.flatMap(([name, ...imports]) => {
    const rule = allowed[name] ?? allowed[family(name)];
    if (!rule) return [`${name} has no rule`];
    const stray = imports.filter((other) => !rule.includes(other) && !rule.includes(family(other)));
    return stray.map((other) => `${name} imports ${other}`);
  });
  assert.deepEqual(faults, []);
  const unused = Object.keys(allowed).filter((key) => !packages.some(([name]) => key === name || key === family(name)));
  assert.deepEqual(unused, []);
});

test("the table has no cycle", () => {
  const names = Object.keys(allowed);
  for (const [index, name] of names.entries()) {
    assert.deepEqual(
      allowed[name].filter((other) => names.indexOf(other) >= index),
      [],
      name,
    );
  }
});
