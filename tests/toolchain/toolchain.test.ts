import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { childEnvironment } from "../../src/toolchain/environment.ts";
import { defaultProxy } from "../../src/toolchain/go.ts";
import { defaultCacheFolder, hostOf } from "../../src/toolchain/host.ts";
import { prepareToolchain } from "../../src/toolchain/index.ts";
import { runProcess } from "../../src/toolchain/process.ts";
import { boilerplate, fakeGo, folderWith } from "./scratch.ts";

const prepare = (options) =>
  prepareToolchain({
    folder: folderWith(),
    environment: { ...process.env, GOPROXY: "off" },
    cacheFolder: folderWith(),
    boilerplate,
    ...options,
  });

test("the real Go builds the exporter once for each content of its own sources", async () => {
  const said = [];
  const shared = { cacheFolder: folderWith(), log: (message) => said.push(message) };
  const hostile = { GOFLAGS: "-mod=vendor -nonsense", GOOS: "plan9", GOROOT: "/nowhere", GOTOOLCHAIN: "go1.99.0" };
  const first = await prepare({ ...shared, environment: { ...process.env, GOPROXY: "off", ...hostile } });
  assert.equal((await runProcess(first.exporter, [], { env: {} })).stderr, "exporter\n");

  const second = await prepare({ ...shared, boilerplate: { ...boilerplate, "runtime/new.go": "package new\n" } });
  assert.equal(readFileSync(path.join(second.boilerplate, "runtime/new.go"), "utf8"), "package new\n");
  assert.notEqual(second.boilerplate, first.boilerplate);
  assert.deepEqual([second.exporter, said.length], [first.exporter, 1]);

  const main = boilerplate["exporter/main.go"].replace('"exporter"', '"changed"');
  const third = await prepare({ ...shared, boilerplate: { ...boilerplate, "exporter/main.go": main } });
  assert.equal((await runProcess(third.exporter, [], { env: {} })).stderr, "changed\n");
});

test("each Go has its own exporter", async () => {
  const cacheFolder = folderWith();
  for (const version of ["1.25.3", "1.25.4"]) {
    const tools = await prepare({ cacheFolder, environment: { PATH: folderWith({ go: fakeGo(version) }) } });
    assert.equal(readFileSync(tools.exporter, "utf8"), `built by ${version}\n`);
  }
});

test("a build that fails is tried without Go's caches, and then reported", async () => {
  const failing = (condition) => ({
    PATH: folderWith({
      go: fakeGo("1.25.3").replace("while", `if ${condition}; then echo garbled >&2; exit 1; fi\nwhile`),
    }),
    GOCACHE: "/damaged",
  });
  const warnings = [];
  await prepare({ environment: failing('[ "$GOCACHE" = /damaged ]'), warn: (message) => warnings.push(message) });
  assert.match(warnings.join(), /go clean -cache -modcache.*garbled/s);
  await assert.rejects(prepare({ environment: failing("true") }), /Cannot build the SSA exporter.*garbled/s);
});

test("children get an allow-list of the environment", async () => {
  const secrets = [
    "GITHUB_TOKEN",
    "GH_TOKEN",
    "INPUT_TOKEN",
    "ACTIONS_RUNTIME_TOKEN",
    "GOOGLE_KEY",
    "GIT_CONFIG_VALUE_0",
  ];
  const { env } = await prepare({
    environment: {
      ...Object.fromEntries(secrets.map((name) => [name, "secret"])),
      PATH: folderWith({ go: fakeGo("1.25.3") }),
      GOTOOLCHAIN: "auto",
      GOPRIVATE: "a.test",
      https_proxy: "proxy.test",
      CC: "clang",
    },
  });
  assert.doesNotMatch(JSON.stringify(env), /secret/);
  assert.deepEqual(
    [env.GOTOOLCHAIN, env.GOPRIVATE, env.https_proxy, env.CC],
    ["local", "a.test", "proxy.test", "clang"],
  );
});

test('modules come "direct" only if the user says so', async () => {
  const PATH = folderWith({ go: fakeGo("1.25.3", { GOPROXY: defaultProxy }) });
  assert.equal((await prepare({ environment: { PATH } })).env.GOPROXY, "https://proxy.golang.org");
  assert.equal((await prepare({ environment: { PATH, GOPROXY: defaultProxy } })).env.GOPROXY, defaultProxy);
});

test("without a home folder, Go's caches lie in ours", async () => {
  const PATH = folderWith({ go: fakeGo("1.25.3", { GOCACHE: "off", GOMODCACHE: "" }) });
  const { env, cacheFolder } = await prepare({ environment: { PATH } });
  assert.deepEqual([path.dirname(env.GOCACHE), path.dirname(env.GOMODCACHE)], [cacheFolder, cacheFolder]);
});

test("Windows, macOS and Linux have their own places and names", () => {
  const [windows, mac, linux] = [hostOf("win32", "x64"), hostOf("darwin", "arm64"), hostOf("linux", "x64")];
  assert.deepEqual(windows, { os: "windows", arch: "amd64" });
  assert.equal(defaultCacheFolder({ LOCALAPPDATA: "C:\\Local" }, windows), "C:\\Local\\go2pins");
  assert.equal(defaultCacheFolder({ HOME: "/Users/a" }, mac), "/Users/a/Library/Caches/go2pins");
  assert.equal(defaultCacheFolder({ HOME: "/home/a", XDG_CACHE_HOME: "/x" }, linux), "/x/go2pins");
  assert.equal(defaultCacheFolder({ HOME: "/home/a", XDG_CACHE_HOME: "x" }, linux), "/home/a/.cache/go2pins");
  const env = childEnvironment({ Path: '.;"C:\\Program Files\\Go\\bin";;D:\\b', SystemRoot: "C:\\Windows" }, windows);
  assert.deepEqual([env.PATH, env.SYSTEMROOT], ["C:\\Program Files\\Go\\bin;D:\\b", "C:\\Windows"]);
});

test("a child gets its arguments and input as they are, and its exit code is no error", async () => {
  const script = "process.stdin.pipe(process.stdout); console.error(process.argv[1]); process.exitCode = 3";
  const input = "é".repeat(200_000);
  const result = await runProcess(process.execPath, ["-e", script, "$HOME; *"], { env: {}, input });
  assert.deepEqual(result, { code: 3, signal: null, stdout: input, stderr: "$HOME; *\n" });
  await assert.rejects(runProcess(path.join(folderWith(), "absent"), [], { env: {} }), { code: "ENOENT" });
  const stopped = runProcess(process.execPath, ["-e", "setTimeout(() => {}, 9000)"], {
    env: {},
    signal: AbortSignal.timeout(10),
  });
  await assert.rejects(stopped, { name: "AbortError" });
});
