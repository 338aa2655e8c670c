import { functionsOf, instructionsOf } from "../frontend/inspect.ts";
import type { Program } from "../frontend/ir.ts";
import { type BoxOptions, makeBlackBoxes } from "./black-boxes.ts";
import { captureByValue } from "./captures.ts";
import { removeDeadCode } from "./dead-code.ts";
import { lowerDefers } from "./defers.ts";
import { keepVariablesOfFailures } from "./failures.ts";
import { inlineLibraryCalls } from "./inlining.ts";
import { foldLiterals } from "./literals.ts";
import { markPrivateAccesses } from "./privacy.ts";
import { promoteLocals } from "./promotion.ts";
import { keepReachable } from "./reachability.ts";
import { checkReadings } from "./readings.ts";
import { dropUnusedResults } from "./results.ts";
import { markSuspension } from "./suspension.ts";
import { keepFramesOfPanics } from "./tracebacks.ts";

export interface PassOptions {
  entries: string[];
  /**
   * Lets accesses inside libraries be scheduling points too, which makes more code. A verdict needs that where it must
   * hold although the program has races, or where a formula watches memory that a library writes.
   */
  preemptLibraries: boolean;
  /** Left out where no formula tells what matters, so that a counterexample shows every value. */
  boxes?: BoxOptions | undefined;
  /** Gives the name under which a file of the user's is reported. */
  filePath: (file: string) => string;
}

function markUnwatched(program: Program): void {
  for (const [, func] of functionsOf(program)) {
    if (func.origin === "primitive") for (const instruction of instructionsOf(func)) instruction.unwatched = true;
  }
}

/** In the order in which they run. Each rewrites the program in place. */
export const passes: Record<string, (program: Program, options: PassOptions) => void> = {
  reachability: keepReachable,
  unwatched: markUnwatched,
  captures: captureByValue,
  defers: lowerDefers,
  tracebacks: keepFramesOfPanics,
  readings: checkReadings,
  results: dropUnusedResults,
  inlining: inlineLibraryCalls,
  promotion: promoteLocals,
  "dead-code": removeDeadCode,
  "black-boxes": makeBlackBoxes,
  privacy: markPrivateAccesses,
  literals: foldLiterals,
  failures: keepVariablesOfFailures,
  suspension: markSuspension,
};
