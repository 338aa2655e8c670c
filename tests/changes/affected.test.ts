import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { affectedSince, type Scope } from "../../src/changes/index.ts";
import { InputError } from "../../src/errors.ts";
import { type Files, newFolder, TestRepository } from "./repository.ts";

const go = (name: string, ...imports: string[]) =>
  `package ${name}\n\n${imports.map((each) => `import _ "${each}"\n`).join("")}\nfunc F() int { return 1 }\n`;
const edited = (name: string, ...imports: string[]) => go(name, ...imports).replace("return 1", "return 2");

const project: Files = {
  "go.mod": "module m\n\ngo 1.22\n",
  "README.md": "text",
  "low/low.go": go("low"),
  "low/low_test.go": go("low"),
  "mid/mid.go": go("mid", "m/low"),
  "top/top.go": go("top", "m/mid", "fmt"),
  "user/user.go": go("user"),
  "user/user_test.go": go("user_test", "m/low"),
  "far/far.go": go("far", "m/user", "m/testdata/fake", "v.example/dep"),
  "testdata/fake/fake.go": go("fake"),
  "vendor/v.example/dep/dep.go": go("dep"),
  "pages/pages.go": 'package pages\n\nimport _ "embed"\n\n//go:embed "a b.txt" all:static *.tmpl\nvar s string\n',
  "pages/a b.txt": "1",
  "site/site.go": go("site", "m/pages"),
  "linked/go.mod": "module linked\n\nreplace (\n\tm v1.0.0 => ../ // here\n)\n",
  "linked/linked.go": go("linked", "m/mid"),
  "pinned/go.mod": "module pinned\n\nrequire m v1.0.0\n",
  "pinned/pinned.go": go("pinned", "m/mid"),
};
const rootModule = ["far", "low", "mid", "pages", "site", "top", "user"];

async function affected(repository: TestRepository, scope: Partial<Scope> = {}, ref = "HEAD") {
  const { groups } = await affectedSince({ folder: repository.root, ref, ...scope });
  const folders = groups.flatMap(({ folder, patterns }) => patterns.map((each) => path.join(folder, each)));
  return folders.map((folder) => path.relative(repository.root, folder)).sort();
}

function withProject(extra: Files = {}) {
  const repository = new TestRepository();
  repository.commit({ ...project, ...extra });
  return repository;
}

const cases: [string, Files, string[]][] = [
  ["a README", { "README.md": "more" }, []],
  ["a comment", { "low/low.go": `// Package low is low.\n${go("low")}` }, []],
  ["code", { "low/low.go": edited("low") }, ["linked", "low", "mid", "top", "user"]],
  ["a test", { "low/low_test.go": edited("low") }, ["low"]],
  ["a new file", { "top/né w.go": "package top\n" }, ["top"]],
  ["assembly", { "top/top.s": "" }, ["top"]],
  ["a deleted package", { "mid/mid.go": null }, ["linked", "top"]],
  ["a renamed package", { "mid/mid.go": null, "middle/mid.go": go("mid", "m/low") }, ["linked", "middle", "top"]],
  ["an embedded file", { "pages/a b.txt": "2" }, ["pages", "site"]],
  ["an embedded folder", { "pages/static/css/.x": "" }, ["pages", "site"]],
  ["an embedded glob", { "pages/x.tmpl": "" }, ["pages", "site"]],
  ["a file that is not embedded", { "pages/notes.txt": "" }, []],
  ["a package in testdata", { "testdata/fake/fake.go": edited("fake") }, ["far"]],
  ["a vendored package", { "vendor/v.example/dep/dep.go": edited("dep") }, ["far"]],
  ["go.sum", { "go.sum": "" }, [...rootModule, "linked"]],
  ["a nested go.mod", { "pinned/go.mod": "module pinned\n" }, ["pinned"]],
  ["a deleted go.mod", { "pinned/go.mod": null }, ["pinned"]],
  ["a go.mod that takes a package away", { "mid/go.mod": "module other\n" }, ["linked", "mid", "top"]],
  ["go.work", { "go.work": "use .\n" }, [...rootModule, "linked", "pinned"]],
  ["the configuration", { ".github/go2pins.json": "{}" }, [...rootModule, "linked", "pinned"]],
  ["one module's configuration", { "pinned/config.json": "{}" }, ["pinned"]],
];
for (const [name, change, want] of cases) {
  test(`a change of ${name}`, async () => {
    const repository = withProject();
    repository.commit(change);
    assert.deepEqual(await affected(repository, {}, "HEAD^"), [...want].sort());
  });
}

