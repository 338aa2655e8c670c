import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { shellLine } from "../../src/report/reproduce.ts";
import { cli, commitAll, environment, folderWith, go2pins, noTerminal, onTerminal, project, write } from "./go2pins.ts";

const goMod = (name) => `module ${name}\n\ngo 1.25\n`;
const testFile = (name, body) => `package p\n\nimport "testing"\n\nfunc ${name}(t *testing.T) {\n${body}\n}\n`;
const sound = testFile("TestSound", "\tdone := make(chan int)\n\tgo close(done)\n\t<-done");
const leaky = testFile("TestLeaky", "\tresults := make(chan int)\n\tgo func() { results <- 1 }()");
const endless = testFile(
  "TestWithoutEnd",
  "\tc := make(chan int)\n\tgo func() {\n\t\tfor n := 0; ; n++ {\n\t\t\tc <- n\n\t\t}\n\t}()\n\tfor <-c >= 0 {\n\t}",
);

function checked(folder, ...args) {
  const { status, stdout, stderr } = go2pins(folder, ["check", "--format", "json", ...args]);
  assert.notEqual(stdout, "", stderr);
  const report = JSON.parse(stdout);
  const outcomes = report.results.map((result) => `${result.folder} ${result.kind ?? result.reason ?? result.verdict}`);
  return { status, stdout, stderr, report, outcomes: outcomes.sort() };
}

test("each buggy example has its bug and no other, each fixed one none; the saved report replays", () => {
  const { status, stdout, outcomes } = checked(project, "examples/...");
  assert.equal(status, 1);
  assert.deepEqual(
    outcomes.map((outcome) => outcome.replace("examples/", "")),
    [
      "buggy/bank deadlock",
      "buggy/cache race",
      "buggy/mirror leak",
      "buggy/pool formula",
      "buggy/pool verified",
      "fixed/bank verified",
      "fixed/cache verified",
      "fixed/mirror verified",
      "fixed/pool verified",
      "fixed/pool verified",
    ],
  );
  const replayed = go2pins(project, ["replay", path.join(folderWith({ "report.json": stdout }), "report.json")]);
  assert.match(replayed.stdout, /examples\/buggy\/bank\/bank.go:22\n +22 │ +to.mu.Lock\(\)/);
  assert.doesNotMatch(replayed.stdout, /^!/m);
});

test("text in a pipe is plain, names files from the working folder, and its command finds the bug again", () => {
  const folder = path.join(project, "examples/buggy/pool");
  const { status, stdout, stderr } = go2pins(folder, ["check", "--stalls", "0", "../bank"]);
  assert.deepEqual([status, stderr], [1, ""]);
  assert.equal(stripVTControlCharacters(stdout), stdout);
  assert.match(stdout, / \.\.\/bank\/bank.go:22\n +22 │ +to.mu.Lock\(\)/);
  const [, flags] = /To reproduce: go2pins (.*)/.exec(stdout);
  assert.equal(flags, "check --run '^TestTransferBothWays$' --stalls 0 ../bank");
  const again = execFileSync("sh", ["-c", `${shellLine([process.execPath, cli])} ${flags}; echo $?`], {
    cwd: folder,
    env: environment,
  });
  assert.match(again.toString(), /✗ Deadlock in TestTransferBothWays.*\n1\n$/s);
});

test("a package that does not build gives 2 and the compiler's message, and the others their results", () => {
  const top = folderWith({
    "a/go.mod": goMod("a"),
    "a/broken/p_test.go": testFile("TestBroken", "\tgo missing()"),
    "a/sound/p_test.go": sound,
    "b/go.mod": goMod("b"),
    "b/p_test.go": sound,
  });
  const { status, stderr, report, outcomes } = checked(top);
  assert.deepEqual([status, report.verdict, outcomes], [2, "inconclusive", ["a/sound verified", "b verified"]]);
  assert.match(stderr, /a\/broken does not build:\n.*p_test.go:6:5: undefined: missing/s);
});

