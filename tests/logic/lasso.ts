// The meaning of formulae and automata on a run that ends in a loop, straight from the definitions.
import type { Tree } from "../../bench/spot/random.ts";
import type { Automaton } from "../../src/logic/automaton.ts";

/** `steps[loopStart]` follows the last step. */
export interface Lasso<Step> {
  steps: Step[];
  loopStart: number;
}

function advance({ steps, loopStart }: Lasso<unknown>, position: number, distance = 1): number {
  const target = position + distance;
  return target < steps.length ? target : loopStart + ((target - loopStart) % (steps.length - loopStart));
}

export function accepts<Step>(automaton: Automaton, lasso: Lasso<Step>, isTrue: (atom: number, step: Step) => boolean) {
  const size = lasso.steps.length;
  const arcs = automaton.edges.flatMap(({ from, to, positive, negative, marks }) =>
    lasso.steps.flatMap((step, position) =>
      positive.every((atom) => isTrue(atom, step)) && !negative.some((atom) => isTrue(atom, step))
        ? [{ from: from * size + position, to: to * size + advance(lasso, position), marks }]
        : [],
    ),
  );
  const sources = new Map<number, number[]>();
  for (const { from, to } of arcs) sources.set(to, [...(sources.get(to) ?? []), from]);
  // Keep the nodes that can reach, for each set, an arc of that set into a kept node.
  let kept = new Set(arcs.map(({ from }) => from));
  for (let before = -1; before !== kept.size; ) {
    before = kept.size;
    for (let set = 0; set < Math.max(1, automaton.sets); set++) {
      const good = arcs.filter(({ to, marks }) => kept.has(to) && (automaton.sets === 0 || marks.includes(set)));
      const reaching = new Set(good.map(({ from }) => from));
      for (const node of reaching) for (const source of sources.get(node) ?? []) reaching.add(source);
      kept = new Set([...kept].filter((node) => reaching.has(node)));
    }
  }
  return kept.has(0);
}

/** Matches are followed this far, which is many rounds of the short loops that the tests use. */
const horizon = 48;
const upTo = (last: number) => Array.from({ length: last + 1 }, (_, index) => index);

export function holds(formula: Tree, lasso: Lasso<string[]>): boolean {
  function memoised<Value>(compute: (tree: Tree, position: number) => Value) {
    const known = new Map<Tree, Value[]>();
    return (tree: Tree, position: number): Value => {
      const values = known.get(tree) ?? [];
      known.set(tree, values);
      values[position] ??= compute(tree, position);
      return values[position];
    };
  }

  const at = memoised((tree, position): boolean => {
    const [left, right] = tree.operands;
    const future = upTo(lasso.steps.length).map((distance) => advance(lasso, position, distance));
    const until = (wait: (at: number) => boolean, goal: (at: number) => boolean) =>
      future.some((later, index) => goal(later) && future.slice(0, index).every(wait));
    const p = (where: number) => at(left, where);
    const q = (where: number) => at(right, where);
    const ends = (delay: number) =>
      lengths(left, position).flatMap((length) =>
        length + delay > 0 ? advance(lasso, position, length + delay - 1) : [],
      );
    const meanings: Record<string, () => boolean> = {
      true: () => true,
      false: () => false,
      "!": () => !p(position),
      "&&": () => p(position) && q(position),
      "||": () => p(position) || q(position),
      "->": () => !p(position) || q(position),
      "<->": () => p(position) === q(position),
      xor: () => p(position) !== q(position),
      X: () => p(advance(lasso, position)),
      F: () => future.some(p),
      G: () => future.every(p),
      U: () => until(p, q),
      W: () => until(p, q) || future.every(p),
      M: () => until(q, (where) => p(where) && q(where)),
      R: () => until(q, (where) => p(where) && q(where)) || future.every(q),
      "|->": () => ends(0).every(q),
      "|=>": () => ends(1).every(q),
      "<>->": () => ends(0).some(q),
      "<>=>": () => ends(1).some(q),
      "{}!": () => ends(0).length > 0,
      "{}": () => ends(0).length > 0 || beginnings(left, position).includes(horizon),
    };
    return meanings[tree.operator]?.() ?? lasso.steps[position].includes(tree.operator);
  });

  const extend = (starts: number[], position: number, further: (position: number) => number[]) => [
    ...new Set(
      starts.flatMap((start) =>
        further(advance(lasso, position, start)).flatMap((more) => (start + more <= horizon ? start + more : [])),
      ),
    ),
  ];

  /** The lengths after `min` to `max` matches of `operand` in a row. */
  function repeated(operand: Tree, position: number, min: number, max: number): number[] {
    const found = new Set<number>();
    for (let count = 0, reached = [0]; count <= max && reached.length > 0; count++) {
      if (count >= min) {
        reached = reached.filter((length) => !found.has(length));
        for (const length of reached) found.add(length);
      }
      reached = extend(reached, position, (where) => lengths(operand, where));
    }
    return [...found];
  }

  /** The lengths of the matches that start at `position`. */
  const lengths = memoised((tree, position): number[] => {
    const { operator, operands, min = 0, max = 0 } = tree;
    const [left, right] = operands;
    if (operator === "step") return at(left, position) ? [1] : [];
    if (operator === "*") return repeated(left, position, min, max);
    if (operator === "[=" || operator === "[->") {
      let count = 0;
      return upTo(horizon).filter((length) => {
        const isHit = length > 0 && at(left, advance(lasso, position, length - 1));
        if (isHit) count++;
        return count >= min && count <= max && (operator === "[=" || isHit || length === 0);
      });
    }
    const first = lengths(left, position);
    const second = (where: number) => lengths(right, where);
    if (operator === ";") return extend(first, position, second);
    if (operator === ":") {
      const overlaps = first.filter((length) => length > 0).map((length) => length - 1);
      return extend(overlaps, position, (where) => second(where).filter((length) => length > 0));
    }
    if (operator === "|") return [...new Set([...first, ...second(position)])];
    if (operator === "{&&}") return first.filter((length) => second(position).includes(length));
    return [...new Set(first.flatMap((one) => second(position).map((other) => Math.max(one, other))))];
  });

  const isMatchable = (tree: Tree): boolean => {
    if (tree.operator === "|") return tree.operands.some(isMatchable);
    if (tree.operator !== "step") return tree.min === 0 || tree.operands.every(isMatchable);
    const letters = ["", "a", "b", "c", "ab", "ac", "bc", "abc"];
    return letters.some((letter) => holds(tree.operands[0], { steps: [[...letter]], loopStart: 0 }));
  };

  /** The lengths of the stretches from `position` that begin some match. Only for steps, `;`, `|` and `[*]`. */
  const beginnings = memoised((tree, position): number[] => {
    if (!isMatchable(tree)) return [];
    const [left, right] = tree.operands;
    if (tree.operator === "step") return [0, ...lengths(tree, position)];
    if (tree.operator === "|") return [...beginnings(left, position), ...beginnings(right, position)];
    if (tree.operator === ";") {
      return [
        ...beginnings(left, position),
        ...extend(lengths(left, position), position, (at) => beginnings(right, at)),
      ];
    }
    return [0, ...extend(repeated(left, position, 0, (tree.max ?? 0) - 1), position, (at) => beginnings(left, at))];
  });

  return at(formula, 0);
}
