import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { InputError } from "../../src/errors.ts";
import { defaultVersion, newestSupported } from "../../src/toolchain/go-choice.ts";
import { parseRequirements } from "../../src/toolchain/go-requirement.ts";
import { compareVersions } from "../../src/toolchain/go-version.ts";
import { prepareToolchain } from "../../src/toolchain/index.ts";
import { goProxy, release } from "./go-proxy.ts";
import { boilerplate, fakeGo, folderWith } from "./scratch.ts";

const published = [
  "1.25.0",
  "1.25.3",
  "1.25.10",
  defaultVersion,
  "1.26.0",
  "1.26.2",
  newestSupported,
  "1.27rc1",
  "1.98.0",
];

// `want` is the version that is used, and whether it was downloaded, or else the error.
const cases = [
  { name: "PATH is new enough", path: "1.25.1", mod: "go 1.22", want: "1.25.1" },
  { name: "PATH is exactly new enough", path: "1.25.3", mod: "go 1.25.3", want: "1.25.3" },
  { name: "PATH is newer than go-version", path: "1.26.0", asked: "1.25.3", want: "1.26.0" },
  { name: "PATH has a distribution's build", path: "1.25.4 X:nodwarf5", want: "1.25.4 X:nodwarf5" },
  { name: "PATH is too old for us", path: "1.24.9", mod: "go 1.22", want: `${defaultVersion} downloaded` },
  { name: "PATH is too old for the module", path: "1.25.3", mod: "go 1.25.10", want: "1.25.10 downloaded" },
  { name: "PATH is older than go-version", path: "1.25.3", asked: "1.26.0", want: "1.26.0 downloaded" },
  { name: "no Go and no go.mod", want: `${defaultVersion} downloaded` },
  { name: "a go line without a patch", mod: "go 1.26", want: "1.26.0 downloaded" },
  { name: "a go line of our oldest series", mod: "go 1.25", want: "1.25.0 downloaded" },
  { name: "a release candidate", path: "1.26.2", mod: "go 1.27rc1", want: "1.27rc1 downloaded" },
  { name: "the toolchain line wins", path: "1.25.3", mod: "go 1.25.0\ntoolchain go1.26.2", want: "1.26.2 downloaded" },
  { name: "an older toolchain line loses", mod: "go 1.26.0\ntoolchain go1.25.3", want: "1.26.0 downloaded" },
  { name: "a custom toolchain counts as its version", mod: "toolchain go1.25.3-mine", want: "1.25.3 downloaded" },
  { name: "toolchain default", mod: "go 1.25.3\ntoolchain default", want: "1.25.3 downloaded" },
  { name: "go.work wins over go.mod", work: "go 1.26.2", mod: "go 1.25.3", want: "1.26.2 downloaded" },
  { name: "GOWORK=off", work: "go 1.26.2", mod: "go 1.25.3", env: { GOWORK: "off" }, want: "1.25.3 downloaded" },
  {
    name: "go-version wins over the toolchain line",
    mod: "toolchain go1.26.2",
    asked: "go1.25.3",
    want: "1.25.3 downloaded",
  },
  { name: "a series is its newest patch", asked: "1.25", want: "1.25.10 downloaded" },
  { name: "a series with x", asked: "1.26.x", mod: "go 1.26.1", want: `${defaultVersion} downloaded` },
  { name: "stable is the newest that we know", asked: "stable", want: `${newestSupported} downloaded` },
  { name: "go-version too old for us", asked: "1.22", want: /go-version 1.22 is too old: go2pins asks for Go 1.25.0/ },
  {
    name: "go-version too old for the module",
    asked: "1.25.3",
    mod: "go 1.26",
    want: /too old: .*go\.mod:2 asks for Go 1.26/,
  },
  { name: "go-version is no version", path: "1.26.0", asked: "../1.25", want: /"..\/1.25" is not a version of Go/ },
  { name: "a series without such a patch", asked: "1.25", mod: "go 1.25.40", want: /lists no such release/ },
  {
    name: "a version that does not exist",
    mod: "go 1.26.40",
    want: /go\.mod:2 asks for Go 1.26.40 .* no go on PATH.*HTTP 404/,
  },
  {
    name: "a toolchain line with a path",
    mod: "toolchain go1.25.3-/../x",
    want: /go\.mod:2: .* is not a version of Go/,
  },
  { name: "PATH has a later patch than we know", path: "1.27.40", want: "1.27.40" },
  { name: "PATH is too new", path: "1.98.0", mod: "go 1.25", want: `${newestSupported} downloaded` },
  { name: "PATH has a candidate that is too new", path: "1.98rc1", want: `${newestSupported} downloaded` },
  { name: "PATH is too new, and go-version is not", path: "1.98.0", asked: "1.25", want: "1.25.10 downloaded" },
  { name: "go-version is too new", asked: "1.98", want: `${newestSupported} downloaded` },
  { name: "the toolchain line is too new", path: "1.26.2", mod: "go 1.25\ntoolchain go1.98.0", want: "1.26.2" },
  { name: "the go line is too new", path: "1.98.0", mod: "go 1.98", want: /go2pins needs an update: .*go\.mod:2/ },
  {
    name: "PATH is too new, and there is no other",
    path: "1.98.0",
    env: { GOPROXY: "off" },
    want: /go2pins needs an update, or an older Go: the go on PATH is 1.98.0.*GOPROXY=off/,
  },
  { name: "GOPROXY=off", env: { GOPROXY: "off" }, want: /GOPROXY=off forbids downloads/ },
  { name: "GOSUMDB=off", env: { GOSUMDB: "off" }, want: /GOSUMDB=off .* cannot be verified/ },
];

