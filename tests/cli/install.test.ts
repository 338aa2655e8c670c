import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { commitAll, dist, environment, folderWith, project } from "./go2pins.ts";

/** The project as it would be released: its manifest and the bundle under test. */
function release() {
  const folder = folderWith();
  for (const name of ["package.json", "package-lock.json", "LICENSE", ".gitignore"])
    cpSync(path.join(project, name), path.join(folder, name));
  cpSync(dist, path.join(folder, "dist"), { recursive: true });
  return folder;
}

/** With an empty cache and no network, so that nothing but the package itself can be installed. */
function npm(cwd, ...args) {
  const flags = ["--offline", "--no-audit", "--no-fund", "--loglevel=error", `--cache=${folderWith()}`];
  return execFileSync("npm", [...args, ...flags], { cwd, encoding: "utf8" }).trim();
}

function assertInstallWorks(specification) {
  const user = folderWith({ "package.json": "{}" });
  npm(user, "install", specification);
  const module = folderWith({ "go.mod": "module m\n\ngo 1.25\n" });
  commitAll(module);
  cpSync(path.join(project, "examples/buggy/bank"), module, { recursive: true });
  const go2pins = path.join(user, "node_modules/.bin/go2pins");
  // --since loads tree-sitter's files from beside the bundle.
  const { status, stdout, stderr } = spawnSync(go2pins, ["check", "--since", "HEAD"], {
    cwd: module,
    env: environment,
    encoding: "utf8",
  });
  assert.match(stdout, /✗ Deadlock in TestTransferBothWays/, stderr);
  assert.equal(status, 1);
}

test("go2pins check works when installed from npm pack", () => {
  const folder = release();
  assertInstallWorks(path.join(folder, npm(folder, "pack")));
});

test("go2pins check works when installed from a git URL", () => {
  const folder = release();
  commitAll(folder);
  assertInstallWorks(`git+${pathToFileURL(folder)}`);
});

const bundledPackages = (text) =>
  new Set([...text.matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)].map(([, name]) => name));

test("the command line holds none of the action's libraries, and each that it holds has its licence", () => {
  const bundle = readFileSync(path.join(dist, "cli.js"), "utf8");
  const packages = [...bundledPackages(bundle)];
  const licenses = readFileSync(path.join(dist, "licenses.txt"), "utf8");
  assert.ok(packages.includes("web-tree-sitter"));
  assert.deepEqual(
    packages.filter((name) => /^@(actions|octokit|azure)\//.test(name)),
    [],
  );
  assert.deepEqual(
    [...packages, "tree-sitter-go"].filter((name) => !licenses.includes(`\n${name} `)),
    [],
  );
  assert.ok(!bundle.includes(`${project}${path.sep}`), "the bundle names the folder that it was built in");
});
