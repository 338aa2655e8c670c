// From an entry's properties to the question for a back end.
import { parseExpression } from "../config/patterns.ts";
import type { Automaton } from "../logic/automaton.ts";
import type { CompiledFormula } from "../logic/compile.ts";
import type { PlannedEntry } from "../plan/index.ts";
import type { CheckRequest } from "../request.ts";
import type { TestFlags } from "../results.ts";
import type { SearchRequest } from "./protocol.ts";

/** Each formula has these automata, in this order; verdicts.ts reads the answers in the same. */
export function automataOf(formula: CompiledFormula): { automaton: Automaton; optional: boolean }[] {
  const occurrences = [...formula.bounds, ...formula.premises];
  return [
    { automaton: formula.negation, optional: false },
    ...occurrences.map(({ automaton }) => ({ automaton, optional: true })),
  ];
}

/** The alternatives that are about an entry's subtests. Its own name has been matched here, in a wider syntax than Go's. */
function testFlagsFor(entry: string, flags: TestFlags): NonNullable<SearchRequest["tests"]> {
  const own = (alternatives: string[][]): string[][] =>
    alternatives.filter(([top = ""]) => parseExpression(top).test(entry)).map(([, ...below]) => ["", ...below]);
  const run = own(flags.run);
  return { ...flags, run: run.some((levels) => levels.length === 1) ? [] : run, skip: own(flags.skip) };
}

export function questionFor(
  { entry, formulae, ignored }: Pick<PlannedEntry, "formulae" | "ignored"> & { entry: { name: string } },
  atomTexts: string[],
  request: Pick<CheckRequest, "args" | "checks" | "fairness" | "reductions" | "limits" | "tests">,
  seconds: number,
): SearchRequest {
  const automata = formulae.flatMap((formula) => {
    const indexes = formula.atoms.map(({ text }) => atomTexts.indexOf(text));
    const renumber = (atoms: number[]): number[] => atoms.map((atom) => indexes[atom] ?? -1);
    return automataOf(formula).map(({ automaton, optional }) => ({
      ...automaton,
      edges: automaton.edges.map((edge) => ({
        ...edge,
        positive: renumber(edge.positive),
        negative: renumber(edge.negative),
      })),
      optional,
    }));
  });
  const { args, fairness, reductions, limits } = request;
  const checks = request.checks.filter((kind) => !ignored.some((each) => each.kind === kind && !each.lines));
  const ignores = ignored.flatMap(({ kind, lines }) => (lines ? [{ kind, ...lines }] : []));
  return {
    entry: entry.name,
    args,
    checks,
    ...(ignores.length > 0 ? { ignores } : {}),
    ...(request.tests ? { tests: testFlagsFor(entry.name, request.tests) } : {}),
    automata,
    atomTexts,
    fairness,
    reductions,
    seconds,
    stalls: limits.stalls,
    jitter: limits.jitter,
    threads: limits.threads,
    bytes: limits.bytes,
  };
}
