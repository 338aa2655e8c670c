// What runs in the browser. html.ts puts these functions into the page as source text, so they may refer only to each
// other and to the browser, and may hold no named function, for which a compiler could add a call of its own.
// The report's text reaches the document through textContent alone.
import type { Counterexample, Location } from "../results.ts";
import { snapshotAfter } from "./snapshot.ts";

export interface PageData {
  sources: [file: string, lines: string[]][];
  /** One for each element of the class "run", in order. */
  runs: (Counterexample & { labels: Record<number, string> })[];
}

interface Stepper {
  element: HTMLElement;
  run: PageData["runs"][number];
  sources: Map<string, string[]>;
  /** The rows that can be selected. Each has the number of steps taken, and a place, as data attributes. */
  rows: HTMLElement[];
  position: number;
}

function part(stepper: Stepper, name: string): HTMLElement {
  const element = stepper.element.querySelector<HTMLElement>(`.${name}`);
  if (element === null) throw new Error(`the page has no ${name}`);
  return element;
}

function textElement(tag: string, text: string): HTMLElement {
  const element = document.createElement(tag);
  element.textContent = text;
  return element;
}

function centre(pane: HTMLElement, element: Element): void {
  const offset = element.getBoundingClientRect().top - pane.getBoundingClientRect().top;
  pane.scrollTop += offset - pane.clientHeight / 2;
}

function showSource(stepper: Stepper, { file, line }: Location): void {
  const pane = part(stepper, "source");
  if (pane.dataset.file !== file) {
    const lines = stepper.sources.get(file);
    const list = document.createElement("ol");
    for (const text of lines ?? []) list.append(textElement("li", text));
    pane.replaceChildren(
      lines ? list : textElement("p", file ? "This file is not in the report." : "This step has no line."),
    );
    pane.dataset.file = file;
  }
  part(stepper, "file").textContent = file ? `${file}:${line}` : "Source";
  pane.querySelector(".current")?.classList.remove("current");
  const current = pane.querySelectorAll("li")[line - 1];
  current?.classList.add("current");
  if (current) centre(pane, current);
}

function showPairs(list: HTMLElement, pairs: [name: string, value: string, changed: boolean][]): void {
  list.replaceChildren();
  for (const [name, value, changed] of pairs) {
    const row = document.createElement("div");
    row.classList.toggle("changed", changed);
    row.append(textElement("dt", name), textElement("dd", value));
    list.append(row);
  }
}

function select(stepper: Stepper, position: number): void {
  const row = stepper.rows[position];
  if (row === undefined) return;
  stepper.rows[stepper.position]?.removeAttribute("aria-current");
  stepper.position = position;
  row.setAttribute("aria-current", "step");
  const pane = part(stepper, "steps");
  const [box, frame] = [row.getBoundingClientRect(), pane.getBoundingClientRect()];
  if (box.top < frame.top + box.height || box.bottom > frame.bottom) centre(pane, row);
  const { taken, file = "", line, caption = "" } = row.dataset;
  part(stepper, "position").textContent = caption;
  showSource(stepper, { file, line: Number(line) });
  const { goroutines, objects, values } = snapshotAfter(stepper.run, Number(taken));
  showPairs(
    part(stepper, "goroutines"),
    goroutines.map(({ id, status, changed }) => [stepper.run.labels[id] ?? `g${id}`, status, changed]),
  );
  showPairs(
    part(stepper, "objects"),
    objects.map(({ name, state, changed }) => [name, state, changed]),
  );
  showPairs(
    part(stepper, "values"),
    values.map(({ name, value, changed }) => [name, value, changed]),
  );
}

/** Passes over the rows that are folded away. */
function move(stepper: Stepper, where: string | undefined): void {
  const isBrief = stepper.element.classList.contains("brief");
  const shown = stepper.rows.flatMap((row, index) => (isBrief && row.classList.contains("minor") ? [] : [index]));
  const targets: Record<string, number | undefined> = {
    first: shown[0],
    previous: shown.findLast((index) => index < stepper.position),
    next: shown.find((index) => index > stepper.position),
    last: shown.at(-1),
    stay: shown.find((index) => index >= stepper.position),
  };
  select(stepper, targets[where ?? ""] ?? -1);
}

function startPage(data: PageData): void {
  const sources = new Map(data.sources);
  const keys: Record<string, string> = { Home: "first", ArrowLeft: "previous", ArrowRight: "next", End: "last" };
  const steppers = data.runs.flatMap((run, index) => {
    const element = document.querySelectorAll<HTMLElement>(".run")[index];
    return element
      ? [{ element, run, sources, rows: [...element.querySelectorAll<HTMLElement>("[data-taken]")], position: 0 }]
      : [];
  });
  let active = steppers[0];
  for (const stepper of steppers) {
    stepper.element.addEventListener("focusin", () => {
      active = stepper;
    });
    stepper.element.addEventListener("click", ({ target }) => {
      const clicked = target instanceof Element ? target.closest<HTMLElement>("[data-taken], [data-move]") : null;
      if (clicked?.dataset.move) move(stepper, clicked.dataset.move);
      else if (clicked) select(stepper, stepper.rows.indexOf(clicked));
    });
    stepper.element.querySelector("input")?.addEventListener("change", ({ target }) => {
      stepper.element.classList.toggle("brief", target instanceof HTMLInputElement && !target.checked);
      move(stepper, "stay");
    });
    // A folded run opens at its root, so that the line at fault is in view.
    const root = stepper.rows.findIndex((row) => row.classList.contains("violated"));
    select(stepper, stepper.element.classList.contains("brief") ? root : 0);
  }
  document.addEventListener("keydown", (event) => {
    if (!active || !keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(active, keys[event.key]);
  });
}

const functions = [snapshotAfter, part, textElement, centre, showSource, showPairs, select, move, startPage];

export const pageScript = `${functions.join("\n")}
${startPage.name}(JSON.parse(document.getElementById("data").textContent));`;
