// A parallel test is searched twice: alone, and then for a short time beside each of its companions.
import { addJointStart, jointStartOf } from "../compile/passes/companions.ts";
import type { PlannedEntry, PlannedPackage } from "../plan/index.ts";
import type { SearchRequest, SearchResponse } from "../wire/index.ts";

const mostCompanions = 8;
/** Two tests have the product of their states, and what they do to each other mostly shows in the first runs. */
const [shareOfTime, leastSeconds] = [1 / 30, 2];

const chosen = ({ companions }: PlannedEntry): string[] => companions.slice(0, mostCompanions).map(({ name }) => name);

/** Returns the names of the starts that it has added to the program. */
export function addJointStarts({ package: pkg, program, entries }: PlannedPackage): string[] {
  return entries
    .filter(({ companions }) => companions.length > 0)
    .map((planned) => {
      const members = [planned.entry.name, ...chosen(planned)];
      const group = pkg.entries.map(({ name }) => name).filter((name) => members.includes(name));
      addJointStart(program, planned.entry.name, group);
      return jointStartOf(planned.entry.name);
    });
}

/** The second question, if there is one. A formula is about the test alone. */
export function jointQuestion(
  planned: PlannedEntry,
  question: SearchRequest,
  alone: SearchResponse,
): SearchRequest | undefined {
  if (planned.companions.length === 0 || question.checks.length === 0) return undefined;
  if (alone.violations.length > 0 || alone.skipped) return undefined;
  const seconds = Math.min(question.seconds, Math.max(question.seconds * shareOfTime, leastSeconds));
  return { ...question, entry: jointStartOf(question.entry), automata: [], seconds };
}

export function joinResponses(planned: PlannedEntry, alone: SearchResponse, joint: SearchResponse): SearchResponse {
  const names = chosen(planned).join(", ");
  const others = planned.companions.length - chosen(planned).length;
  const assumptions = [
    ...(joint.incomplete && joint.violations.length === 0
      ? [`only some of the schedules beside these parallel tests were tried: ${names}`]
      : []),
    ...(planned.companions.length > 1 ? ["of the parallel tests that share a variable, two run at a time"] : []),
    ...(others > 0 ? [`${others} more parallel tests that share a variable do not run beside it`] : []),
  ];
  const note = `it runs in parallel with other tests, and was also checked beside each of: ${names}`;
  const { outlook, ...decided } = alone;
  return {
    ...(joint.violations.length > 0 ? decided : alone),
    violations: joint.violations,
    states: alone.states + joint.states,
    transitions: alone.transitions + joint.transitions,
    assumptions: [...new Set([...alone.assumptions, ...assumptions])],
    notes: [...alone.notes, note],
  };
}
