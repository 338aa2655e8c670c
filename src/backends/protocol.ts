// What every back end offers. src/wire has the requests and responses.
import type { Progress, SearchRequest, SearchResponse } from "../wire/index.ts";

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
