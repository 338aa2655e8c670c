// Two jobs on new machines that have no Go. All that the second gets comes from the cache service.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, rmSync, statSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { filesUnder } from "../../bench/harness.ts";
import { findProgram, hostOf } from "../../src/toolchain/host.ts";
import { cacheService } from "../toolchain/cache-service.ts";
import { goProxy, release } from "../toolchain/go-proxy.ts";
import { folderWith } from "../toolchain/scratch.ts";
import { Project, runAction, startGitHub } from "./runner.ts";

const program = (name) => findProgram(name, process.env.PATH, hostOf());
const go = (...args) => execFileSync("go", args, { encoding: "utf8" }).trim();
const stuck = (value) => `package main\n\nfunc main() { make(chan int) <- ${value} }\n`;

test("a second run downloads no toolchain, and builds neither exporter nor runtime", async (t) => {
  go("-C", path.join(import.meta.dirname, "../../boilerplate/exporter"), "mod", "download");
  const [bin, machine] = [folderWith(), folderWith({}, "machine")];
  for (const name of ["tar", "gzip", "git"]) symlinkSync(program(name), path.join(bin, name));
  const launcher = `#!/bin/sh\nexec "${program("go")}" "$@"\n`;
  const proxy = await goProxy(t, [release(go("env", "GOVERSION").slice(2), { "bin/go": launcher })]);
  const [service, github] = [await cacheService(t), await startGitHub(t)];
  const variables = {
    ...proxy.env,
    ...service.env,
    GOPROXY: `${proxy.url},${pathToFileURL(path.join(go("env", "GOMODCACHE"), "cache/download"))}`,
    GOFLAGS: "-modcacherw",
    ...Object.fromEntries(
      ["GOCACHE", "GOMODCACHE", "GOPATH", "GO2PINS_CACHE", "XDG_CACHE_HOME"].map((name) => [name, undefined]),
    ),
    PATH: bin,
    HOME: path.join(machine, "home"),
    RUNNER_TOOL_CACHE: path.join(machine, "tools"),
    RUNNER_TEMP: folderWith({}, "temp"),
  };
  const project = new Project(github, {});
  const job = async (value) => {
    rmSync(machine, { recursive: true, force: true });
    const start = Date.now();
    proxy.requests.length = 0;
    // @actions/cache does not quote the workspace, whose name here has a space.
    const event = project.push({ "main.go": stuck(value) });
    const workspace = path.join(folderWith({}, "work"), "repo");
    renameSync(event.workspace, workspace);
    const { outputs, log, commands } = await runAction(github, { ...event, workspace }, { cache: "true" }, variables);
    assert.deepEqual(
      commands.filter(({ name }) => name === "warning"),
      [],
    );
    assert.equal(outputs.verdict, "violated", log);
    // Go's build cache keeps each compiled package in a file named *-d. A restored file has its old time.
    const compiled = filesUnder(machine, "-d").filter((file) => statSync(file).mtimeMs >= start);
    const archives = compiled.map((file) => readFileSync(file, "latin1")).filter((data) => data.startsWith("!<arch>"));
    return { log, packages: archives.length };
  };

  const first = await job(1);
  assert.match(first.log, /Downloading Go .*Building the SSA exporter/s);
  assert.ok(first.packages > 10);
  const second = await job(2);
  assert.doesNotMatch(second.log, /Downloading|Building the SSA exporter/);
  assert.deepEqual(proxy.requests, []);
  assert.equal(second.packages, 1, "only the model is compiled");
});
