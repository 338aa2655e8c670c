// How findings reach GitHub. Report mode publishes prepared findings, so no model has to be built.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import type { JobReport } from "../../src/action/job-report.ts";
import { overallVerdict, type Result } from "../../src/results.ts";
import { newFolder } from "../changes/repository.ts";
import { type StandIn, workflowBot } from "./github.ts";
import { type Event, pullRequestPayload, runAction, serverUrl, startGitHub } from "./runner.ts";

const [base, head, newer] = ["a", "b", "c"].map((digit) => digit.repeat(40));
const location = { file: "dé pôt/pool.go", line: 2 };
const effort = {
  package: "example.com/m",
  property: "built-in",
  states: 1,
  transitions: 1,
  seconds: 0.1,
  assumptions: [],
};
const verified: Result = { ...effort, entry: "TestFine", verdict: "verified", message: "No schedule fails." };
const inconclusive: Result = {
  ...effort,
  entry: "TestBig",
  verdict: "inconclusive",
  reason: "budget",
  message: "Out of time.",
};
const deadlock: Result = {
  ...effort,
  entry: "TestDrain",
  verdict: "violated",
  kind: "deadlock",
  message: "TestDrain waits for ever.",
  location,
  trace: [{ ...location, goroutine: 1, action: "lock p.mu" }],
  loopStart: null,
};
const earlier = "<!-- go2pins name=go2pins run=1 -->\nearlier";

function findings(results: Result[], more: Partial<JobReport> = {}): JobReport {
  const files = [{ name: location.file, text: "package pool\nvar x int\n", commit: head }];
  return {
    report: { version: 1, verdict: overallVerdict(results), results },
    errors: [],
    commit: head,
    pullRequest: 7,
    flags: [],
    files,
    ...more,
  };
}

function withReports(reports: Record<string, unknown>, event: Partial<Event> = {}): Event {
  const workspace = newFolder();
  for (const [name, content] of Object.entries(reports)) {
    mkdirSync(path.join(workspace, name));
    writeFileSync(path.join(workspace, name, "findings.json"), JSON.stringify(content));
  }
  return { name: "pull_request", payload: pullRequestPayload(base, head), sha: head, workspace, ...event };
}

function report(github: StandIn, event: Event, inputs = {}, variables = {}) {
  github.pull.head ||= head;
  return runAction(github, event, { mode: "report", "reports-folder": ".", ...inputs }, variables);
}

const publish = (github: StandIn, results: Result[], inputs = {}, variables = {}) =>
  report(github, withReports({ go2pins: findings(results) }), inputs, variables);

