import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";

/** GitHub's dialect, with raw HTML let through, so that a test sees any that escapes. */
export function renderMarkdown(text: string): string {
  return micromark(text, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
}

/** A page with the text as a comment, in styles like GitHub's. The comment is the element `main`. */
export function commentPage(text: string): string {
  const styles = createRequire(import.meta.url).resolve("github-markdown-css/github-markdown-light.css");
  return `<!doctype html><style>${readFileSync(styles, "utf8")}
  main { width: 860px; border: 1px solid #d1d9e0; border-radius: 6px; overflow: hidden; }
  header { padding: 10px 16px; background: #f6f8fa; border-bottom: 1px solid #d1d9e0; font: 14px sans-serif; }
  article.markdown-body { padding: 16px; font-size: 14px; }
  </style><main><header><b>github-actions</b> commented</header>
  <article class="markdown-body">${renderMarkdown(text)}</article></main>`;
}
