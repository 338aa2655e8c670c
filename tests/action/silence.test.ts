// Services that take a request and never answer. Their libraries would wait for a quarter of an hour.
import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { cacheService } from "../toolchain/cache-service.ts";
import { serve } from "../toolchain/loopback.ts";
import { fakeGo, folderWith } from "../toolchain/scratch.ts";
import { Project, runAction, startGitHub } from "./runner.ts";

const warningsOf = ({ commands }) =>
  commands.flatMap(({ name, message }) => (name === "warning" ? [message] : [])).join("\n");

/** Each job is on a new machine, whose Go only pretends to build: the verdict is of no interest here. */
async function runner(t) {
  const [github, service] = [await startGitHub(t), await cacheService(t)];
  const event = new Project(github, {}).push({ "main.go": "package main\n\nfunc main() {}\n" });
  const bin = folderWith({ go: fakeGo("1.26.8") });
  const machine = folderWith({}, "machine");
  const workspace = path.join(folderWith({}, "work"), "repo");
  // @actions/cache does not quote the workspace, whose name here has a space.
  renameSync(event.workspace, workspace);
  const variables = {
    ...service.env,
    PATH: `${bin}${path.delimiter}${process.env.PATH}`,
    GO2PINS_CACHE: path.join(machine, "cache"),
    GOCACHE: undefined,
    GOMODCACHE: undefined,
    RUNNER_TEMP: folderWith({}, "temp"),
  };
  function job() {
    rmSync(machine, { recursive: true });
    return runAction(github, { ...event, workspace }, { cache: "true" }, variables, t.signal);
  }
  return { service, job };
}

describe("the step ends", { concurrency: true }, () => {
  const limit = { timeout: 100_000 };

  for (const [what, request] of [
    ["a look-up", /GetCacheEntryDownloadURL/],
    ["an upload", /^PUT/],
  ]) {
    test(`when the cache service is silent on ${what}`, limit, async (t) => {
      const { service, job } = await runner(t);
      service.state.silentOn = request;
      assert.match(warningsOf(await job()), /cache service is not available \(no answer/);
    });
  }

  test("when the cache service is silent on a download", limit, async (t) => {
    const { service, job } = await runner(t);
    await job();
    service.state.silentOn = /^GET/;
    const run = await job();
    assert.match(warningsOf(run), /cache service is not available \(no answer/);
    assert.match(run.log, /Building the SSA exporter/);
  });

  test("with its comment, when the artifact service is silent", limit, async (t) => {
    const [github, silent] = [await startGitHub(t), await serve(t, () => {})];
    const event = new Project(github, {}).push({ ".github/go2pins.json": "[]", "a.go": "package a\n" });
    const run = await runAction(
      github,
      event,
      { "upload-artifact": "true" },
      { ACTIONS_RESULTS_URL: silent.url },
      t.signal,
    );
    assert.match(warningsOf(run), /not uploaded as an artifact: no answer/);
    assert.equal(github.comments.length, 1);
  });
});
