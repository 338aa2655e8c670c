// The plugin's side of the PINS interface, and what is made of an LTSmin that misbehaves. None of this needs LTSmin.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { outcomeOf } from "../../bench/harness.ts";
import type { Result } from "../../src/results.ts";
import { childEnvironment } from "../../src/toolchain/environment.ts";
import { hostOf } from "../../src/toolchain/host.ts";
import { cli, environment, folderWith, go2pins } from "../cli/go2pins.ts";
import { assertAsBuiltIn, check, checkKinds, large } from "./expectations.ts";

const skip = (process.platform === "win32" || spawnSync("cc", ["--version"]).status !== 0) && "there is no C compiler";
const flags = ["--backend", "ltsmin", "--threads", "1"];
let host: string | undefined;

/** An installation whose searches are a shell script, in which $host is the stand-in. */
function installation(script = 'exec "$host" "$@"') {
  if (!host) {
    host = path.join(folderWith(), "host");
    execFileSync("cc", ["-O1", "-rdynamic", "-o", host, path.join(import.meta.dirname, "pins-host.c"), "-ldl"]);
  }
  const folder = folderWith({
    "pins2lts-seq": `#!/bin/sh\nhost='${host}'\n${script}\n`,
    "pins2lts-mc": `#!/bin/sh\nhost='${host}'\n${script}\n`,
    "ltsmin-printtrace": '#!/bin/sh\ncp "$2" "$3"\n',
  });
  for (const name of readdirSync(folder)) chmodSync(path.join(folder, name), 0o755);
  return { GO2PINS_LTSMIN: folder };
}

const moduleWith = (source: string) => folderWith({ "go.mod": "module m\n\ngo 1.25\n", "m_test.go": source });

describe("the plugin", { skip }, () => {
  test("gives the verdicts and the states of the built-in engine", () => {
    assertAsBuiltIn(checkKinds(flags, installation()));
  });

  test("leaves fairness out when told to", () => {
    const results = checkKinds([...flags, "--no-fairness", "--run", "TestServe"], installation());
    const result = results.find(({ property }) => property === "holds: only with fairness");
    assert.ok(result?.verdict === "violated" && result.loopStart !== null);
  });

  test("repeats in one process a round whose trace was lost", () => {
    const lose = 'case "$*" in *--procs=2*) echo "Invariant violation (goal == 0) found"; exit 255 ;; esac';
    const args = [...flags, "--threads", "2", "--run", "TestRaceThatSamplesMiss"];
    const results = checkKinds(args, installation(`${lose}\n"$host" "$@"`));
    assert.equal(outcomeOf(results.find(({ entry }) => entry === "TestRaceThatSamplesMiss") as Result), "race");
  });

  test("proves without a graph that all runs end, and gives up where they do not", () => {
    const args = [...flags, "--memory", "1MiB", "--run", "Finite|Endless"];
    const [finite, endless] = check(moduleWith(large), args, installation());
    assert.equal(finite?.verdict, "verified");
    assert.ok(finite.states > 50_000);
    assert.equal(endless?.verdict, "inconclusive");
    assert.match(endless.message, /some runs may be endless/);
  });

  test("nothing is verified by an LTSmin that misbehaves", () => {
    const faults: Record<string, [string, RegExp]> = {
      Crashes: ["kill -SEGV $$", /pins2lts-seq ended without an answer \(SIGSEGV\)/],
      Complains: ["echo '** error **: no memory' >&2; exit 255", /exit code 255: \*\* error \*\*: no memory/],
      Full: ['"$host" "$@"; echo "Error: tree leafs table full! Change -s/--ratio."', /table is full/],
      Silent: ["exit 0", /without an answer \(exit code 0\)/],
      Pretends: ["echo 'state space 1 levels, 5 states 4 transitions'", /not all of LTSmin's workers/],
      Skips: ['exec "$host" --skip "$@"', /left out states/],
      Blind: ['exec "$host" --blind "$@"', /met a violation and gave no trace/],
      LosesTrace: ['"$host" "$@"; rm trace.gcf; exit 1', /without an answer \(exit code 1\)/],
      Invents: ["printf 'step:int\\n0\\n' >trace.gcf; exit 1", /trace that is no counterexample/],
    };
    const names = Object.keys(faults);
    const source = `package m\n\nimport "testing"\n
      func rarely() bool {
        ready := make(chan int)
        close(ready)
        for range 24 { select { case <-ready: return false; case <-ready: } }
        return true
      }
      ${names.map((name) => `func Test${name}(t *testing.T) { if rarely() { t.Fail() } }`).join("\n")}\n`;
    const branches = names.map((name) => `*'"Test${name}"'*) ${faults[name]?.[0]} ;;`);
    const env = installation(`case $(cat job.json) in\n${branches.join("\n")}\nesac`);
    const results = check(moduleWith(source), [...flags, "--run", "^Test"], env);
    assert.equal(results.length, names.length);
    for (const result of results) {
      assert.equal(outcomeOf(result), "budget", result.entry);
      assert.match(result.message, faults[result.entry.slice(4)]?.[1] as RegExp);
    }
  });

  test("Ctrl-C ends an LTSmin that hangs, with all its processes", async () => {
    const scratch = folderWith();
    const pidFile = path.join(scratch, "pid");
    const env = installation(
      `trap '' TERM; sleep 600 & echo $! >'${pidFile}.new'; mv '${pidFile}.new' '${pidFile}'; wait`,
    );
    const args = [cli, "check", ...flags, "--no-reuse", "--format", "json", "--run", "Finite"];
    const child = spawn(process.execPath, args, { cwd: moduleWith(large), env: { ...environment, ...env } });
    let stdout = "";
    child.stdout.on("data", (data) => {
      stdout += data;
    });
    while (!existsSync(pidFile) && child.exitCode === null) await setTimeout(50);
    child.kill("SIGINT");
    await once(child, "close");
    const [result] = JSON.parse(stdout).results;
    assert.equal(result.verdict, "inconclusive");
    assert.match(result.message, /interrupted/);
    const state = spawnSync("ps", ["-o", "stat=", "-p", readFileSync(pidFile, "utf8").trim()], { encoding: "utf8" });
    assert.match(state.stdout.trim(), /^(Z.*)?$/);
  });

  test("what is missing is named", () => {
    const folder = moduleWith(large);
    const refuses = (args: string[], env: NodeJS.ProcessEnv, message: RegExp) => {
      const { status, stderr } = go2pins(folder, ["check", "--no-reuse", "--run", "Finite", ...args], env);
      assert.match(stderr, message);
      assert.equal(status, 2);
    };
    refuses(flags, { GO2PINS_LTSMIN: folderWith() }, /LTSmin is not in/);
    refuses([...flags, "--ranks", "2"], installation(), /lacks pins2lts-dist and ltsmin-convert/);
    refuses(flags, { ...installation(), CC: "no-such-compiler" }, /needs a C compiler/);
    refuses(["--ranks", "2"], {}, /--ranks needs --backend ltsmin/);
  });
});

test("the settings of MPI reach its launcher, and credentials do not", () => {
  const settings = { OMPI_MCA_btl: "self", SLURM_JOB_ID: "7", GO2PINS_MPIRUN: "srun" };
  const env = childEnvironment({ ...settings, SLURM_JWT: "a", PBS_API_TOKEN: "b" }, hostOf("linux", "x64"));
  const passed = Object.entries(env).filter(([name]) => /^(OMPI|SLURM|PBS|GO2PINS)_/.test(name));
  assert.deepEqual(Object.fromEntries(passed), settings);
});
