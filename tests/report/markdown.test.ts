import assert from "node:assert/strict";
import { test } from "node:test";
import { formatMarkdown } from "../../src/report/markdown.ts";
import { prose } from "../../src/report/markdown-text.ts";
import { printable } from "../../src/report/printable.ts";
import { renderMarkdown } from "./render-markdown.ts";
import { awkwardTexts, deadlock, lasso, longRun, mixed, reportOf, reportWith, verified } from "./samples.ts";

const link = ({ file, line }) => `https://github.test/o/r/blob/abc/${file}#L${line}`;

test("a violation has its sentence, waiters, diagram, linked steps and command, in that order", () => {
  const parts = [
    "## ❌ go2pins: 1 violated",
    "| ❌ Deadlock | `TestTransfer` | `bank` | built-in | [`bank.go:5`](https://github.test/o/r/blob/abc/bank/bank.go#L5) |",
    "### ❌ Deadlock in `TestTransfer`",
    "TestTransfer waits for ever to lock `to.mu`, which goroutine 2 holds.",
    "- goroutine 1 (TestTransfer) is blocked at `lock b.mu`, held by goroutine 2 (Transfer)",
    "```mermaid\n",
    "| Step | `g1 TestTransfer` | `g2 Transfer` | Line | Changes |",
    "| 3 |  | `lock b.mu` | [`bank.go:4`](https://github.test/o/r/blob/abc/bank/bank.go#L4) | `pending = 2` |",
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
});

test("new violations come first, and old ones say that the base branch has them", () => {
  const old = { ...lasso, preexisting: true };
  assert.deepEqual(formatMarkdown(reportOf(verified, old, deadlock)).match(/^#+ .*/gm), [
    "## ❌ go2pins: 2 violated (1 also on the base branch), 1 verified",
    "### ❌ Deadlock in `TestTransfer`",
    "### ⚠️ Formula violated in `TestServe`: requests are served (also on the base branch)",
  ]);
  assert.match(formatMarkdown(reportOf(old)), /^## ⚠️/);
});

test("the heading is green only if all is verified", () => {
  assert.match(formatMarkdown(reportOf(verified)), /^## ✅ go2pins: 1 verified/);
  assert.match(formatMarkdown({ ...reportOf(verified), verdict: "inconclusive", interrupted: true }), /^## ❔/);
  const broken = formatMarkdown({ ...reportOf(verified), failures: [{ package: "m/a", message: "a.go:1: no" }] });
  assert.match(broken, /^## ❌.*### ❌ `m\/a` does not build\n\n```text\na.go:1: no\n```/s);
});

test("a text over the limit is cut between its parts, and links to the rest", () => {
  const many = (result, length) => Array.from({ length }, (_, index) => ({ ...result, entry: `Test日本${index}` }));
  const report = reportOf(...many(verified, 300), ...many(longRun(200), 40));
  for (const limit of [1000, 2500, 7000, 20_000, 65_536]) {
    const text = formatMarkdown(report, { link, limit, restUrl: "https://github.test/run/1" });
    assert.ok(Buffer.byteLength(text) <= limit && Buffer.byteLength(text) > limit * 0.6, `${text.length} of ${limit}`);
    assert.match(text, /^## ❌ go2pins: 40 violated, 300 verified\n.*### ❌ Deadlock in `Test日本0`/s);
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
    const render = (text) => renderMarkdown(formatMarkdown(reportWith(text), { link }));
    const structure = (html) => html.match(/<\/?(?!code)\w+/g).join("");
    const html = render(text);
    if (text.trim() !== "") assert.equal(structure(html), structure(render("plain")));
    // GitHub looks for mentions, references, emoji and maths everywhere but in code.
    const outsideCode = html.replace(/<code.*?<\/code>/gs, "").replace(/<[^>]*>/g, "");
    assert.doesNotMatch(outsideCode, /[@#$]|:\w+:|GH-\d|[0-9a-f]{7}|www\.|:\/\//);
    for (const [, url] of html.matchAll(/href="(.*?)"/g)) assert.match(url, /^https:\/\/github\.test\/.*#L1$/);
  });
}
