// Findings as the bundled command reports them. A line of project/ that a test names ends with a comment of that name.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { before, describe, test } from "node:test";
import { formatHtml } from "../../src/report/html.ts";
import { formatMarkdown } from "../../src/report/markdown.ts";
import { formatSarif } from "../../src/report/sarif.ts";
import { readSources } from "../../src/report/sources.ts";
import { decidingRows } from "../../src/report/story.ts";
import { formatText } from "../../src/report/text.ts";
import type { Report } from "../../src/results.ts";
import { folderWith, go2pins } from "../cli/go2pins.ts";
import { chromiumPath, launchChromium } from "../report/chromium.ts";
import { commentPage } from "../report/render-markdown.ts";

const project = path.join(import.meta.dirname, "project");
const lineAt = ({ file, line }) => readFileSync(path.join(project, file), "utf8").split("\n")[line - 1];
const markAt = (location) => lineAt(location).split("// ").at(-1);
/** Either side of a race may come second. */
const markOf = ({ kind, cause, location }) => markAt(kind === "race" ? cause[0] : location);

function check(...args) {
  const run = go2pins(project, ["check", "--threads", "1", "--timeout", "60s", "--format", "json", ...args]);
  assert.notEqual(run.status, 2, run.stderr);
  return { status: run.status, ...JSON.parse(run.stdout) };
}

describe("causes", () => {
  let report: Report;
  const at = (mark) => report.findings.find((finding) => markOf(finding) === mark);
  before(() => {
    report = check("./causes");
  });

  test("each cause is one finding, at its root, with its severity and all its entries", () => {
    const told = ({ kind, severity, caveat, entries }) => [kind, caveat ?? severity, ...entries].join(" ");
    assert.equal(new Set(report.findings.map(({ fingerprint }) => fingerprint)).size, 20);
    assert.deepEqual(Object.fromEntries(report.findings.map((finding) => [markOf(finding), told(finding)])), {
      hit: "race bug TestTwoRaces TestOneRace",
      name: "race bug TestTwoRaces",
      answer: "leak bug TestTwoLeaks",
      report: "deadlock bug TestChain",
      close: "deadlock bug TestDeferredWait",
      transfer: "deadlock bug TestCycle",
      pass: "deadlock bug TestDependency",
      kept: "deadlock bug TestRelay",
      two: "test-failure bug TestFailsInTwoWays",
      three: "test-failure bug TestFailsInTwoWays",
      idle: "leak every-run TestNeverStops TestTwoLeaks",
      serve: "leak every-run TestOneRoot",
      reread: "deadlock bug TestReadsTwice",
      timer: "leak every-run TestTimer",
      range: "race bug TestRange",
      offer: "race bug TestSendAndClose",
      unlucky: "test-failure bug TestDraws",
      tossed: "test-failure bug TestTosses",
      always: "test-failure every-run TestAlwaysFails",
      flaky: "panic flaky TestFlaky",
    });
  });

  test("bugs come before warnings, and those in the tested code before those in tests", () => {
    const classes = report.findings.map(
      ({ severity, location }) => `${severity} ${path.basename(location.file).includes("_test")}`,
    );
    assert.deepEqual(
      classes.filter((each, index) => each !== classes[index - 1]),
      ["bug false", "bug true", "warning false", "warning true"],
    );
  });

  test("results stay one for each kind, with the severity of the gravest finding", () => {
    const own = report.results.filter(({ entry }) => entry === "TestTwoLeaks");
    assert.deepEqual(
      own.map(({ severity }) => severity),
      ["bug"],
    );
    assert.deepEqual(own[0].fingerprints.sort(), [at("answer").fingerprint, at("idle").fingerprint].sort());
  });

  test("blocked goroutines and accesses have their stacks, also inside a dependency", () => {
    const functions = ({ stack }) => stack.map((frame) => frame.function);
    assert.deepEqual(functions(at("hit").accesses[0]).slice(0, 2), ["(*Stats).Hit", "(*Stats).Record"]);
    assert.deepEqual(
      at("offer")
        .accesses.map((access) => functions(access).join(" "))
        .sort(),
      ["offer TestSendAndClose.func1", "shut TestSendAndClose.func2"],
    );
    assert.deepEqual(functions(at("report").waiters[0]), ["(*Pool).report", "(*Pool).work"]);
    assert.deepEqual(at("pass").waiters[0].stack[0], {
      function: "(*Gate).Pass",
      file: "example.com/gate/gate.go",
      line: 9,
    });
    assert.match(formatMarkdown(report), /inside `\(\*Gate\)\.Pass` at `example\.com\/gate\/gate\.go:9`/);
  });

  test("it is told in the program's words", () => {
    assert.equal(at("close").message, "Deadlock: TestDeferredWait, in (*Pool).Close, waits for p.stopped, for ever.");
    assert.deepEqual(
      [at("unlucky").message, at("unlucky").trace.at(-1).action],
      ["TestDraws fails: unlucky: two", "fail: unlucky: two"],
    );
    const text = formatText(report, { verbose: true });
    assert.match(text, /goroutine 2 \(\(\*Pool\)\.work\) is blocked at receive from p\.jobs/);
    for (const action of ["call time.Sleep(20ms)", "close p.done", "call cancel"])
      assert.ok(text.includes(` ${action} `), action);
    assert.doesNotMatch(
      text,
      /library function|:0\b|:time\.Duration|×|choice \d|call wg\.Go|\$\d|go2pins\/|sync\/\w+\.go/,
    );
  });

  test("a reader that is shut out by a waiting writer is in a cycle with it", () => {
    const roots = at("reread").waiters.filter(({ root }) => root);
    assert.deepEqual(
      roots.map(({ action, heldBy, waitsFor }) => [action, heldBy, waitsFor]),
      [
        ["read-lock mu", undefined, [3]],
        ["lock mu", [2], [2]],
      ],
    );
  });

  test("a select that took another case, and a random number, are among the deciding steps", () => {
    const deciding = (mark) => decidingRows(at(mark), 6).map(({ step }) => step.action);
    assert.ok(deciding("answer").includes("receive from giveUp"));
    assert.ok(deciding("tossed").includes("receive from stop, although work is ready too"));
    assert.ok(deciding("unlucky").includes("call rand.IntN(3), which draws 2"));
  });

  test("SARIF has one result for each finding, with its severity and fingerprint", () => {
    const { results } = JSON.parse(formatSarif(report)).runs[0];
    assert.deepEqual(
      results.map(({ level, properties, partialFingerprints }) => [
        level,
        properties.entries,
        partialFingerprints["go2pins/v2"],
      ]),
      report.findings.map(({ severity, entries, fingerprint }) => [
        severity === "bug" ? "error" : "warning",
        entries,
        fingerprint,
      ]),
    );
  });

  test("replay has every cause", () => {
    const folder = folderWith({ "report.json": JSON.stringify(report) });
    const { stdout } = go2pins(folder, ["replay", "--root", project, "--run", "TwoWays", "report.json"]);
    assert.deepEqual(stdout.match(/TwoWays fails: \w+/g).sort(), ["TwoWays fails: three", "TwoWays fails: two"]);
  });

  const skip = !chromiumPath && !process.env.CI && "Chromium is not installed";
  test("a long run in 150 entries fits on the first screen of the comment and of the page", { skip }, async (t) => {
    const entries = Array.from({ length: 150 }, (_, index) => `TestRelay${index}`);
    const finding = { ...at("kept"), entries };
    assert.ok(finding.trace.length >= 200 && finding.goroutines.length === 7, `${finding.trace.length} steps`);
    const crowd = { ...report, results: entries.map((entry) => ({ ...finding, entry })), findings: [finding] };
    const browser = await launchChromium();
    t.after(() => browser.close());
    const page = await browser.newPage({ offline: true, viewport: { width: 1366, height: 800 } });
    const bottomOf = async (selector) => {
      const { y, height } = await page.locator(selector).last().boundingBox();
      return y + height;
    };

    await page.setContent(commentPage(formatMarkdown(crowd)));
    assert.ok((await bottomOf("main")) <= 800);
    assert.match(await page.locator("main").innerText(), /blocked at send on kept in collect.*receive from from/s);

    await page.setContent(formatHtml(crowd, { sources: readSources(crowd, project) }));
    assert.match(await page.locator("h2").first().innerText(), /^Deadlock in TestRelay bug/);
    assert.match(await page.locator(".source .current").innerText(), /kept <- value/);
    for (const selector of [".source .current", ".steps tr.violated"]) assert.ok((await bottomOf(selector)) <= 800);
    assert.ok((await page.locator(".steps tr:visible").count()) < 14);
    await page.getByRole("checkbox").check();
    assert.ok((await page.locator(".steps tr:visible").count()) > 150);
  });
});

