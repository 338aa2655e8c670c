import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { findProgram, hostOf } from "../../src/toolchain/host.ts";
import { runProcess } from "../../src/toolchain/process.ts";
import { cacheService } from "./cache-service.ts";
import { goProxy, release } from "./go-proxy.ts";
import { fakeGo, folderWith } from "./scratch.ts";

const program = (name) => findProgram(name, process.env.PATH, hostOf());

/** A runner with tar but no Go. */
async function runner(t, version = "1.25.3", files = {}) {
  const [proxy, service] = [await goProxy(t, [release(version, files)]), await cacheService(t)];
  const PATH = folderWith();
  for (const name of ["tar", "gzip"]) symlinkSync(program(name), path.join(PATH, name));
  const machine = folderWith();
  const env = {
    ...proxy.env,
    ...service.env,
    PATH,
    HOME: path.join(machine, "home"),
    RUNNER_TOOL_CACHE: path.join(machine, "tools"),
    // @actions/cache does not quote these two.
    RUNNER_TEMP: folderWith({}, "temp"),
    GITHUB_WORKSPACE: folderWith({ "go.mod": `module m\ngo ${version}\n` }, "workspace"),
  };
  async function job(...args) {
    const script = path.join(import.meta.dirname, "job.ts");
    const { code, stdout, stderr } = await runProcess(process.execPath, ["--import", "tsx", script, ...args], { env });
    assert.equal(code, 0, stdout + stderr);
    assert.doesNotMatch(stdout, /::error/);
    return JSON.parse(stdout.split("\n").at(-1));
  }
  const wipe = () => rmSync(machine, { recursive: true });
  return { proxy, service, env, job, wipe };
}

describe("on a runner", { concurrency: 2 }, () => {
  test("a second job downloads no Go, and builds neither exporter nor runtime", async (t) => {
    const version = execFileSync("go", ["env", "GOVERSION"], { encoding: "utf8" }).match(/[\d.]+/)[0];
    const { proxy, service, job, wipe } = await runner(t, version, {
      "bin/go": `#!/bin/sh\nexec "${program("go")}" "$@"\n`,
    });
    const first = await job("restore-and-save");
    assert.match(first.said.join("\n"), /^Downloading Go .*\nBuilding the SSA exporter/);
    const keys = service.entries.map(({ key }) => key);
    assert.equal(keys.length, 3);
    for (const key of keys) assert.ok(key.includes(`go${version}-${hostOf().os}-${hostOf().arch}`), key);

    wipe();
    proxy.requests.length = 0;
    const second = await job("restore-and-save", "build");
    assert.deepEqual([second.said, second.warnings, proxy.requests], [[], [], []]);
    assert.equal(second.compiled, "model\n");
    assert.equal(service.entries.length, 3);
  });

  test("a service that is down is one warning", async (t) => {
    const { service, job } = await runner(t);
    service.state.status = 503;
    const { tools, warnings } = await job("restore-and-save");
    assert.ok(existsSync(tools.exporter));
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /cache service is not available/);
  });

  test("a damaged entry is made again and succeeded by a sound one", async (t) => {
    const { service, job, wipe } = await runner(t);
    await job("restore-and-save");
    const entry = service.entries.find(({ key }) => key.includes("exporter"));
    entry.archive = entry.archive.subarray(0, entry.archive.length - 20);
    wipe();
    const second = await job("restore-and-save");
    assert.deepEqual(second.said, ["Building the SSA exporter with Go 1.25.3"]);
    assert.match(second.warnings.join(), /exporter.* is damaged/);
    wipe();
    // Two runners that share a tool cache.
    for (const { said, tools } of await Promise.all([job("restore-only"), job("restore-only")])) {
      assert.deepEqual([said, readFileSync(tools.exporter, "utf8")], [[], "built by 1.25.3\n"]);
    }
  });

  test('"restore-only" saves nothing, and "off" asks nothing', async (t) => {
    const { service, job, wipe } = await runner(t);
    await job("off");
    assert.deepEqual(service.requests, []);
    wipe();
    await job("restore-only");
    assert.deepEqual([service.requests.length > 0, service.entries], [true, []]);
  });

  test("the runner's own Go and its filled module cache are used as they are", async (t) => {
    const { proxy, service, env, job } = await runner(t);
    const modules = folderWith({ "cache/private": "" });
    const versions = path.join(env.RUNNER_TOOL_CACHE, "go");
    mkdirSync(versions, { recursive: true });
    for (const version of ["1.24.0", "1.25.7"]) {
      const files = {
        [`${process.arch}/bin/go`]: fakeGo(version, { GOMODCACHE: modules }),
        [`${process.arch}.complete`]: "",
      };
      symlinkSync(folderWith(files), path.join(versions, version));
    }
    const { tools } = await job("restore-and-save");
    assert.deepEqual([tools.goVersion, tools.env.GOMODCACHE, proxy.requests], ["go1.25.7", modules, []]);
    assert.deepEqual(
      service.entries.map(({ key }) => key.split("-")[1]),
      ["exporter"],
    );
  });

  test("the module cache is carried over until go.sum changes", async (t) => {
    const fetching = fakeGo("1.25.3").replace("while", `"${program("mkdir")}" -p "$GOMODCACHE/fetched"\nwhile`);
    const { env, job, wipe } = await runner(t, "1.25.3", { "bin/go": fetching });
    const fetched = path.join((await job("restore-and-save")).tools.env.GOMODCACHE, "fetched");
    wipe();
    await job("restore-only");
    assert.ok(existsSync(fetched));
    wipe();
    symlinkSync("go.mod", path.join(env.GITHUB_WORKSPACE, "go.sum"));
    await job("restore-only");
    assert.ok(!existsSync(fetched));
  });
});
