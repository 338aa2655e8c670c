// Usage: comment-picture.ts [FILE]   Checks an example, and draws the comment that it gets into FILE (default
// docs/comment.png). It needs Chromium, and the bundle in dist/ or GO2PINS_DIST.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { formatMarkdown } from "../src/report/markdown.ts";
import type { Report } from "../src/results.ts";
import { launchChromium, loadMermaid } from "../tests/report/chromium.ts";
import { renderMarkdown } from "../tests/report/render-markdown.ts";

declare const mermaid: { initialize(settings: object): void; run(options: { querySelector: string }): Promise<void> };

const root = path.resolve(import.meta.dirname, "..");
const cli = path.resolve(process.env.GO2PINS_DIST ?? path.join(root, "dist"), "cli.js");
const check = spawnSync(
  process.execPath,
  [cli, "check", "--no-reuse", "--format", "json", "./buggy/bank", "./fixed/bank"],
  {
    cwd: path.join(root, "examples"),
    encoding: "utf8",
  },
);
if (check.status !== 1)
  throw new Error(`The example gave exit code ${check.status}, not a violation.\n${check.stderr}`);
const report: Report = JSON.parse(check.stdout);
const comment = formatMarkdown(report, { link: ({ file, line }) => `${file}#L${line}` });

const style = `${readFileSync(path.join(root, "node_modules/github-markdown-css/github-markdown-light.css"), "utf8")}
  main { width: 860px; border: 1px solid #d1d9e0; border-radius: 6px; overflow: hidden; }
  header { padding: 10px 16px; background: #f6f8fa; border-bottom: 1px solid #d1d9e0; font: 14px sans-serif; }
  article.markdown-body { padding: 16px; font-size: 14px; }
  .markdown-body pre:has(.language-mermaid) { padding: 0; background: none; text-align: center; }`;

const browser = await launchChromium();
try {
  const page = await browser.newPage({ offline: true, deviceScaleFactor: 1.5 });
  await page.setContent(`<!doctype html><style>${style}</style><main><header><b>github-actions</b> commented</header>
    <article class="markdown-body">${renderMarkdown(comment)}</article></main>`);
  await loadMermaid(page);
  await page.evaluate(() => {
    mermaid.initialize({ startOnLoad: false });
    return mermaid.run({ querySelector: ".language-mermaid" });
  });
  await page.locator("main").screenshot({ path: process.argv[2] ?? path.join(root, "docs/comment.png") });
} finally {
  await browser.close();
}
