// Templates of HTML in which the repository's text stays text.
import { printable, printableLines } from "./printable.ts";

/** Text that is HTML already. Anything else that goes into a template is escaped. */
export class Markup {
  readonly text: string;
  constructor(text: string) {
    this.text = text;
  }
}

export type Content = string | number | Markup | readonly Content[];

function rendered(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(rendered).join("");
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((literal, index) => literal + rendered(contents[index] ?? "")).join(""));
}

export function preformatted(text: string): Markup {
  return html`<pre>${printableLines(text).map((line) => html`${line}\n`)}</pre>`;
}

/** Nothing, if the text is empty. */
export function foldedText(summary: string, text = ""): Content {
  return text.trim() === "" ? "" : html`<details><summary>${summary}</summary>${preformatted(text)}</details>`;
}