describe("directives", () => {
  let report: Report;
  before(() => {
    report = check("-skip", "Do", "./habits");
  });

  test("ignore covers a line, a statement or a function, and hides no other cause", () => {
    assert.deepEqual(
      report.findings.map(({ location }) => markAt(location)),
      ["exact", "wait"],
    );
    assert.match(report.results[0].notes.join("\n"), /race is ignored at habits\/habits\.go:8: it may be a little low/);
  });

  test("ignore all skips an entry", () => {
    assert.deepEqual(
      report.results.map(({ entry }) => entry),
      ["TestAdd", "TestServe"],
    );
    assert.match(formatText(report), /Skipped TestSkipped: it never ends/);
  });

  test("one that is misplaced, has a space or is misspelt gets a warning", () => {
    const warnings = formatText(report).match(/^! habits.*/gm);
    assert.equal(warnings.length, 3);
    assert.match(warnings[0], /habits\.go:4: .* must stand /);
    assert.match(warnings[1], /habits\.go:10: A directive has no space/);
    assert.match(warnings[2], /habits\.go:24: "ingore" is not a directive\. Did you mean "ignore"\?/);
  });
});

describe("the flags of go test", () => {
  const messages = ({ findings }) => findings.map(({ message }) => message);

  test("-run takes a subtest's path, and a test sees -short and -v, also on real Go", () => {
    const report = check(
      "-run",
      "^Test[[:upper:]]o\\z/one thing",
      "-short",
      "-v",
      "-race",
      "-count=1",
      "--confirm",
      "./habits",
    );
    assert.deepEqual([report.status, messages(report)], [1, ["TestDo fails: TestDo/one_thing: one true true"]]);
    assert.match(formatText(report), /confirmed on real Go\).*What Go printed:.*one true true/s);
    assert.doesNotMatch(report.findings[0].confirmation.output, /TestDo\/two/);
  });

  test("-skip leaves out a subtest, and --fail-on bug lets a warning pass", () => {
    const report = check("-run", "Do", "-skip", "Do/one", "--fail-on", "bug", "./habits");
    assert.deepEqual(
      [report.status, report.verdict, messages(report)],
      [0, "violated", ["TestDo fails: TestDo/two: two"]],
    );
  });

  test("a -run that matches nothing gets a warning", () => {
    const warning = (pattern) => go2pins(project, ["check", "-run", pattern, "./habits"]).stdout.match(/^! --run.*/gm);
    assert.deepEqual(warning("TestDo/three"), ['! --run: "TestDo/three" matches no subtest of the checked packages.']);
    assert.deepEqual(warning("TestDone"), ['! --run: "TestDone" matches no test of the checked packages.']);
  });
});
