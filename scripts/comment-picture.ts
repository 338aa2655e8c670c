// Usage: comment-picture.ts [FILE]   Checks an example, and draws the comment that it gets into FILE (default
// docs/comment.png). It needs Chromium, a font with emoji, and the bundle in dist/ or GO2PINS_DIST.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { formatMarkdown } from "../src/report/markdown.ts";
import type { Report } from "../src/results.ts";
import { launchChromium } from "../tests/report/chromium.ts";
import { commentPage } from "../tests/report/render-markdown.ts";

const root = path.resolve(import.meta.dirname, "..");
const cli = path.resolve(process.env.GO2PINS_DIST ?? path.join(root, "dist"), "cli.js");
const check = spawnSync(
  process.execPath,
  [cli, "check", "--no-reuse", "--format", "json", "./buggy/bank", "./buggy/mirror", "./fixed/..."],
  {
    cwd: path.join(root, "examples"),
    encoding: "utf8",
  },
);
if (check.status !== 1)
  throw new Error(`The example gave exit code ${check.status}, not a violation.\n${check.stderr}`);
const report: Report = JSON.parse(check.stdout);
const comment = formatMarkdown(report, { link: ({ file, line }) => `${file}#L${line}` });

const browser = await launchChromium();
try {
  const page = await browser.newPage({ offline: true, deviceScaleFactor: 1.5 });
  await page.setContent(commentPage(comment));
  await page.locator("main").screenshot({ path: process.argv[2] ?? path.join(root, "docs/comment.png") });
} finally {
  await browser.close();
}
