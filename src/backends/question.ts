// From an entry's properties to the question for a back end.
import type { Automaton } from "../logic/automaton.ts";
import type { CompiledFormula } from "../logic/compile.ts";
import type { PlannedEntry } from "../plan/index.ts";
import type { CheckRequest } from "../request.ts";
import type { SearchRequest } from "./protocol.ts";

/** Each formula has these automata, in this order; verdicts.ts reads the answers in the same. */
export function automataOf(formula: CompiledFormula): { automaton: Automaton; optional: boolean }[] {
  const occurrences = [...formula.bounds, ...formula.premises];
  return [
    { automaton: formula.negation, optional: false },
    ...occurrences.map(({ automaton }) => ({ automaton, optional: true })),
  ];
}

export function questionFor(
  { entry, formulae, ignored }: Pick<PlannedEntry, "formulae" | "ignored"> & { entry: { name: string } },
  atomTexts: string[],
  request: Pick<CheckRequest, "args" | "checks" | "fairness" | "reductions" | "limits">,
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
  const checks = request.checks.filter((kind) => !ignored.some((directive) => directive.kind === kind));
  return {
    entry: entry.name,
    args,
    checks,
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
