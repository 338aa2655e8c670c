import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { failing, parseFailOn } from "../../src/findings/fail-on.ts";
import { pages } from "../../src/report/manual.ts";
import { formatMarkdown } from "../../src/report/markdown.ts";
import { prose } from "../../src/report/markdown-text.ts";
import { printable } from "../../src/report/printable.ts";
import { renderMarkdown } from "./render-markdown.ts";
import {
  awkwardTexts,
  deadlock,
  lasso,
  longRun,
  mixed,
  outOfTime,
  race,
  reportOf,
  reportWith,
  unsupported,
  verified,
} from "./samples.ts";

const link = ({ file, line }) => `https://github.test/o/r/blob/abc/${file}#L${line}`;

test("a bug has its line, sentence, waiters and deciding steps; its diagram and command are folded", () => {
  const parts = [
    "## ❌ go2pins: 1 bug",
    "### ❌ Deadlock in `TestTransfer` at [`bank.go:5`](https://github.test/o/r/blob/abc/bank/bank.go#L5)",
    "TestTransfer waits for ever to lock `to.mu`, which goroutine 2 holds.",
    "- goroutine 1 (TestTransfer) is blocked at `lock b.mu`, held by goroutine 2 · ",
    "| Step | `g1 TestTransfer` | `g2 Transfer` | Line | Changes |",
    "| 3 |  | `lock b.mu` | [`bank.go:4`](https://github.test/o/r/blob/abc/bank/bank.go#L4) | `pending = 2` |",
    "<details>",
    "```mermaid\n",
    "```sh\ngo2pins check --run '^TestTransfer$' ./bank\n```",
  ];
  let rest = formatMarkdown(reportOf(deadlock), { link });
  for (const part of parts) {
    assert.ok(rest.includes(part), `${part}\nis not in\n${rest}`);
    rest = rest.slice(rest.indexOf(part));
  }
});

test("in a sentence, names and quotations are code and the punctuation is not", () => {
  assert.equal(
    prose('Nothing orders "read c.hits" in (f$1), at a.go:3.'),
    'Nothing orders `"read c.hits"` in (`f$1`), at `a.go:3`.',
  );
  assert.equal(prose("2 stalls (see --stalls)"), "2 stalls (see `--stalls`)");
});

