// How a counterexample ends: who waits for what, or both sides of a race. Plain text, not escaped.
import type { Counterexample, Frame, Location } from "../results.ts";
import { grouped, some } from "./overview.ts";
import { functionOf, goroutineName } from "./story.ts";
import { place } from "./wording.ts";

/** One fact about the end of the run, and the line that it concerns. */
export interface End extends Location {
  goroutine: number;
  /** "goroutine 2 (transfer) is blocked at" */
  subject: string;
  /** "lock to.mu" */
  action: string;
  /** ", held by goroutine 3 (transfer)" */
  rest: string;
  /** The goroutines that the fact is about: "goroutines 2 and 3 (worker)". */
  who: string;
  stack: Frame[];
  /** The function that the line is in, unless the goroutine is named by it. */
  within?: string;
  /** The innermost frame, if that is in a dependency. */
  inside?: Frame;
}

function placed(
  run: Counterexample,
  { goroutine, file, line, stack = [] }: Location & { goroutine: number; stack?: Frame[] },
): Pick<End, "goroutine" | "file" | "line" | "stack" | "within" | "inside"> {
  const own = stack.findIndex((frame) => frame.file === file && frame.line === line);
  const within = stack[own]?.function;
  return {
    goroutine,
    file,
    line,
    stack,
    within: within === functionOf(run, goroutine) ? undefined : within,
    inside: own === 0 ? undefined : stack[0],
  };
}

/** The roots come first. Goroutines that are blocked alike share one fact. */
export function endsOf(run: Counterexample): End[] {
  const accesses = (run.accesses ?? []).map((access): End => {
    const who = goroutineName(run, access.goroutine);
    return { ...placed(run, access), who, subject: `${who} races at`, action: access.action, rest: "" };
  });
  const alike = grouped(run.waiters ?? [], ({ goroutine, waitsFor, root, ...waiter }) =>
    JSON.stringify([functionOf(run, goroutine), waiter]),
  );
  // One that is blocked too has its function's name on a line of its own.
  const holderName = (id: number): string =>
    run.waiters?.some(({ goroutine }) => goroutine === id) ? `goroutine ${id}` : goroutineName(run, id);
  const waiters = alike.map(([first, ...others]): End => {
    const { goroutine, action, heldBy = [], waitsFor = [] } = first;
    const name = functionOf(run, goroutine);
    const who =
      others.length === 0
        ? goroutineName(run, goroutine)
        : `goroutines ${some([first, ...others].map((each) => String(each.goroutine)))}${name ? ` (${name})` : ""}`;
    const holders = heldBy.map((holder) => (holder === goroutine ? "itself" : holderName(holder)));
    const awaited = waitsFor.filter((id) => !others.some((other) => other.goroutine === id)).map(String);
    const behind = awaited.length > 0 ? `, behind goroutine${awaited.length > 1 ? "s" : ""} ${some(awaited)}` : "";
    return {
      ...placed(run, first),
      who,
      subject: `${who} ${others.length > 0 ? "are" : "is"} blocked at`,
      action,
      rest: holders.length > 0 ? `, held by ${some(holders)}` : behind,
    };
  });
  return [...accesses, ...waiters];
}

export function sentence({ subject, action, within, rest }: End): string {
  return `${subject} ${action}${within ? ` in ${within}` : ""}${rest}`;
}

/** The stacks of the ends, one under the other. */
export function stackLines(ends: readonly End[]): string[] {
  return ends
    .filter(({ stack }) => stack.length > 0)
    .flatMap(({ who, action, stack }, index) => {
      const width = Math.min(48, Math.max(...stack.map((frame) => frame.function.length)));
      const frames = stack.map((frame) => `  ${frame.function.padEnd(width)}  ${place(frame)}`);
      return [...(index > 0 ? [""] : []), `${who}: ${action}`, ...frames];
    });
}
