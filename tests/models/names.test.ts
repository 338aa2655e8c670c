// Each exported name of a modelled package of the Go on PATH has a model, or is known to have none.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { toolsOfCheckout } from "../../bench/auditing.ts";
import { exportPackages } from "../../src/compile/frontend/exporter.ts";
import { functionOf, instructionsOf, staticCallee } from "../../src/compile/frontend/inspect.ts";

const packages = `context errors flag fmt iter log math/rand math/rand/v2 os/signal reflect runtime runtime/debug sync
  sync/atomic testing testing/synctest time unique weak`.split(/\s+/);

const folder = mkdtempSync(path.join(tmpdir(), "go2pins-names-"));
after(() => rmSync(folder, { recursive: true, force: true }));

/** Makes a program with a function for each name. */
async function exported(names) {
  const source = [
    "package main",
    ...packages.map((name, index) => `import p${index} "${name}"`),
    ...names.map(({ expression }, index) => `func use${index}() { println(${expression}) }`),
    `func main() { ${names.map((_, index) => `use${index}()`).join("; ")} }`,
  ];
  writeFileSync(path.join(folder, "main.go"), source.join("\n"));
  const release = /\d+\.\d+/.exec(execFileSync("go", ["env", "GOVERSION"], { encoding: "utf8" }))[0];
  writeFileSync(path.join(folder, "go.mod"), `module uses\n\ngo ${release}\n`);
  const request = { folder, patterns: ["."], buildTags: [], tests: false };
  const [{ program, error }] = await exportPackages(request, toolsOfCheckout(folder), () => [
    { package: "uses", atoms: [] },
  ]);
  assert.ifError(error);
  return program;
}

/** Follows the calls through Go's own source of the same package, which may need what the model has replaced. */
function isUnsupported(program, use, name) {
  const reached = new Set([use]);
  for (const func of reached) {
    const instructions = instructionsOf(func);
    if (instructions.some(({ op }) => op === "unsupported")) return true;
    const isOurs = instructions.some(({ file }) => program.files[file ?? 0].ours);
    if (func !== use && !func.wrapper && (isOurs || !name.startsWith(`${func.package}.`))) continue;
    const callees =
      func === use ? instructions.flatMap(({ args }) => args.map(functionOf)) : instructions.map(staticCallee);
    for (const id of callees) if (id) reached.add(program.functions[id]);
  }
  return false;
}

function lacking(program, use, { name, members = [] }) {
  const made = instructionsOf(use).find(({ op }) => op === "alloc");
  if (!made) return isUnsupported(program, use, name) ? [name] : [];
  const { fields = [], methods = [] } = program.types[program.types[use.registers[made.to]].elem];
  const present = [...fields, ...methods.map(({ selector }) => program.selectors[selector])].map((each) => each.name);
  return members.filter((member) => !present.includes(member)).map((member) => `${name}.${member}`);
}

test("go1: the names without a model are those of unmodelled.txt", async () => {
  const lister = path.join(import.meta.dirname, "names");
  const names = JSON.parse(execFileSync("go", ["run", ".", ...packages], { cwd: lister, encoding: "utf8" }));
  const program = await exported(names);
  const byName = new Map(program.functions.map((func) => [func?.name, func]));
  const missing = names.flatMap((name, index) => lacking(program, byName.get(`use${index}`), name));

  const listed = readFileSync(path.join(import.meta.dirname, "unmodelled.txt"), "utf8")
    .replace(/#.*/g, "")
    .split(/\s+/);
  const covers = (known, name) => name === known || name.startsWith(`${known}.`);
  assert.deepEqual(
    missing.filter((name) => !listed.some((known) => covers(known, name))),
    [],
    "model these, or list them",
  );
  // A name that this release does not have may be missing in another.
  const stale = listed.filter(
    (known) => names.some(({ name }) => name === known) && !missing.some((name) => covers(known, name)),
  );
  assert.deepEqual(stale, [], "these have a model now");
});