test("which Go is used", async (t) => {
  const proxy = await goProxy(
    t,
    published.map((version) => release(version)),
  );
  for (const { name, want, ...given } of cases) {
    await t.test(name, async () => {
      const top = folderWith({
        "m/package/x.go": "",
        ...(given.mod && { "m/go.mod": `module m\n${given.mod}\n` }),
        ...(given.work && { "go.work": `${given.work}\nuse ./m\n` }),
      });
      proxy.requests.length = 0;
      const preparing = prepareToolchain({
        folder: path.join(top, "m/package"),
        environment: { PATH: folderWith(given.path ? { go: fakeGo(given.path) } : {}), ...proxy.env, ...given.env },
        goVersion: given.asked,
        cacheFolder: folderWith(),
        boilerplate,
      });
      if (typeof want !== "string") {
        return assert.rejects(preparing, (error) => error instanceof InputError && want.test(error.message));
      }
      const tools = await preparing;
      assert.equal(tools.goVersion + (proxy.requests.length ? " downloaded" : ""), `go${want}`);
      assert.equal(readFileSync(tools.exporter, "utf8"), `built by ${tools.goVersion.slice(2)}\n`);
      assert.equal(tools.env.PATH.split(path.delimiter)[0], path.dirname(tools.go));
    });
  }
});

test("stable is no release candidate", async (t) => {
  const proxy = await goProxy(t, [release("1.26.2"), release("1.27rc1")]);
  const options = { folder: folderWith(), environment: proxy.env, cacheFolder: folderWith(), boilerplate };
  assert.equal((await prepareToolchain({ ...options, goVersion: "stable" })).goVersion, "go1.26.2");
});

test("a toolchain line that cannot be met is a warning if the Go on PATH will do", async () => {
  const warnings = [];
  const tools = await prepareToolchain({
    folder: folderWith({ "go.mod": "module m\ngo 1.25.0\ntoolchain go1.26.2\n" }),
    environment: { PATH: folderWith({ go: fakeGo("1.25.3") }), GOPROXY: "off" },
    cacheFolder: folderWith(),
    warn: (message) => warnings.push(message),
    boilerplate,
  });
  assert.equal(tools.goVersion, "go1.25.3");
  assert.match(warnings.join(), /go\.mod:3 asks for Go 1.26.2 .* Going on with Go 1.25.3/);
});

test("an old Go's own settings say where to download, and a broken one is passed over", async (t) => {
  const proxy = await goProxy(t, [release(defaultVersion)]);
  for (const environment of [
    { PATH: folderWith({ go: fakeGo("1.21.0", proxy.env) }) },
    { PATH: folderWith({ go: "#!/bin/sh\nexit 1\n" }), ...proxy.env },
  ]) {
    const tools = await prepareToolchain({ folder: folderWith(), environment, cacheFolder: folderWith(), boilerplate });
    assert.equal(tools.goVersion, `go${defaultVersion}`);
  }
});

test("a go that the repository supplies through a relative PATH is not run", async () => {
  const repository = folderWith({ go: fakeGo("1.99.0") });
  const PATH = [path.relative(process.cwd(), repository), "", folderWith({ go: fakeGo("1.25.3") })].join(
    path.delimiter,
  );
  const tools = await prepareToolchain({
    folder: repository,
    environment: { PATH },
    cacheFolder: folderWith(),
    boilerplate,
  });
  assert.equal(tools.goVersion, "go1.25.3");
});

test("go.mod is read past comments, blocks and carriage returns", () => {
  const text = "// go 1.1\r\nmodule m\r\nrequire (\r\n\tgo v1.0.0\r\n)\r\n  go\t1.25.3 // why\r\n";
  assert.deepEqual(parseRequirements(text, "go.mod"), { go: { version: "1.25.3", origin: "go.mod:6" } });
});

test("versions are ordered as Go orders them", () => {
  const ordered = ["1.9", "1.25", "1.25beta2", "1.25rc1", "1.25rc2", "1.25.0", "1.25.2", "1.25.10", "1.26"];
  assert.deepEqual(ordered.toReversed().sort(compareVersions), ordered);
});
