// A seeded reactive program in the style of the RERS challenge, with formulae. Their verdicts come from running the
// program's rules here, without go2pins.
import { Random } from "../spot/random.ts";

export interface Challenge {
  source: string;
  formulae: { text: string; holds: boolean }[];
}

const [variables, values, inputs, outputs] = [6, 4, 5, 40];

/** Nested conditions on the variables, or on the input, which is numbered after them. */
type Rule =
  | { tested: number; below: number; yes: Rule; no: Rule }
  | { error: number }
  | { assigned: number; from: number; plus: number; output: number };

/** The program has 2^depth rules. */
export function generateChallenge(seed: number, depth: number, count: number): Challenge {
  const random = new Random(seed);
  const errors = Math.ceil(count * 0.6);
  const grow = (left: number, ranges: [number, number][]): Rule => {
    if (left === 0 && random.below(2 ** depth) < 1.5 * errors) return { error: random.below(errors) };
    if (left === 0) {
      const [assigned, from, plus] = [random.below(variables), random.below(variables), random.below(values)];
      return { assigned, from, plus, output: 1 + random.below(outputs) };
    }
    // Mostly a test that can go both ways, and sometimes one that leads to dead code.
    const open = ranges.flatMap(([low, high], index) => (high - low > 1 ? [index] : []));
    const tested = open.length > 0 && random.below(12) > 0 ? random.pick(open) : random.below(variables);
    const [low = 0, high = 0] = ranges[tested] ?? [];
    const below = low + 1 + random.below(Math.max(1, high - low - 1));
    const [yes, no] = [ranges.with(tested, [low, below]), ranges.with(tested, [below, high])];
    return { tested, below, yes: grow(left - 1, yes), no: grow(left - 1, no) };
  };
  const rule = grow(depth, [...Array.from({ length: variables }, (): [number, number] => [0, values]), [0, inputs]]);

  const formulae = Array.from({ length: count }, (_, index) => {
    if (index < errors) {
      const text = `EMPTY !<> (("main___VERIFIER_error_n == ${index}") && "main___VERIFIER_error__callerLabel != 0")`;
      return { text, holds: !reached(rule, -1).some((leaf) => "error" in leaf && leaf.error === index) };
    }
    const [late, early] = [1 + (index % outputs), 1 + ((index + 1 + random.below(outputs - 1)) % outputs)];
    const holds = !reached(rule, early).some((leaf) => "output" in leaf && leaf.output === late);
    return { text: `(! "main_output == ${late}") WU "main_output == ${early}"`, holds };
  });
  return { source: sourceOf(rule), formulae };
}

/** The rules that can fire before the output `stop`. */
function reached(top: Rule, stop: number): Rule[] {
  const fired = new Set<Rule>();
  const states = new Map([["", new Array<number>(variables).fill(0)]]);
  for (const state of states.values()) {
    for (let input = 0; input < inputs; input++) {
      let rule = top;
      while ("tested" in rule) rule = (state[rule.tested] ?? input) < rule.below ? rule.yes : rule.no;
      fired.add(rule);
      if ("error" in rule || rule.output === stop) continue;
      const next = state.with(rule.assigned, ((state[rule.from] ?? 0) + rule.plus) % values);
      states.set(next.join(), next);
    }
  }
  return [...fired];
}

function sourceOf(top: Rule): string {
  const lines = (rule: Rule): string[] => {
    if ("error" in rule) return [`__VERIFIER_error(${rule.error})`];
    if ("output" in rule)
      return [`a${rule.assigned} = (a${rule.from} + ${rule.plus}) % ${values}`, `output = ${rule.output}`];
    const name = rule.tested < variables ? `a${rule.tested}` : "input";
    const [yes, no] = [rule.yes, rule.no].map((branch) => lines(branch).map((line) => `\t${line}`));
    return [`if ${name} < ${rule.below} {`, ...(yes ?? []), "} else {", ...(no ?? []), "}"];
  };
  return `package main

import "math/rand"

var ${Array.from({ length: variables }, (_, index) => `a${index}`).join(", ")}, output int

func __VERIFIER_error(n int) {}

func calculateOutput(input int) {
\t${lines(top).join("\n\t")}
}

func main() {
\tfor {
\t\tcalculateOutput(rand.Intn(${inputs}))
\t}
}
`;
}
