// A counterexample arranged for reading: how it ends, who takes part, and its steps as rows. Plain text, not escaped.
import type { Counterexample, Location, Step } from "../results.ts";
import { count } from "./wording.ts";

/** One fact about the end of the run, and the line that it concerns. */
export interface Finding extends Location {
  goroutine: number;
  /** "goroutine 2 (transfer) is blocked at" */
  subject: string;
  /** "lock to.mu" */
  action: string;
  /** ", held by goroutine 3 (transfer)" */
  rest: string;
}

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

function functionOf(run: Counterexample, goroutine: number): string | undefined {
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
  return goroutine === 0 ? "clock" : `g${goroutine} ${functionOf(run, goroutine) ?? ""}`.trimEnd();
}

/** Who waits for what and who holds it; for a race, both accesses. */
export function findings(run: Counterexample): Finding[] {
  const accesses = (run.accesses ?? []).map((access) => ({
    ...access,
    subject: `${goroutineName(run, access.goroutine)} races at`,
    rest: "",
  }));
  const waiters = (run.waiters ?? []).map(({ heldBy = [], ...waiter }) => {
    const holders = heldBy.map((holder) => (holder === waiter.goroutine ? "itself" : goroutineName(run, holder)));
    return {
      ...waiter,
      subject: `${goroutineName(run, waiter.goroutine)} is blocked at`,
      rest: holders.length > 0 ? `, held by ${holders.join(" and ")}` : "",
    };
  });
  return [...accesses, ...waiters];
}

export function sentence({ subject, action, rest }: Finding): string {
  return `${subject} ${action}${rest}`;
}

/** A library call that takes several steps shows as the same action on the same line, again and again. */
function repeats(earlier: Step, later: Step): boolean {
  return (["goroutine", "file", "line", "action", "peer"] as const).every((key) => earlier[key] === later[key]);
}

function fold(earlier: Step, later: Step): Step {
  const changes = [...(earlier.changes ?? []), ...(later.changes ?? [])];
  return { ...later, changes: [...new Map(changes.map((change) => [change.name, change])).values()] };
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

/** The goroutines in ascending order, with the clock last. */
export function inColumnOrder(goroutines: Iterable<number>): number[] {
  const rank = (goroutine: number): number => goroutine || Number.MAX_SAFE_INTEGER;
  return [...new Set(goroutines)].sort((a, b) => rank(a) - rank(b));
}

export function actors(rows: readonly Row[]): number[] {
  return inColumnOrder(rows.flatMap((row) => (row.type === "step" ? [row.step.goroutine] : [])));
}

export function actionText({ step, times }: StepRow): string {
  return times > 1 ? `${step.action} ×${times}` : step.action;
}

export function changesText({ changes = [] }: Step): string {
  return changes.map(({ name, value }) => `${name} = ${value}`).join(", ");
}
