// What a back end is asked about one entry, and what it answers. boilerplate/runtime/engine/main.go has the same types.
import type { Automaton } from "../logic/automaton.ts";
import type { BuiltInKind, Counterexample, Kind, Location } from "../results.ts";

export interface SearchRequest {
  entry: string;
  args: string[];
  checks: BuiltInKind[];
  /** Over the model's atoms. An `optional` one only serves a warning. */
  automata: (Automaton & { optional: boolean })[];
  atomTexts: string[];
  fairness: boolean;
  reductions: boolean;
  /** Samples no schedules, so that tests can see what the exhaustive search finds by itself. */
  exhaustOnly?: boolean;
  stalls: number;
  threads: number;
  seconds: number;
  bytes: number;
}

export interface Violation extends Counterexample {
  kind: Kind;
  /** The message of a panic, or of a test's failure. */
  detail?: string;
  location?: Location;
}

/** Why what was not found may exist all the same. */
export interface Incomplete {
  reason: "budget" | "unsupported";
  /** What is not modelled, or a clause that says which budget ran out. */
  detail: string;
  location?: Location;
}

export interface SearchResponse {
  /** At most one of each built-in kind. */
  violations: Violation[];
  /** For each automaton, a run that it accepts. */
  accepted: (Violation | null)[];
  incomplete?: Incomplete;
  /** The search ran into its time or memory limit, so another might answer otherwise. */
  limited: boolean;
  states: number;
  transitions: number;
  /** The most memory that the states and their graph took. */
  storedBytes?: number;
  assumptions: string[];
  notes: string[];
}

export interface SearchWatch {
  onProgress?: (progress: { states: number; bytes: number }) => void;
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
    notes: [],
  };
}
