import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { checkUsage, readCheckOptions } from "../../src/cli/check-options.ts";
import { parseArguments } from "../../src/cli/flags.ts";
import { findTargets, reportRoot } from "../../src/cli/targets.ts";
import { settingsOf } from "../../src/config/options.ts";
import { InputError } from "../../src/errors.ts";
import { folderWith, go2pins, project } from "./go2pins.ts";

const settings = (args, config = { formulae: [] }) =>
  settingsOf(readCheckOptions(parseArguments(args, checkUsage)), config);
const refused = (action, pattern) =>
  assert.throws(action, (error) => error instanceof InputError && pattern.test(error.message));

test("flags take one dash or two, a space or =, before or after the operands", () => {
  assert.deepEqual(
    parseArguments(["-run", "A", "./x", "--ltl=a = b", "--no-fairness", "-ltl", "c", "--", "--run", "x"], checkUsage),
    {
      flags: { run: ["A"], ltl: ["a = b", "c"], "no-fairness": [""] },
      operands: ["./x"],
      rest: ["--run", "x"],
      wantsHelp: false,
    },
  );
});

test("every flag reaches the request", () => {
  const line = `--run ^TestA$/one --skip TestB -short -v=false -race --ltl <>done --checks race,leak --tags a,b --shard 2/4 --timeout 1m30s --total-timeout 10m
    --memory 512MiB --threads 3 --stalls 0 --jitter 2µs --no-fairness --no-reductions --no-reuse --backend ltsmin -- -v x`;
  assert.deepEqual(settings(line.split(/\s+/)), {
    run: /^TestA$/,
    skip: /TestB/,
    tests: { run: [["^TestA$", "one"]], skip: [["TestB"]], short: true, verbose: false },
    formulae: [{ name: "<>done", text: "<>done" }],
    checks: ["race", "leak"],
    buildTags: ["a", "b"],
    shard: { index: 2, count: 4 },
    limits: { seconds: 90, isPatient: true, totalSeconds: 600, bytes: 2 ** 29, threads: 3, stalls: 0, jitter: 2000 },
    fairness: false,
    reductions: false,
    reuse: false,
    stubs: [],
    backend: "ltsmin",
    args: ["-v", "x"],
  });
});

test("a flag overrides the configuration, which overrides the default; formulae add up", () => {
  const config = { formulae: [{ name: "safe", text: "[] ok" }], stalls: 5, timeout: 7, checks: ["race"] };
  const { limits, checks, formulae, fairness } = settings(
    ["--stalls", "0", "--checks", "none", "--ltl", "<> ok"],
    config,
  );
  assert.deepEqual([limits.stalls, limits.seconds, limits.bytes, checks, fairness], [0, 7, 2 ** 32, [], true]);
  assert.deepEqual(
    formulae.map(({ name }) => name),
    ["safe", "<> ok"],
  );
});

for (const [line, message] of [
  ["--timout 5s", /"--timout" is not a flag of go2pins check. Did you mean --timeout\?/],
  ["--constructor", /is not a flag/],
  ["--run", /--run needs a value/],
  ["--run --format json", /--run needs a value/],
  ["--no-fairness=false", /takes no value/],
  ["--run (", /--run: "\(" is not a regular expression/],
  ["--shard 0/4", /--shard: "0\/4"/],
  ["--shard 5/4", /--shard: "5\/4"/],
  ["--threads 0", /--threads: "0" is not a whole number from 1/],
  ["--stalls -1", /--stalls: "-1"/],
  ["--timeout soon", /--timeout: "soon" is not a duration/],
  ["--checks dedlock", /Did you mean "deadlock"/],
  ["--format xml", /--format: "xml" is not one of text, json/],
  ["--tags -x", /--tags: "-x" is not a build tag/],
  ["--since=", /--since: the value is empty/],
]) {
  test(`check ${line} is refused`, () => refused(() => settings(line.split(" ")), message));
}

test("operands are sorted by module", () => {
  const top = folderWith({
    "a/go.mod": "module a",
    "a/x/x.go": "package x",
    "a/inner/go.mod": "module inner",
    "a/inner/i.go": "package inner",
    "b/go.mod": "module b",
    "b/b.go": "package b",
    "lone/main.go": "package main",
    "lone/notes.txt": "",
  });
  const sorted = (from, ...operands) => {
    const targets = findTargets(path.join(top, from), operands);
    const name = (folder) => path.relative(top, folder) || ".";
    return [
      name(reportRoot(path.join(top, from), targets)),
      ...targets.map(({ folder, patterns }) => `${name(folder)}: ${patterns}`),
    ];
  };
  assert.deepEqual(sorted("."), [".", "a: ./...", "b: ./..."]);
  assert.deepEqual(sorted(".", "a/x", "./b", "a/inner/..."), [".", "a: ./x", "b: .", "a/inner: ./..."]);
  assert.deepEqual(sorted("a"), ["a", "a: ./..."]);
  assert.deepEqual(sorted("a/x", ".", "../...", "a/x"), ["a", "a/x: .,../...,a/x"]);
  assert.deepEqual(sorted("a", "../b"), ["b", "b: ."]);
  assert.deepEqual(sorted(".", "lone/main.go"), [".", "lone: ./main.go"]);
  refused(() => sorted("lone"), /no go.mod here or above/);
  refused(() => sorted("a", "./y"), /\.\/y: there is no such folder/);
  refused(() => sorted("a", "y.go"), /y.go: there is no such file/);
  refused(() => sorted("lone", "notes.txt"), /neither a Go file nor a package/);
});

test("--version is the package's version", () => {
  const { version } = JSON.parse(readFileSync(path.join(project, "package.json"), "utf8"));
  assert.deepEqual(go2pins(project, ["--version"]), { status: 0, stdout: `go2pins ${version}\n`, stderr: "" });
});

test("each command has help, and the manual has each of its flags", () => {
  const manual = readFileSync(path.join(project, "docs/command-line.md"), "utf8");
  const overview = go2pins(project, ["--help"]).stdout;
  for (const command of ["check", "run", "replay", "reproduce", "init"]) {
    const { status, stdout } = go2pins(project, [command, "--help"]);
    assert.equal(status, 0);
    assert.ok(stdout.startsWith(`Usage: go2pins ${command}`) && overview.includes(`  ${command} `));
    for (const [, flag] of stdout.matchAll(/^ {2}(--[\w-]+)/gm)) assert.ok(manual.includes(`\`${flag}`), flag);
  }
});

test("bad usage exits with 2 and prints one line, on stderr", () => {
  assert.deepEqual(go2pins(project, ["chekc"]), {
    status: 2,
    stdout: "",
    stderr: 'go2pins: "chekc" is not a command. Did you mean "check"?\n',
  });
  for (const args of [[], ["check", "--nope"], ["check", "--ltl", "[] ("], ["run"], ["replay"], ["init", "x"]]) {
    const { status, stdout, stderr } = go2pins(project, args);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, /^(go2pins: (?!internal)|Usage: )/);
  }
});
