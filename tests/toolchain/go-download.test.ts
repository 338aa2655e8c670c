import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { lookUpChecksum, parseDatabase } from "../../src/toolchain/checksum-database.ts";
import { isProgram } from "../../src/toolchain/host.ts";
import { prepareToolchain } from "../../src/toolchain/index.ts";
import { moduleChecksum, readZip } from "../../src/toolchain/module-zip.ts";
import { runProcess } from "../../src/toolchain/process.ts";
import { goProxy, release, zipOf } from "./go-proxy.ts";
import { serve } from "./loopback.ts";
import { boilerplate, folderWith } from "./scratch.ts";

const go = release("1.25.3");
const prepare = (environment, cacheFolder = folderWith()) =>
  prepareToolchain({ folder: folderWith(), environment, goVersion: "1.25.3", cacheFolder, boilerplate });
const keyOf = (proxy, part) => [...proxy.files.keys()].find((file) => file.includes(part));

async function assertRefused(environment, message) {
  const cacheFolder = folderWith();
  await assert.rejects(prepare(environment, cacheFolder), message);
  assert.deepEqual(readdirSync(cacheFolder, { recursive: true }), ["tools"]);
}

test("Go is unpacked as the go command would, and downloaded once", async (t) => {
  const proxy = await goProxy(t, [go]);
  const { go: command, cacheFolder } = await prepare(proxy.env);
  const root = path.resolve(command, "../..");
  assert.ok(isProgram(path.join(root, "pkg/tool/any/compile")));
  assert.equal(readFileSync(path.join(root, "src/go.mod"), "utf8"), "module std\n");
  proxy.requests.length = 0;
  assert.equal((await prepare(proxy.env, cacheFolder)).go, command);
  await prepareToolchain({ folder: folderWith(), environment: proxy.env, goVersion: "1.25", cacheFolder, boilerplate });
  assert.deepEqual(proxy.requests, []);
});

test("a Go that has lost a file is downloaded again", async (t) => {
  const proxy = await goProxy(t, [go]);
  const tools = await prepare(proxy.env);
  const file = path.resolve(tools.go, "../../src/sync/mutex.go");
  rmSync(file);
  await prepare(proxy.env, tools.cacheFolder);
  assert.ok(existsSync(file));
});

test("a cut-off download is retried", async (t) => {
  const proxy = await goProxy(t, [go]);
  proxy.faults.cutOffZips = 1;
  assert.equal((await prepare(proxy.env)).goVersion, "go1.25.3");
  assert.equal(proxy.zips().length, 2);
});

test("an altered archive is refused, and not sought elsewhere", async (t) => {
  const [proxy, next] = [await goProxy(t, [go]), await goProxy(t, [go])];
  proxy.files.set(keyOf(proxy, ".zip"), await zipOf(release("1.25.3", { "src/sync/mutex.go": "altered" })));
  await assertRefused({ ...proxy.env, GOPROXY: `${proxy.url}|${next.url}` }, /Refusing .* its checksum is h1:/);
  assert.deepEqual(next.requests, []);
  proxy.files.set(keyOf(proxy, ".zip"), "<html>Please sign in</html>");
  await assertRefused(proxy.env, /not a sound zip/);
});

test("an altered archive is refused although the proxy alters the checksum to match", async (t) => {
  const proxy = await goProxy(t, [go]);
  const altered = await zipOf(release("1.25.3", { "src/sync/mutex.go": "altered" }));
  const lookup = keyOf(proxy, "/lookup/");
  proxy.files.set(keyOf(proxy, ".zip"), altered);
  proxy.files.set(lookup, String(proxy.files.get(lookup)).replace(/h1:\S+/, moduleChecksum(await readZip(altered))));
  await assertRefused(proxy.env, /not in the signed log/);
});

test("a log that another key signed is refused", async (t) => {
  const [proxy, other] = [await goProxy(t, [go]), await goProxy(t, [go])];
  const [name, id] = proxy.env.GOSUMDB.split("+");
  const otherKey = /^[^+]+\+[^+]+\+(\S+)/.exec(other.env.GOSUMDB)[1];
  const GOSUMDB = `${name}+${id}+${otherKey} ${proxy.env.GOSUMDB.split(" ")[1]}`;
  await assertRefused({ ...proxy.env, GOSUMDB }, /does not bear the database's signature/);
});

test("a true record of another version is refused", async (t) => {
  const proxy = await goProxy(t, [go, release("1.25.0")]);
  proxy.files.set(
    keyOf(proxy, "toolchain@v0.0.1-go1.25.3"),
    proxy.files.get(keyOf(proxy, "toolchain@v0.0.1-go1.25.0")),
  );
  await assertRefused(proxy.env, /about another module/);
});

test("an archive that escapes its folder is refused although its checksum is right", async (t) => {
  const proxy = await goProxy(t, [release("1.25.3", { "../../escaped": "x" })]);
  await assertRefused(proxy.env, /escaped" escapes its folder/);
});

test('GOPROXY moves on after "not found", and after other failures only with "|"', async (t) => {
  const proxy = await goProxy(t, [go]);
  const empty = await serve(t, (_, response) => response.writeHead(404).end());
  const locked = await serve(t, (_, response) => response.writeHead(403).end());
  await prepare({ ...proxy.env, GOPROXY: `${empty.url},${proxy.url}/` });
  await prepare({ ...proxy.env, GOPROXY: `${locked.url}|${proxy.url}` });
  await assertRefused({ ...proxy.env, GOPROXY: `${locked.url},${proxy.url}` }, /HTTP 403/);
  await assertRefused({ ...proxy.env, GOPROXY: `${empty.url},off,${proxy.url}` }, /HTTP 404.*GOPROXY=off/);
  assert.equal(proxy.zips().length, 2);
});

test("a folder serves as proxy and as checksum database", async (t) => {
  const proxy = await goProxy(t, [go]);
  const folder = folderWith();
  for (const [name, content] of proxy.files) {
    mkdirSync(path.dirname(folder + name), { recursive: true });
    writeFileSync(folder + name, content);
  }
  const tools = await prepare({ GOPROXY: pathToFileURL(folder).href, GOSUMDB: proxy.env.GOSUMDB.split(" ")[0] });
  assert.equal(tools.goVersion, "go1.25.3");
});

test("a recorded answer of sum.golang.org is proven with the built-in key", async () => {
  const recorded = new URL("../fixtures/checksum-database", import.meta.url);
  const database = parseDatabase(`sum.golang.org ${recorded}`);
  const network = { env: {}, log() {} };
  assert.equal(
    await lookUpChecksum("golang.org/toolchain", "v0.0.1-go1.25.0.linux-amd64", database, [], network),
    "h1:wVC9wx2XOcP5gHiN8ZzfyTfjlrDLSS7Hu1wjI01n68U=",
  );
});

test("the go command accepts the tests' proxy, and computes the checksum that we do", async (t) => {
  const module = { path: "example.test/m", version: "v1.0.0", files: { "b.go": "b", "a/é.go": "", "a.go": "a" } };
  const proxy = await goProxy(t, [module]);
  const { stdout, stderr } = await runProcess("go", ["mod", "download", "-json", "example.test/m@v1.0.0"], {
    cwd: folderWith(),
    env: { ...proxy.env, PATH: process.env.PATH, GOPATH: folderWith(), GOCACHE: folderWith(), GOFLAGS: "-modcacherw" },
  });
  assert.equal(JSON.parse(stdout).Sum, moduleChecksum(await readZip(await zipOf(module))), stdout + stderr);
  assert.ok(proxy.requests.some((request) => request.includes("/tile/")));
});
