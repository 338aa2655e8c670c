// What the two fronts ask of check().
import type { BuiltInKind, Result, TestFlags } from "./results.ts";

/** A formula as the user wrote it. */
export interface FormulaSource {
  /** Its `name`, or else its text. */
  name: string;
  text: string;
  /** An import path, or a folder as an absolute path. */
  package?: string;
  entry?: string;
  /** Where the text starts, for errors. A formula from a flag has none. */
  origin?: {
    file: string;
    line: number;
    column: number;
    /** The column of each character of `text`, where escapes make it differ from what the file holds. */
    columns?: number[];
  };
}

/** Both ends count. */
export interface Lines {
  first: number;
  last: number;
}

export interface Limits {
  /** For each entry. */
  seconds: number;
  /** The user has set `seconds`, so no entry is stopped sooner for want of prospects. */
  isPatient?: boolean;
  /** For the whole check, shared among the entries. */
  totalSeconds?: number;
  bytes: number;
  threads: number;
  stalls: number;
  /** The longest stall that happens on every machine, in nanoseconds. */
  jitter: number;
}

export type Progress =
  | { phase: "load" }
  | { phase: "build"; package: string }
  | { phase: "search"; package: string; entry: string; states: number; seconds: number; bytes: number }
  | { phase: "confirm"; package: string; entry: string }
  | { phase: "done"; package: string; entry: string; results: Result[] };

export interface CheckRequest {
  /** The folder that `patterns` are relative to. */
  folder: string;
  /** The folder that reported files are relative to. Default: the root of the module that holds `folder`. */
  root?: string;
  /** Package patterns of one module or workspace, or Go files of one package. */
  patterns: string[];
  buildTags: string[];
  /** Names the entries to check. */
  run?: RegExp;
  /** Names entries to leave out. */
  skip?: RegExp;
  tests?: TestFlags;
  /** Checks part `index` (from 1) of `count` parts of the entries. */
  shard?: { index: number; count: number };
  formulae: FormulaSource[];
  /** `patterns` is a selection (from a diff, say), so a formula that matches no entry is no error. */
  partial: boolean;
  /** `patterns` names folders that have Go files, so one whose files are all for other systems is passed over. */
  fromChanges?: boolean;
  /** The lines that a change adds or edits, by file, relative to `root`. Only files of the checked packages count. */
  changed?: Record<string, Lines[]>;
  fairness: boolean;
  checks: BuiltInKind[];
  limits: Limits;
  backend: "builtin" | "ltsmin";
  /** Has LTSmin spread the search over so many MPI ranks. */
  ranks?: number;
  /** Reductions never change a verdict. Turning them off serves to measure and test them. */
  reductions: boolean;
  /** Go files with stubs for every package, as absolute paths. */
  stubs?: string[];
  /** Takes a result from the cache if nothing that it depends on has changed. Default: true. */
  reuse?: boolean;
  /** Has real Go follow each counterexample. This runs the checked code. */
  confirm?: boolean;
  /** The checked program's os.Args[1:]. */
  args: string[];
  onProgress?: (progress: Progress) => void;
  /** Stops the search; what is known by then is reported. */
  signal?: AbortSignal;
}
