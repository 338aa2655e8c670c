import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { formatHtml } from "../../src/report/html.ts";
import { formatJson } from "../../src/report/json.ts";
import { formatMarkdown } from "../../src/report/markdown.ts";
import { clip, printable } from "../../src/report/printable.ts";
import { Replay, transcript } from "../../src/report/replay.ts";
import { reproduceCommand, shellLine } from "../../src/report/reproduce.ts";
import { formatSarif } from "../../src/report/sarif.ts";
import { formatText } from "../../src/report/text.ts";
import { awkwardTexts, deadlock, reportWith, sourcesWith } from "./samples.ts";

const formats = {
  text: (report, sources) => formatText(report, { sources, reproduce: reproduceCommand }),
  json: formatJson,
  markdown: (report) => formatMarkdown(report),
  sarif: (report) => formatSarif(report),
  html: (report, sources) => formatHtml(report, { sources }),
  replay: (report, sources) => transcript([new Replay(report.results[0], sources)], {}),
};

for (const [name, format] of Object.entries(formats)) {
  test(`${name} prints no terminal escape and no workflow command`, () => {
    for (const text of awkwardTexts) {
      const output = format(reportWith(text), sourcesWith(text));
      assert.doesNotMatch(output.replaceAll("\n", ""), /[\p{Cc}\p{Cs}\u2028\u202e]/u);
      assert.doesNotMatch(output, /^\s*::|##\[/m);
    }
  });
}

test("JSON parses back to the very same report", () => {
  for (const text of awkwardTexts) assert.deepEqual(JSON.parse(formatJson(reportWith(text))), reportWith(text));
});

test("what cannot be printed is spelled out, and ordinary text is left alone", () => {
  assert.equal(printable("a\x1b[0m\n\u202e"), "a\\x1b[0m\\n\\u202e");
  assert.equal(printable("naïve 日本語 [::1]:80 #[x] 👩‍💻"), "naïve 日本語 [::1]:80 #[x] 👩‍💻");
  assert.equal(clip("ab😀cd", 4), "ab…");
});

test("a shell reads the command back as the same words", { skip: process.platform === "win32" }, () => {
  const words = ["it's", "a b", "$HOME", "`x`", '[] "n <= 1"', "*", "é", "\\", ""];
  const echoed = execFileSync("sh", ["-c", shellLine(["printf", "%s\\n", ...words])], { encoding: "utf8" });
  assert.deepEqual(echoed.split("\n").slice(0, -1), words);
});

test("the command names a folder so that it cannot be taken for an import path or a flag", () => {
  const targets = ["", ".", ".hidden", "-x", "../a", undefined].map((folder) =>
    reproduceCommand({ ...deadlock, folder }).at(-1),
  );
  assert.deepEqual(targets, [".", ".", "./.hidden", "./-x", "../a", "example.com/m/bank"]);
});

test("the command keeps the violated formula and drops the others", () => {
  const flags = ["--ltl", "<> a", "--stalls", "0", "--ltl", " [] b"];
  assert.deepEqual(reproduceCommand({ ...deadlock, property: "[] b" }, flags).slice(4), [
    "--stalls",
    "0",
    "--ltl",
    " [] b",
    "./bank",
  ]);
});
