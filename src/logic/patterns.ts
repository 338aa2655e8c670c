// PSL's sequences as regular expressions over steps, with Antimirov's partial derivatives ("Partial derivatives of
// regular expressions and finite automaton constructions", 1996). Equal patterns are the same object.
import type { SequenceOperator } from "./syntax.ts";
import type { Term, Terms } from "./terms.ts";

type Shape =
  | { type: "empty" }
  | { type: "step"; guard: Term[] }
  | { type: Exclude<SequenceOperator, "both">; left: Pattern; right: Pattern }
  | { type: "repeat"; operand: Pattern; min: number; max: number };

export type Pattern = Shape & {
  id: number;
  matchesEmpty: boolean;
  /** It can go on for ever without matching. */
  hasLoop: boolean;
};

/** After a step that satisfies `guard`, `rest` remains to be matched. */
export interface Move {
  guard: Term[];
  rest: Pattern;
}

export class Patterns {
  private readonly terms: Terms;
  private readonly known = new Map<string, Pattern>();
  private readonly derivatives = new Map<Pattern, Move[]>();
  private readonly canMatch = new Map<Pattern, boolean>();
  private readonly empty: Pattern;

  constructor(terms: Terms) {
    this.terms = terms;
    this.empty = this.intern("empty", { type: "empty" }, true, false);
  }

  step(guard: Term[]): Pattern {
    return this.intern(`step ${guard.toSorted()}`, { type: "step", guard }, false, false);
  }

  repeat(operand: Pattern, least: number, max: number): Pattern {
    if (max === 0 || operand === this.empty) return this.empty;
    if (max === 1 && least === 1) return operand;
    const min = operand.matchesEmpty ? 0 : least;
    const hasLoop = operand.hasLoop || max === Infinity;
    return this.intern(`repeat ${operand.id} ${min} ${max}`, { type: "repeat", operand, min, max }, min === 0, hasLoop);
  }

  /** Joins one or more operands as a balanced tree, which keeps recursion shallow. */
  join(type: SequenceOperator, operands: Pattern[]): Pattern {
    if (operands.length <= 1) return operands[0] ?? this.empty;
    const middle = operands.length >> 1;
    return this.pair(type, this.join(type, operands.slice(0, middle)), this.join(type, operands.slice(middle)));
  }

  /** The moves after which a match is still possible. */
  moves(pattern: Pattern): Move[] {
    if (!this.canMatch.has(pattern)) this.classifyFrom(pattern);
    return this.derive(pattern).filter(({ rest }) => this.canMatch.get(rest));
  }

  private pair(type: SequenceOperator, left: Pattern, right: Pattern): Pattern {
    if (type === "both") {
      const anything = this.repeat(this.step([0n]), 0, Infinity);
      const leftEndsFirst = this.pair("intersection", this.pair("concat", left, anything), right);
      return this.pair("union", leftEndsFirst, this.pair("intersection", left, this.pair("concat", right, anything)));
    }
    if (type === "concat" && left === this.empty) return right;
    if (type === "concat" && right === this.empty) return left;
    if ((type === "union" || type === "intersection") && left === right) return left;
    const matchesEmpty =
      type === "union"
        ? left.matchesEmpty || right.matchesEmpty
        : type !== "fusion" && left.matchesEmpty && right.matchesEmpty;
    const hasLoop = type === "intersection" ? left.hasLoop && right.hasLoop : left.hasLoop || right.hasLoop;
    return this.intern(`${type} ${left.id} ${right.id}`, { type, left, right }, matchesEmpty, hasLoop);
  }

  private intern(key: string, shape: Shape, matchesEmpty: boolean, hasLoop: boolean): Pattern {
    this.terms.budget.spend(100);
    const pattern = this.known.get(key) ?? { ...shape, id: this.known.size, matchesEmpty, hasLoop };
    this.known.set(key, pattern);
    return pattern;
  }

  private derive(pattern: Pattern): Move[] {
    const cached = this.derivatives.get(pattern);
    if (cached) return cached;
    const guards = new Map<Pattern, Term[]>();
    for (const { guard, rest } of this.movesByShape(pattern)) {
      if (guard.length > 0) guards.set(rest, this.terms.or([guards.get(rest) ?? [], guard]));
    }
    const moves = [...guards].map(([rest, guard]) => ({ guard, rest }));
    this.derivatives.set(pattern, moves);
    return moves;
  }

  private movesByShape(pattern: Pattern): Move[] {
    const followedBy = (type: SequenceOperator, first: Pattern, second: Pattern): Move[] =>
      this.derive(first).map(({ guard, rest }) => ({ guard, rest: this.pair(type, rest, second) }));
    const together = (moves: Move[], other: Pattern, join: (a: Pattern, b: Pattern) => Pattern): Move[] =>
      moves.flatMap((a) =>
        this.derive(other).map((b) => ({ guard: this.terms.and([a.guard, b.guard]), rest: join(a.rest, b.rest) })),
      );
    switch (pattern.type) {
      case "empty":
        return [];
      case "step":
        return [{ guard: pattern.guard, rest: this.empty }];
      case "union":
        return [...this.derive(pattern.left), ...this.derive(pattern.right)];
      case "intersection":
        return together(this.derive(pattern.left), pattern.right, (a, b) => this.pair("intersection", a, b));
      case "concat": {
        const skipping = pattern.left.matchesEmpty ? this.derive(pattern.right) : [];
        return [...followedBy("concat", pattern.left, pattern.right), ...skipping];
      }
      case "fusion": {
        const last = this.derive(pattern.left).filter(({ rest }) => rest.matchesEmpty);
        return [...followedBy("fusion", pattern.left, pattern.right), ...together(last, pattern.right, (_, b) => b)];
      }
      case "repeat": {
        const { operand, min, max } = pattern;
        return followedBy("concat", operand, this.repeat(operand, Math.max(0, min - 1), max - 1));
      }
    }
  }

  /** Finds out, for all that `start` can become, whether anything matches it. */
  private classifyFrom(start: Pattern): void {
    const sources = new Map<Pattern, Pattern[]>([[start, []]]);
    const matching = new Set<Pattern>();
    for (const pattern of sources.keys()) {
      if (pattern.matchesEmpty || this.canMatch.get(pattern)) matching.add(pattern);
      if (this.canMatch.has(pattern)) continue;
      for (const { rest } of this.derive(pattern)) {
        if (!sources.has(rest)) sources.set(rest, []);
        sources.get(rest)?.push(pattern);
      }
    }
    for (const pattern of matching) for (const source of sources.get(pattern) ?? []) matching.add(source);
    for (const pattern of sources.keys()) this.canMatch.set(pattern, matching.has(pattern));
  }
}
