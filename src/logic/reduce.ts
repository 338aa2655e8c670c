// Makes a graph small and writes it as an automaton. The size of a search grows with the automaton's.
import type { Automaton, Edge } from "./automaton.ts";
import { type Component, componentsOf, type Graph, type Transition } from "./graph.ts";
import { formulaLimits, TooComplex } from "./limits.ts";
import { bitsOf, type Term, type Terms } from "./terms.ts";

const optionalWork = 3_000_000;

export function toAutomaton(graph: Graph, terms: Terms): Automaton {
  const live = withoutDeadStates(graph);
  const merged = terms.budget.attempt(optionalWork, () => mergeBisimilar(live, terms)) ?? live;
  const joined = terms.budget.attempt(optionalWork, () => merged.map((from) => joinGuards(from, terms))) ?? merged;
  return withMarks(renumbered(joined));
}

/** Cuts off the states from which no run is accepted. */
function withoutDeadStates(graph: Graph): Graph {
  const live = new Set<number>();
  for (const { states, isAccepting } of componentsOf(graph)) {
    const leadsOn = [...states].some((state) => graph[state]?.some(({ to }) => live.has(to)));
    if (isAccepting || leadsOn) for (const state of states) live.add(state);
  }
  return renumbered(graph.map((transitions) => transitions.filter(({ to }) => live.has(to))));
}

/** Keeps the states that can be reached, numbered as they are found. */
function renumbered(graph: Graph): Graph {
  const numbers = new Map([[0, 0]]);
  const result: Graph = [];
  for (const state of numbers.keys()) {
    const transitions = (graph[state] ?? []).map((transition) => {
      const to = numbers.get(transition.to) ?? numbers.size;
      numbers.set(transition.to, to);
      return { ...transition, to };
    });
    result.push(transitions);
  }
  return result;
}

/** Sends each transition to the first of the states that behave like its target. */
function mergeBisimilar(graph: Graph, terms: Terms): Graph {
  let leaders = graph.map(() => 0);
  for (let count = 1; ; ) {
    const previous = leaders;
    const bySignature = new Map<string, number>();
    leaders = graph.map((transitions, state) => {
      terms.spend(50 * (1 + transitions.length));
      const moves = transitions.map(({ guard, promises, to }) => `${(guard | promises).toString(32)}>${previous[to]}`);
      const signature = [...new Set(moves)].sort().join();
      if (!bySignature.has(signature)) bySignature.set(signature, state);
      return bySignature.get(signature) ?? state;
    });
    if (bySignature.size === count) break;
    count = bySignature.size;
  }
  return graph.map((transitions) => transitions.map((one) => ({ ...one, to: leaders[one.to] ?? one.to })));
}

/** Drops the transitions that an easier one to the same state covers, and joins `a && b` and `a && !b` into `a`. */
function joinGuards(transitions: Transition[], terms: Terms): Transition[] {
  const byTarget = new Map<number, Set<Term>>();
  for (const { guard, promises, to } of transitions) {
    byTarget.set(to, (byTarget.get(to) ?? new Set<Term>()).add(guard | promises));
  }
  return [...byTarget].flatMap(([to, labels]) => {
    for (const label of labels) {
      for (const bit of bitsOf(label & terms.literals)) {
        terms.spend(5);
        const literal = 1n << BigInt(bit);
        const twin = (label ^ literal) | terms.opposite(literal);
        if (!labels.delete(twin)) continue;
        labels.add(label ^ literal).delete(label);
        break;
      }
    }
    const kept = terms.or([[...labels]]);
    return kept.map((label) => ({ guard: label & terms.literals, promises: label & ~terms.literals, to }));
  });
}

/** Turns promises into marks. A run ends up in one component, so each component can use the same few sets. */
function withMarks(graph: Graph): Automaton {
  const components = componentsOf(graph).map((component) => ({ ...component, needed: neededPromises(component) }));
  const hasRejectingCycle = components.some(({ inner, isAccepting }) => inner.length > 0 && !isAccepting);
  const sets = Math.max(Number(hasRejectingCycle), ...components.map(({ needed }) => needed.length));
  if (sets > formulaLimits.acceptanceSets) throw new TooComplex();
  const allSets = Array.from({ length: sets }, (_, set) => set);

  const edges = components.flatMap(({ states, isAccepting, needed }) =>
    [...states].flatMap((from) =>
      (graph[from] ?? []).map(({ guard, promises, to }): Edge => {
        const literals = bitsOf(guard);
        return {
          from,
          to,
          positive: literals.filter((bit) => bit % 2 === 0).map((bit) => bit >> 1),
          negative: literals.filter((bit) => bit % 2 === 1).map((bit) => bit >> 1),
          marks: isAccepting && states.has(to) ? allSets.filter((set) => (promises & (needed[set] ?? 0n)) === 0n) : [],
        };
      }),
    ),
  );
  return { states: graph.length, sets, edges: edges.sort((a, b) => a.from - b.from) };
}

/** The promises made in an accepting component, but for those that are only ever made along with another. */
function neededPromises({ inner, isAccepting }: Component): Term[] {
  if (!isAccepting) return [];
  const combinations = [...new Set(inner.map(({ promises }) => promises))];
  let needed = combinations.reduce((all, promises) => all | promises, 0n);
  for (const bit of bitsOf(needed)) {
    const promise = 1n << BigInt(bit);
    const companions = combinations.reduce((common, made) => (made & promise ? common & made : common), needed);
    if (companions !== promise) needed ^= promise;
  }
  return bitsOf(needed).map((bit) => 1n << BigInt(bit));
}