test("a lone file needs no go.mod, and gets its arguments", () => {
  const main = `package main\n\nimport "os"\n\nfunc main() {\n\tprintln(len(os.Args))\n\tif len(os.Args) > 2 {\n\t\tpanic(os.Args[2])\n\t}\n\tos.Exit(7 * (len(os.Args) - 1))\n}\n`;
  const top = folderWith({ "main.go": main });
  assert.equal(checked(top, "main.go").status, 0);
  const { status, report } = checked(top, "main.go", "--", "a", "--boom");
  assert.deepEqual(
    [status, report.results[0].kind, report.results[0].location],
    [1, "panic", { file: "main.go", line: 8 }],
  );
  assert.match(report.results[0].message, /--boom/);
  assert.deepEqual(go2pins(top, ["run", "main.go", "--", "a"]), { status: 7, stdout: "", stderr: "2\n" });
});

test("--since checks what changed, and needs no Go when nothing did", () => {
  const top = folderWith({ "go.mod": goMod("m"), "old/p_test.go": leaky, "new/p_test.go": leaky });
  commitAll(top);
  write(top, { "new/p_test.go": `// Only a comment.\n${leaky}` });
  const cache = folderWith();
  assert.deepEqual(go2pins(top, ["check", "--since", "HEAD"], { GO2PINS_CACHE: cache }), {
    status: 0,
    stdout: "go2pins: nothing to check\n",
    stderr: "",
  });
  write(top, { "new/p_test.go": sound });
  assert.deepEqual(checked(top, "--since", "HEAD").outcomes, ["new verified"]);
});

test("a formula that matches no entry never passes unseen", () => {
  const config = '{"formulae": ["[] count < 1"]}';
  const top = folderWith({ "go.mod": goMod("m"), "config.json": config, "a/p_test.go": `${sound}var cuont int\n` });
  const outcome = (...args) => {
    const { status, stderr } = go2pins(top, ["check", ...args]);
    return `${status} ${stderr}`;
  };
  assert.match(outcome("a"), /^2 go2pins: config.json:1:19: "count" is not a variable.*Did you mean "cuont"/);
  write(top, { "b/p_test.go": `${sound}var count int\n` });
  assert.equal(outcome("a"), '0 go2pins: the formula "[] count < 1" matches none of the checked entries.\n');
  assert.match(outcome("a", "--ltl", "<> missing"), /^2 go2pins: --ltl: the formula "<> missing" matches none/);
});

const mixedModule = () => folderWith({ "go.mod": goMod("m"), "a_test.go": leaky, "b_test.go": endless });

test("a search that runs out of time gives 3", () => {
  const { status, outcomes } = checked(mixedModule(), "--run", "WithoutEnd", "--total-timeout", "1s");
  assert.deepEqual([status, outcomes], [3, [". budget"]]);
});

test("a terminal shows progress, and Ctrl-C reports what is known", { skip: noTerminal }, async () => {
  const terminal = onTerminal(mixedModule(), ["check"], { NO_COLOR: "1" });
  await terminal.until(/TestWithoutEnd: [\d,]+ states, [\d,]+\/s, [\d.]+ [MG]iB/);
  terminal.type("\x03");
  const { status, rest } = await terminal.end();
  assert.match(
    rest,
    /Inconclusive \(budget\) in TestWithoutEnd.*Goroutine leak in TestLeaky.*go2pins: interrupted, 1 violated/s,
  );
  assert.ok(!rest.includes("\x1b[31m"));
  assert.equal(status, 1);
});

test("a reader that leaves early does not change the exit code", async () => {
  const child = spawn(process.execPath, [cli, "check", "--format", "html", "examples/fixed/bank"], {
    cwd: project,
    env: environment,
  });
  child.stdout.destroy();
  assert.deepEqual(await once(child, "close"), [0, null]);
});
