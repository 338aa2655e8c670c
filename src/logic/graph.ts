// An automaton while it is being built, and its strongly connected components.
import type { Term } from "./terms.ts";

export interface Transition {
  guard: Term;
  /** A run is accepted if it makes no promise at every step from some point on. */
  promises: Term;
  to: number;
}

/** The transitions of each state. State 0 is the initial one. */
export type Graph = Transition[][];

export interface Component {
  states: Set<number>;
  /** The transitions that stay inside. */
  inner: Transition[];
  isAccepting: boolean;
}

/** Tarjan's algorithm, without recursion. A component comes after those that it leads to. */
export function componentsOf(graph: Graph): Component[] {
  const components: Component[] = [];
  /** Each visited state's place in `open`, or Infinity once its component is complete. */
  const places = new Map<number, number>([[0, 0]]);
  const open = [0];
  const path = [{ state: 0, place: 0, low: 0, next: 0 }];
  for (let frame = path.at(-1); frame; frame = path.at(-1)) {
    const transition = graph[frame.state]?.[frame.next++];
    if (transition) {
      const place = places.get(transition.to);
      if (place === undefined) {
        places.set(transition.to, open.length);
        path.push({ state: transition.to, place: open.length, low: open.length, next: 0 });
        open.push(transition.to);
      } else {
        frame.low = Math.min(frame.low, place);
      }
      continue;
    }
    path.pop();
    const parent = path.at(-1);
    if (parent) parent.low = Math.min(parent.low, frame.low);
    if (frame.low < frame.place) continue;
    const states = new Set(open.splice(frame.place));
    for (const state of states) places.set(state, Infinity);
    const inner = [...states].flatMap((state) => graph[state] ?? []).filter(({ to }) => states.has(to));
    const neverKept = inner.reduce((common, { promises }) => common & promises, -1n);
    components.push({ states, inner, isAccepting: neverKept === 0n });
  }
  return components;
}

export function isEmpty(graph: Graph): boolean {
  return !componentsOf(graph).some(({ isAccepting }) => isAccepting);
}
