// What every back end offers. src/wire has the requests and responses.
import type { Progress, SearchRequest, SearchResponse, Trial, TrialRequest } from "../wire/index.ts";

export type { SearchRequest, SearchResponse };

export interface SearchWatch {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal | undefined;
}

/** A model that is ready to be searched. */
export interface BuiltModel {
  search(request: SearchRequest, watch: SearchWatch): Promise<SearchResponse>;
  /** Removes what the build left. */
  dispose(): Promise<void>;
}

/** A model that can also run tests once. */
export interface Engine extends BuiltModel {
  try(question: TrialRequest, signal?: AbortSignal): Promise<Trial[]>;
}

/** How long an engine may take to answer after its time is up. */
const graceSeconds = 20;
const longestTimer = 2 ** 31 - 1;

export const watchdogMilliseconds = ({ seconds }: SearchRequest): number =>
  Math.min((1.1 * seconds + graceSeconds) * 1000, longestTimer);

/** The response of a search that did not come to an answer. `detail` is a clause that says why. */
export function unanswered(request: SearchRequest, detail: string): SearchResponse {
  const accepted = request.automata.map(() => null);
  return {
    violations: [],
    accepted,
    incomplete: { reason: "budget", detail },
    limited: true,
    states: 0,
    transitions: 0,
    assumptions: [],
    panickingAtoms: [],
    notes: [],
  };
}
