/**
 * A generalised Büchi automaton with acceptance on edges. It reads one state of the model on each edge, starting in
 * state 0 with the model's initial state, and accepts a run that takes an edge of every set infinitely often.
 */
export interface Automaton {
  states: number;
  /** The number of acceptance sets, at most 64. With none, every infinite run is accepted. */
  sets: number;
  edges: Edge[];
}

export interface Edge {
  from: number;
  to: number;
  /** Indexes of the atoms that must be true. */
  positive: number[];
  /** Indexes of the atoms that must be false. */
  negative: number[];
  /** The acceptance sets that the edge is in. */
  marks: number[];
}
