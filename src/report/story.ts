// A counterexample arranged for reading: who takes part, and its steps as rows. Plain text, not escaped.
import type { Counterexample, Step } from "../results.ts";
import { clip } from "./printable.ts";
import { count } from "./wording.ts";

export interface StepRow {
  type: "step";
  /** The position in the trace, from 1, of the first step that the row stands for. */
  number: number;
  /** For folded steps: the last of them, with the changes of all. */
  step: Step;
  /** How many steps are folded into the row. */
  times: number;
}

export type Row = StepRow | { type: "loop"; text: string } | { type: "gap"; text: string };

export function functionOf(run: Counterexample, goroutine: number): string | undefined {
  return run.goroutines?.find(({ id }) => id === goroutine)?.name;
}

/** For sentences: "goroutine 2 (transfer)". */
export function goroutineName(run: Counterexample, goroutine: number): string {
  if (goroutine === 0) return "the clock";
  const name = functionOf(run, goroutine);
  return `goroutine ${goroutine}${name ? ` (${name})` : ""}`;
}

/** For the heads of columns: "g2 transfer". */
export function goroutineLabel(run: Counterexample, goroutine: number): string {
  return goroutine === 0 ? "clock" : `g${goroutine} ${shortened(functionOf(run, goroutine) ?? "", 28)}`.trimEnd();
}

/** Both ends of a long name tell it from others: TestPoolAcquire…Blocks.func2. */
export function shortened(name: string, length: number): string {
  const tail = Math.floor(length / 2) - 1;
  return name.length > length ? `${clip(name, length - tail)}${name.slice(-tail).replace(/^\p{Cs}/u, "")}` : name;
}

/** The same action on the same line, as in a loop. */
function repeats(earlier: Step, later: Step): boolean {
  return (["goroutine", "file", "line", "action", "peer"] as const).every((key) => earlier[key] === later[key]);
}

function fold(earlier: Step, later: Step): Step {
  const changes = [...(earlier.changes ?? []), ...(later.changes ?? [])];
  return {
    ...later,
    decides: earlier.decides || later.decides,
    changes: [...new Map(changes.map((change) => [change.name, change])).values()],
  };
}

export const loopText = "from here the steps repeat for ever";
export const standstillText = "nothing more happens: the last state lasts for ever";

function allRows({ trace, loopStart }: Counterexample): Row[] {
  const rows: Row[] = [];
  trace.forEach((step, index) => {
    if (index === loopStart) rows.push({ type: "loop", text: loopText });
    const last = rows.at(-1);
    if (last?.type === "step" && repeats(last.step, step)) {
      last.step = fold(last.step, step);
      last.times++;
    } else {
      rows.push({ type: "step", number: index + 1, step, times: 1 });
    }
  });
  if (loopStart === trace.length) rows.push({ type: "loop", text: standstillText });
  return rows;
}

function gap(rows: Row[]): Row[] {
  const steps = rows.reduce((sum, row) => sum + (row.type === "step" ? row.times : 0), 0);
  return steps > 0 ? [{ type: "gap", text: `${count(steps, "step")} not shown` }] : [];
}

/** The steps, folded. A run of more than `most` rows keeps its start, its end and the mark of its loop. */
export function rowsOf(run: Counterexample, most = Number.POSITIVE_INFINITY): Row[] {
  const rows = allRows(run);
  if (rows.length <= most) return rows;
  const head = Math.floor(most / 4);
  const tail = rows.length - (most - head);
  const middle = rows.slice(head, tail);
  const loop = middle.findIndex((row) => row.type === "loop");
  const between =
    loop < 0
      ? gap(middle)
      : [...gap(middle.slice(0, loop)), ...middle.slice(loop, loop + 1), ...gap(middle.slice(loop))];
  return [...rows.slice(0, head), ...between, ...rows.slice(tail)];
}

/**
 * At most `most` steps that explain the outcome, and the mark of a loop. Those in which the goroutines come to stand are
 * left to the ends. Where too many are marked, the starts of goroutines go first, and then the earliest.
 */
export function decidingRows(run: Counterexample, most: number): Row[] {
  const rows = allRows(run).filter((row) => row.type !== "step" || !row.step.blocked);
  const steps = rows.filter((row) => row.type === "step");
  const marked = steps.filter(({ step }) => step.decides);
  const rank = ({ step }: StepRow): number =>
    step.operation === "go" ? 0 : ["clock", "choose", "read"].includes(step.operation ?? "") ? 2 : 1;
  const chosen = steps.length <= most || marked.length === 0 ? steps : marked.toSorted((a, b) => rank(a) - rank(b));
  const kept = new Set<Row>(chosen.slice(-most));
  return rows.filter((row) => row.type !== "step" || kept.has(row));
}

/** The deciding rows, with a gap for each stretch between them. */
export function briefRows(run: Counterexample, most: number): Row[] {
  const kept = new Set(decidingRows(run, most).map((row) => row.type === "step" && row.number));
  const rows: Row[] = [];
  const hidden: Row[] = [];
  for (const row of allRows(run)) {
    if (row.type !== "step" || kept.has(row.number)) rows.push(...gap(hidden.splice(0)), row);
    else if (!row.step.blocked) hidden.push(row);
  }
  return [...rows, ...gap(hidden)];
}

/** The goroutines in ascending order, with the clock last. */
export function inColumnOrder(goroutines: Iterable<number>): number[] {
  const rank = (goroutine: number): number => goroutine || Number.MAX_SAFE_INTEGER;
  return [...new Set(goroutines)].sort((a, b) => rank(a) - rank(b));
}

export function actors(rows: readonly Row[]): number[] {
  return inColumnOrder(rows.flatMap((row) => (row.type === "step" ? [row.step.goroutine] : [])));
}

export function actionText({ step, times }: StepRow): string {
  return times > 1 ? `${step.action}, ${times} times` : step.action;
}

export function changesText({ changes = [] }: Step): string {
  return changes.map(({ name, value }) => `${name} = ${value}`).join(", ");
}