test("uncommitted and untracked files count, and the other branch's later commits do not", async () => {
  const repository = withProject();
  repository.git("branch", "topic");
  repository.commit({ "low/low.go": edited("low") });
  repository.git("switch", "-q", "topic");
  repository.write({ "top/top.go": edited("top"), "fresh/fresh.go": go("fresh") });
  assert.deepEqual(await affected(repository, {}, "main"), ["fresh", "top"]);
});

test("a workspace joins its modules", async () => {
  const repository = withProject({ "go.work": "go 1.22\nuse (\n\t.\n\t./pinned\n)\n" });
  repository.write({ "mid/mid.go": edited("mid") });
  assert.deepEqual(await affected(repository), ["linked", "mid", "pinned", "top"]);
});

test("generated code that git ignores may have changed with anything but Markdown", async () => {
  const repository = withProject({
    ".gitignore": "*.pb.go\noutput/\n",
    "top/api.pb.go": "package top\n",
    "output/go.mod": "module model\n",
    "output/main.go": go("main"),
  });
  repository.write({ "README.md": "more" });
  assert.deepEqual(await affected(repository), []);
  repository.write({ "api.proto": "" });
  assert.deepEqual(await affected(repository), ["top"]);
});

test("a file whose imports do not parse may import anything", async () => {
  const repository = withProject({ "odd/odd.go": 'package odd\nimport ("m/low" ??\n' });
  repository.write({ "top/top.go": edited("top") });
  assert.deepEqual(await affected(repository), ["odd", "top"]);
});

test("a linked source file changes with its target", async () => {
  const repository = withProject({ "_shared/x.txt": go("top") });
  symlinkSync("../_shared/x.txt", path.join(repository.root, "top/x.go"));
  repository.commit();
  repository.write({ "_shared/x.txt": edited("top") });
  assert.deepEqual(await affected(repository), ["top"]);
});

test("a submodule that moves affects its importers", async () => {
  const repository = withProject({ "top/sub.go": go("top", "m/_sub/lib") });
  repository.write({ "_sub/README": "" });
  const submodule = new TestRepository(path.join(repository.root, "_sub"));
  submodule.commit({ "lib/lib.go": go("lib") });
  repository.commit();
  submodule.commit({ "lib/lib.go": edited("lib") });
  assert.deepEqual(await affected(repository), ["top"]);
});

test("patterns, the folder and named configuration files set the scope", async () => {
  const repository = withProject({ "go.mod": "module m\nignore ./site\n" });
  repository.write({ "rules.ltl": "" });
  const configFiles = [path.join(repository.root, "rules.ltl")];
  const within = (...patterns: string[]) => affected(repository, { patterns, configFiles });
  assert.deepEqual(await within("./top", "m/lo...", "./pinned/..."), ["low", "pinned", "top"]);
  assert.deepEqual(await within("!./p...", "!m/far", "!./linked"), ["low", "mid", "top", "user"]);
  assert.deepEqual(await affected(repository, { folder: path.join(repository.root, "mid"), configFiles }), ["mid"]);
  await assert.rejects(within("./tpo/..."), /\.\/tpo\/\.\.\. matches no package/);
});

test("an unknown ref and a folder outside git are input errors", async () => {
  await assert.rejects(affected(withProject(), {}, "--output=x"), /knows no commit "--output=x"/);
  await assert.rejects(affectedSince({ folder: newFolder(), ref: "HEAD" }), InputError);
});