const outline = (text) => text.match(/^#+ .*|(?<=^<details><summary>)(?!Stacks|\d+ steps?|What Go).*(?=<\/summary>)/gm);

test("three new bugs are unfolded, and all else is folded, in the order of its weight", () => {
  const bugs = [1, 2, 3, 4].map((number) => ({ ...deadlock, entry: `Test${number}` }));
  const warning = { ...race, severity: "warning", caveat: "flaky", stall: 0.05 };
  const report = {
    ...reportOf(verified, outOfTime, unsupported, { ...lasso, preexisting: true }, warning, ...bugs),
    unreached: [{ file: "a.go", line: 3, operation: "lock" }],
  };
  assert.deepEqual(outline(formatMarkdown(report)), [
    "## ❌ go2pins: 4 new bugs, 1 warning, 1 changed line not reached",
    ...[1, 2, 3].map((number) => `### ❌ Deadlock in \`Test${number}\` at \`bank.go:5\``),
    "❌ Deadlock in <code>Test4</code> at <code>bank.go&#58;5</code>",
    "⚠️ 1 warning",
    "⚠️ Data race in <code>TestAudit</code> at <code>bank.go&#58;6</code> (warning)",
    "➖ 1 finding also on the base branch",
    "➖ Formula violated in <code>TestServe</code>: <code>requests are served</code> (also on the base branch)",
    "🔍 1 changed line with concurrent code that no test reached",
    "❔ 1 entry stopped at code that is not modelled",
    "☑️ 1 entry searched in part, with nothing found",
    "✅ 1 verified",
  ]);
  assert.match(formatMarkdown(report), /The test is flaky: this needs a stall of 50 ms\./);
});

test("the heading is green only if all is verified, and red only for a bug, an error or a failing job", () => {
  const heading = (report, options) => formatMarkdown(report, options).split("\n")[0];
  assert.equal(heading(reportOf(verified)), "## ✅ go2pins: 1 verified");
  assert.equal(heading(reportOf(verified, outOfTime)), "## ☑️ go2pins: no bug found");
  assert.equal(heading(reportOf({ ...deadlock, preexisting: true })), "## ☑️ go2pins: no new bug");
  assert.equal(heading(reportOf(unsupported)), "## ❔ go2pins: no entry could be checked");
  assert.match(heading({ ...reportOf(verified), verdict: "inconclusive", interrupted: true }), /^## ❔/);
  const warned = reportOf({ ...race, severity: "warning" });
  assert.equal(heading(warned), "## ⚠️ go2pins: no bug found, 1 warning");
  assert.match(
    formatMarkdown(warned, { failing: failing(warned, parseFailOn("violation", "")) }),
    /^## ❌.*\n\nThe job fails because \[`fail-on`\]\(https:.*\) covers warnings\./,
  );
});

test("a compiler's error and an unsupported call are each told once", () => {
  const failures = ["m/a", "m/b"].map((name) => ({ package: name, message: "a.go:1: no" }));
  const stopped = ["TestA", "TestB"].map((entry) => ({ ...unsupported, entry, detail: "exec.Command" }));
  const text = formatMarkdown({ ...reportOf(...stopped), failures }, { manualUrl: "https://manual.test" });
  assert.match(text, /^## ❌.*### ❌ `m\/a` and `m\/b` do not build\n\n```text\na.go:1: no\n```/s);
  assert.deepEqual(text.match(/a\.go:1|exec\.Command/g), ["a.go:1", "exec.Command"]);
  assert.ok(text.includes("[A stub](https://manual.test/modelling.md#stubs)"));
});

test("each link to the manual leads to a heading", () => {
  for (const page of Object.values(pages)) {
    const [file, anchor] = page.split("#");
    const headings = readFileSync(`docs/${file}`, "utf8").match(/(?<=^#+ ).*/gm);
    assert.ok(headings.map((text) => text.toLowerCase().replaceAll(" ", "-")).includes(anchor), page);
  }
});

test("a text over the limit is cut between its parts, and links to the rest", () => {
  const many = (result, length) => Array.from({ length }, (_, index) => ({ ...result, entry: `Test日本${index}` }));
  const report = reportOf(...many(verified, 300), ...many(longRun(200), 40));
  for (const limit of [1000, 2500, 7000, 20_000, 65_536]) {
    const text = formatMarkdown(report, { link, limit, restUrl: "https://github.test/run/1" });
    assert.ok(Buffer.byteLength(text) <= limit && Buffer.byteLength(text) > limit * 0.6, `${text.length} of ${limit}`);
    assert.match(text, /^## ❌ go2pins: 40 bugs\n.*### ❌ Deadlock in `Test日本0`/s);
    const html = renderMarkdown(text);
    assert.match(
      html,
      /<blockquote>\n<p>This report was cut to fit. <a href="https:\/\/github.test\/run\/1">.*\n<\/blockquote>\n$/,
    );
    assert.equal(html.split("<details").length, html.split("</details>").length);
  }
});

test("a text that just fits is whole", () => {
  const whole = formatMarkdown(mixed);
  assert.equal(formatMarkdown(mixed, { limit: Buffer.byteLength(whole) }), whole);
  assert.match(formatMarkdown(mixed, { limit: Buffer.byteLength(whole) - 1 }), /cut to fit/);
});

for (const text of awkwardTexts) {
  test(`"${printable(text)}" stays text in Markdown`, () => {
    const render = (text) =>
      renderMarkdown(formatMarkdown(reportWith(text), { link, manualUrl: "https://manual.test" }));
    const structure = (html) => html.match(/<\/?(?!code)\w+/g).join("");
    const html = render(text);
    if (text.trim() !== "") assert.equal(structure(html), structure(render("plain")));
    // GitHub looks for mentions, references, emoji and maths everywhere but in code.
    const outsideCode = html.replace(/<code.*?<\/code>/gs, "").replace(/<[^>]*>/g, "");
    assert.doesNotMatch(outsideCode, /[@#$]|:\w+:|GH-\d|[0-9a-f]{7}|www\.|:\/\//);
    for (const [, url] of html.matchAll(/href="(.*?)"/g))
      assert.match(url, /^https:\/\/(github\.test\/.*#L1|manual\.test\/[\w.#-]+)$/);
  });
}
