// The back end with the real LTSmin, from GO2PINS_LTSMIN or PATH.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { folderWith } from "../cli/go2pins.ts";
import { assertAsBuiltIn, check, checkKinds, large } from "./expectations.ts";

const { GO2PINS_LTSMIN: given, PATH = "" } = process.env;
const places = given ? [given, path.join(given, "bin")] : PATH.split(path.delimiter);
const folder = places.find((place) => existsSync(path.join(place, "pins2lts-mc")));
const skip = !folder && "LTSmin is neither on PATH nor in GO2PINS_LTSMIN";

const prints = (program: string, flag: string, pattern: RegExp) => {
  const { stdout, stderr } = spawnSync(program, [flag], { encoding: "utf8" });
  return pattern.test(`${stdout}${stderr}`);
};
const hasMpi = () =>
  prints("mpirun", "--version", /Open MPI/) && prints(path.join(folder ?? "", "pins2lts-dist"), "--help", /--mpi/);
/** The ranks talk through shared memory and loopback alone. */
const GO2PINS_MPIRUN = "mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo";

const backend = ["--backend", "ltsmin"];
const largeModule = () => folderWith({ "go.mod": "module m\n\ngo 1.25\n", "m_test.go": large });

describe("the real LTSmin", { skip }, () => {
  test("pins2lts-seq agrees with the built-in engine", () => {
    assertAsBuiltIn(checkKinds([...backend, "--threads", "1"]));
  });

  test("pins2lts-mc agrees with the built-in engine", () => {
    assertAsBuiltIn(checkKinds([...backend, "--threads", "2"]));
  });

  test("pins2lts-dist agrees with it on two ranks", { skip: !skip && !hasMpi() && "LTSmin has no Open MPI" }, () => {
    const entries = "LostUpdate|GuardedUpdate|LeakWhile|LargeState|Serve";
    assertAsBuiltIn(checkKinds([...backend, "--ranks", "2", "--threads", "1", "--run", entries], { GO2PINS_MPIRUN }));
  });

  test("a formula is refuted although the states have no end", () => {
    const formula = '[] "counters[0].Load() < 3 || counters[2].Load() < 3"';
    const args = [...backend, "--threads", "2", "--checks", "none", "--run", "Unbounded", "--ltl", formula];
    const verdicts = check(largeModule(), args).map(({ verdict }) => verdict);
    assert.deepEqual(verdicts, ["violated"]);
  });

  test("a full table is inconclusive", () => {
    const [result] = check(largeModule(), [...backend, "--threads", "2", "--memory", "1MiB", "--run", "Finite"]);
    assert.equal(result?.verdict, "inconclusive");
    assert.match(result.message, /table is full/);
  });

  test("so is running out of time", () => {
    const [result] = check(largeModule(), [...backend, "--threads", "2", "--timeout", "2s", "--run", "Unbounded"]);
    assert.equal(result?.verdict, "inconclusive");
    assert.match(result.message, /the time was up/);
  });
});