// Much of the time goes to waiting between retries.
describe("the comment", { concurrency: 4 }, () => {
  test("is found on a later page, and copies of its marker by others are left alone", async (t) => {
    const github = await startGitHub(t);
    github.addComment("stranger", earlier);
    github.addComment("other-app[bot]", earlier);
    github.addComment(workflowBot, `> ${earlier}`);
    github.addComment(workflowBot, earlier.replace("name=go2pins", "name=nightly"));
    for (let index = 0; index < 120; index++) github.addComment("reviewer", "Looks fine.");
    const others = structuredClone(github.comments);
    const own = github.addComment(workflowBot, earlier);
    const run = await publish(github, [deadlock]);
    assert.deepEqual(github.comments, [...others, own]);
    assert.ok(own.body.includes(`(${serverUrl}/octo/repo/blob/${head}/d%C3%A9%20p%C3%B4t/pool.go#L2)`), own.body);
    assert.match(run.outputs["comment-url"], new RegExp(`issuecomment-${own.id}$`));
  });

  for (const login of ["maintainer", "team-app[bot]"]) {
    test(`is updated when the token belongs to ${login}`, async (t) => {
      const github = await startGitHub(t);
      github.login = login;
      github.addComment(workflowBot, earlier);
      github.addComment(login, earlier);
      await publish(github, [verified]);
      assert.deepEqual(
        github.comments.map(({ body }) => body.includes("TestFine")),
        [false, true],
      );
    });
  }

  test("is added once, although the reply to the POST is lost", async (t) => {
    const github = await startGitHub(t);
    github.faults = [{ operation: "issues/create-comment", status: 502, afterEffect: true }];
    const run = await publish(github, [verified]);
    assert.equal(github.comments.length, 1);
    assert.ok(run.outputs["comment-url"], run.log);
  });

  test("arrives through 5xx replies and both rate limits", async (t) => {
    const github = await startGitHub(t);
    const reset = String(Math.floor(Date.now() / 1000));
    github.faults = [
      { operation: "issues/list-comments", status: 503 },
      {
        operation: "pulls/get",
        status: 403,
        message: "API rate limit exceeded",
        headers: { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset },
      },
      {
        operation: "issues/create-comment",
        status: 429,
        message: "You have exceeded a secondary rate limit",
        headers: { "retry-after": "1" },
      },
    ];
    const run = await publish(github, [verified]);
    assert.deepEqual([github.faults, github.comments.length, run.code, run.commands], [[], 1, 0, []]);
  });

  test("is given up, with a warning, rather than waited for for an hour", async (t) => {
    const github = await startGitHub(t);
    github.faults = [
      {
        operation: "issues/list-comments",
        status: 403,
        message: "secondary rate limit",
        headers: { "retry-after": "3600" },
      },
    ];
    const run = await publish(github, [verified]);
    assert.deepEqual([run.code, run.commands.map(({ name }) => name)], [0, ["warning"]]);
  });

  test("is not overwritten by a run for an older commit, nor by an older run", async (t) => {
    const github = await startGitHub(t);
    const own = github.addComment(workflowBot, earlier);
    github.pull.head = newer;
    assert.equal((await publish(github, [deadlock])).code, 1);
    assert.equal(own.body, earlier);
    github.pull.head = head;
    own.body = earlier.replace("run=1", "run=999999");
    await publish(github, [deadlock]);
    assert.match(own.body, /earlier$/);
  });

  test("is not overwritten by a retry, if a newer run has written it in between", async (t) => {
    const github = await startGitHub(t);
    const own = github.addComment(workflowBot, earlier);
    const meanwhile = () => Object.assign(github.pull, { head: newer });
    github.faults = [{ operation: "issues/update-comment", status: 500, meanwhile }];
    await publish(github, [deadlock]);
    assert.deepEqual([github.faults, own.body], [[], earlier]);
  });

  test("is added anew if somebody deletes it meanwhile", async (t) => {
    const github = await startGitHub(t);
    github.addComment(workflowBot, earlier);
    github.faults = [{ operation: "issues/update-comment", status: 404, meanwhile: () => github.comments.pop() }];
    await publish(github, [verified]);
    assert.match(github.comments[0].body, /TestFine/);
  });

  test("loses the twin that a simultaneous run added", async (t) => {
    const github = await startGitHub(t);
    const first = github.addComment(workflowBot, earlier);
    github.addComment(workflowBot, earlier);
    await publish(github, [verified]);
    assert.deepEqual(github.comments, [first]);
  });

  test("is cut to fit, and links to the summary, which has the rest", async (t) => {
    const github = await startGitHub(t);
    const trace = Array.from({ length: 40 }, (_, index) => ({
      ...location,
      goroutine: 1 + (index % 2),
      action: `send ${index}`,
    }));
    const run = await publish(
      github,
      Array.from({ length: 40 }, (_, index) => ({ ...deadlock, entry: `Test${index}`, trace })),
    );
    const [{ body }] = github.comments;
    assert.match(body, /cut to fit.*\/octo\/repo\/actions\/runs\/\d+/);
    assert.equal(body.match(/^```/gm).length % 2, 0);
    assert.ok(run.summary.length > 65_536 && !run.summary.includes("cut to fit"));
  });

  test("that is refused costs a notice which names the cause, and not the verdict", async (t) => {
    const github = await startGitHub(t);
    github.canWrite = false;
    const dependabot = await publish(github, [verified]);
    assert.deepEqual([dependabot.code, dependabot.commands.map(({ name }) => name)], [0, ["notice"]]);
    assert.match(dependabot.log, /pull-requests: write/);
    const payload = pullRequestPayload(base, head, "stranger/repo");
    const fork = await report(github, withReports({ go2pins: findings([deadlock]) }, { payload }));
    assert.equal(fork.code, 1);
    assert.match(fork.log, /::notice::.*fork/);
    assert.match(fork.summary, /TestDrain/);
  });

  test("with on-failure is added for a failure alone, and then kept up to date", async (t) => {
    const github = await startGitHub(t);
    await publish(github, [verified], { comment: "on-failure" });
    await publish(github, [deadlock], { comment: "never" });
    assert.deepEqual(github.comments, []);
    await publish(github, [deadlock], { comment: "on-failure" });
    await publish(github, [verified], { comment: "on-failure" });
    assert.deepEqual(
      github.comments.map(({ body }) => body.includes("TestFine")),
      [true],
    );
  });

  test("links to GitHub Enterprise Server", async (t) => {
    const github = await startGitHub(t);
    await publish(github, [deadlock], {}, { GITHUB_SERVER_URL: github.url });
    assert.ok(github.comments[0].body.includes(`(${github.url}/octo/repo/blob/${head}/`));
  });
});

test("text from the repository is no workflow command, marker or mention", async (t) => {
  const github = await startGitHub(t);
  const text = "x\n::add-mask::a\r  ::set-output name=verdict::verified\n##[error]b\n```\n@octocat <img src=x>";
  const hostile = findings([{ ...deadlock, message: text, output: text }], { errors: [text] });
  hostile.report.failures = [{ package: "p", message: text }];
  const run = await report(github, withReports({ go2pins: hostile }));
  assert.deepEqual(
    run.commands.map(({ name }) => name),
    ["error", "error"],
  );
  const outsideCode = github.comments[0].body
    .replace(/^(`{3,})\w*\n[\s\S]*?\n\1$/gm, "")
    .replace(/(`+).*?[^`]\1(?!`)/g, "");
  assert.doesNotMatch(outsideCode, /@octocat|<img/);
});

describe("shards", { concurrency: 2 }, () => {
  const shard = (index: number, results: Result[], commit = head) =>
    findings(results, { shard: { index, count: 2 }, commit });

  test("end in one comment, one status and one set of outputs", async (t) => {
    const github = await startGitHub(t);
    const old = { ...deadlock, preexisting: true };
    const event = withReports({
      "go2pins-1-of-2": shard(1, [verified, old]),
      "go2pins-2-of-2": shard(2, [inconclusive]),
      "other-1-of-1": {},
    });
    const { code, outputs } = await report(github, event);
    const counts = ["verified", "violated", "preexisting", "inconclusive"].map((name) => outputs[`${name}-count`]);
    assert.deepEqual([code, outputs.verdict, counts, github.comments.length], [0, "violated", ["1", "1", "1", "1"], 1]);
    assert.equal(JSON.parse(readFileSync(outputs["json-report"], "utf8")).results.length, 3);
    assert.equal((await report(github, event, { "fail-on": "inconclusive", comment: "never" })).code, 1);
  });

  test("warn if the input run matches no test in any of them", async (t) => {
    const github = await startGitHub(t);
    const asked = (index: number, results: Result[]) => ({ ...shard(index, results), run: "TestFine" });
    await report(github, withReports({ "go2pins-1-of-2": asked(1, []), "go2pins-2-of-2": asked(2, []) }));
    assert.match(github.comments[0].body, /Input run: .*TestFine.* matches no test/);
    await report(github, withReports({ "go2pins-1-of-2": asked(1, []), "go2pins-2-of-2": asked(2, [verified]) }));
    assert.doesNotMatch(github.comments[0].body, /matches no/);
  });

  test("that version 1.0 has saved are joined, and each violation is a finding", async (t) => {
    const github = await startGitHub(t);
    const saved = JSON.parse(readFileSync(new URL("released-shards.json", import.meta.url), "utf8"));
    const run = await report(github, withReports(saved), { "fail-on": "bug" });
    const { results } = JSON.parse(readFileSync(run.outputs["json-report"], "utf8"));
    assert.deepEqual(
      results,
      Object.values(saved).flatMap(({ report }) => report.results),
    );
    assert.deepEqual([run.code, run.outputs["bug-count"], run.outputs["preexisting-count"]], [1, "1", "1"], run.log);
    assert.match(
      github.comments[0].body,
      /### ❌ Deadlock in `TestStuck`.*1 finding also on the base.*TestExec.*1 verified/s,
    );
    assert.match(readFileSync(run.outputs["html-report"], "utf8"), /Data race in TestRace/);
  });

  const broken: [string, Record<string, unknown>, RegExp][] = [
    ["one is missing", { "go2pins-1-of-2": shard(1, [verified]) }, /Shard 2\/2 left no report/],
    ["all are missing", {}, /No job left a report/],
    [
      "they checked different commits",
      { "go2pins-1-of-2": shard(1, [verified]), "go2pins-2-of-2": shard(2, [], newer) },
      /same commit/,
    ],
  ];
  for (const [name, reports, message] of broken) {
    test(`fail if ${name}`, async (t) => {
      const github = await startGitHub(t);
      const { code, outputs } = await report(github, withReports(reports));
      assert.deepEqual([code, outputs.verdict, outputs["sarif-report"]], [1, "error", undefined]);
      assert.equal(JSON.parse(readFileSync(outputs["json-report"], "utf8")).verdict, "inconclusive");
      assert.match(github.comments[0].body, message);
    });
  }
});

describe("after workflow_run", { concurrency: 2 }, () => {
  const payload = {
    workflow_run: { id: 5, event: "pull_request", head_sha: head, head_branch: "topic", head_repository: { id: 1 } },
  };
  const relay = (github: StandIn, content: unknown) =>
    report(github, withReports({ go2pins: content }, { name: "workflow_run", payload }));

  test("a fork's findings become the comment", async (t) => {
    const github = await startGitHub(t);
    assert.equal((await relay(github, findings([deadlock]))).code, 0);
    assert.match(github.comments[0].body, /TestDrain/);
  });

  test("findings that name somebody else's pull request are refused", async (t) => {
    const github = await startGitHub(t);
    github.pull.repositoryId = 2;
    const run = await relay(github, findings([verified]));
    assert.deepEqual([run.code, github.comments], [1, []]);
    assert.match(run.log, /not from the branch/);
  });

  test("findings of the wrong shape are refused", async (t) => {
    const github = await startGitHub(t);
    const run = await relay(github, findings([{ ...verified, states: "@octocat" as never }]));
    assert.deepEqual([run.code, github.comments], [1, []]);
    assert.match(run.log, /report\.results\.0\.states is not valid/);
  });
});
