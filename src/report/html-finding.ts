// One finding on the HTML page: what is wrong, and its run to step through.
import type { Finding, Location } from "../results.ts";
import { endsOf, sentence, stackLines } from "./ends.ts";
import { foldedText, html, type Markup } from "./html-markup.ts";
import { caveatText, marksOf, some } from "./overview.ts";
import { type Reproduce, shellLine } from "./reproduce.ts";
import { actionText, actors, changesText, decidingRows, goroutineLabel, type Row, rowsOf } from "./story.ts";
import { count, effort, hasLine, locationOf, outcome, place, remarks, title } from "./wording.ts";

const mostRows = 5000;
const mostColumns = 3;
const mostEnds = 4;
/** A run of more rows than this opens with only the deciding ones. */
const mostWholeRows = 14;
const mostDecidingRows = 9;

export const colourOf = ({ severity, preexisting }: Finding): string =>
  severity === "bug" && !preexisting ? "violated" : "inconclusive";

export function findingSection(finding: Finding, id: string, reproduce: Reproduce): Markup {
  const location = locationOf(finding);
  const others = finding.entries.filter((entry) => entry !== finding.entry);
  const facts = [
    location ? place(location) : "",
    finding.package,
    effort(finding),
    others.length > 0 ? `also in ${some(others, 1)}` : "",
  ];
  const marks = [...(finding.severity === "bug" ? ["bug"] : []), ...marksOf(finding)];
  const doubts = [caveatText(finding), finding.confirmation?.reason ?? ""].filter(Boolean);
  const ends = endsOf(finding);
  const items = ends.slice(0, mostEnds).map(({ subject, action, within, rest, inside, ...end }) => {
    const where = [hasLine(end) ? place(end) : "", inside ? `inside ${inside.function} at ${place(inside)}` : ""];
    return html`<li>${subject} <code>${action}</code>${within ? ` in ${within}` : ""}${rest} <span class="faint">${where.filter(Boolean).join(", ")}</span></li>`;
  });
  if (ends.length > mostEnds) items.push(html`<li>and ${ends.length - mostEnds} more</li>`);
  return html`<section id="${id}">
<h2 class="${colourOf(finding)}">${title(finding)} ${marks.map((mark) => html`<span class="mark">${mark}</span> `)}</h2>
<div class="faint">${facts.filter(Boolean).join(" · ")}</div>
<p>${finding.message}</p>
${doubts.length > 0 ? html`<p>${doubts.join(" ")}</p>` : ""}
${items.length > 0 ? html`<ul>${items}</ul>` : ""}
${stepper(finding)}
${foldedText("Stacks", stackLines(ends).join("\n"))}
${foldedText("What Go printed", finding.confirmation?.output)}
${foldedText("Output", finding.output)}
${others.length > 1 ? foldedText(`All ${finding.entries.length} entries`, finding.entries.join("\n")) : ""}
<p>To reproduce: <code>${shellLine(reproduce(finding))}</code></p>
${remarks(finding).map((text) => html`<p class="faint">${text}</p>`)}
</section>
`;
}

function stepper(finding: Finding): Markup {
  const rows = rowsOf(finding, mostRows);
  const isBrief = rows.length > mostWholeRows && finding.trace.some(({ decides }) => decides);
  const toggle = html`<label><input type="checkbox"> All ${count(finding.trace.length, "step")}, and not only those that decide</label>`;
  return html`<div class="run${isBrief ? " brief" : ""}" tabindex="-1">
<div class="controls">
<button data-move="first">First</button><button data-move="previous">← Previous</button>
<button data-move="next">Next →</button><button data-move="last">Last</button>
${isBrief ? toggle : ""}
<span class="position" aria-live="polite"></span>
</div>
<div class="panes">
<div class="pane"><h3>Steps</h3><div class="steps">${steps(finding, rows, isBrief)}</div></div>
<div class="pane"><h3 class="file">Source</h3><div class="source"></div></div>
<div class="pane"><h3>Goroutines</h3><dl class="goroutines"></dl></div>
<div class="pane"><h3>Channels and locks</h3><dl class="objects"></dl></div>
<div class="pane"><h3>Values</h3><dl class="values"></dl></div>
</div>
</div>`;
}

/** What the script needs in order to show the state after `taken` steps, at a place in the source. */
function selectable(taken: number, location: Location | undefined, caption: string): Markup {
  const { file, line } = hasLine(location) ? location : { file: "", line: 0 };
  return html`data-taken="${taken}" data-file="${file}" data-line="${line}" data-caption="${caption}"`;
}

/** The steps, and after them the places at which the run ends. */
function steps(result: Finding, rows: readonly Row[], isBrief: boolean): Markup {
  const deciding = new Set(decidingRows(result, mostDecidingRows).map((row) => row.type === "step" && row.number));
  const goroutines = actors(rows);
  const wide = !isBrief && goroutines.length <= mostColumns;
  const heads = ["Step", ...(wide ? goroutines.map((id) => goroutineLabel(result, id)) : ["Goroutine", "Action"])];
  const across = (text: string): Markup => html`<td colspan="${heads.length - 1}">${text}</td>`;
  const total = result.trace.length;
  const stepRow = (row: Row): Markup => {
    if (row.type !== "step")
      return html`<tr class="${row.type}"><td>${row.type === "loop" ? "↻" : "⋮"}</td>${across(row.text)}</tr>\n`;
    const { step, number, times } = row;
    const changes = changesText(step);
    const action = html`${actionText(row)}${changes && html` <span class="faint">${changes}</span>`}`;
    const cells = wide
      ? goroutines.map((id) => (id === step.goroutine ? action : ""))
      : [goroutineLabel(result, step.goroutine), action];
    const repeats = result.loopStart !== null && number > result.loopStart;
    const data = selectable(
      number + times - 1,
      step,
      `Step ${number} of ${total}${repeats ? ", which repeats for ever" : ""}`,
    );
    const columns = [number, ...cells].map((cell) => html`<td>${cell}</td>`);
    return html`<tr class="${repeats ? "repeats" : ""}${isBrief && !deciding.has(number) ? " minor" : ""}" ${data}>${columns}</tr>\n`;
  };
  const ends = endsOf(result).map((end): [Location | undefined, string] => [end, sentence(end)]);
  if (ends.length === 0) ends.push([locationOf(result) ?? result.trace.at(-1), outcome(result)]);
  const endRows = ends.map(
    ([location, text]) =>
      html`<tr class="violated" ${selectable(total, location, "The end of the run")}><td>✗</td>${across(text)}</tr>\n`,
  );
  return html`<table><tr>${heads.map((head) => html`<th>${head}</th>`)}</tr>\n${rows.map(stepRow)}${endRows}</table>`;
}
