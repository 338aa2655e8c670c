// From the exporter's IR to the Go source of a model. It neither chooses the entries nor builds the model.
import { setImmediate } from "node:timers/promises";
import { generateModule, type ModuleFiles } from "./codegen/module.ts";
import { interpretedFunctions, type Tier } from "./codegen/tiers.ts";
import type { Program } from "./frontend/ir.ts";
import { type PassOptions, passes } from "./passes/index.ts";
import { checkSanity } from "./sanity.ts";

export interface CompileOptions extends PassOptions {
  /** Checks the IR's invariants at the start and after each pass. */
  sanityChecks: boolean;
  tier: Tier;
  /** The entries whose code is worth compiling, if that is not all of them. */
  hot?: string[];
  /** Sees the program as it comes, under the name "ssa", and after each pass. */
  inspect?: (pass: string, program: Program) => void;
}

/** The longest that `compileAside` holds up the thread, unless one pass takes longer. */
const sliceMilliseconds = 20;

function* compileInSteps(program: Program, options: CompileOptions): Generator<void, ModuleFiles> {
  const finish = (pass: string): void => {
    options.inspect?.(pass, program);
    if (options.sanityChecks) checkSanity(program, pass);
  };
  finish("ssa");
  for (const [name, pass] of Object.entries(passes)) {
    pass(program, options);
    finish(name);
    yield;
  }
  const interpreted = interpretedFunctions(program, options.tier, options.hot ?? options.entries);
  return yield* generateModule(program, interpreted, options.filePath);
}

/** Rewrites `program` in place. */
export function compile(program: Program, options: CompileOptions): ModuleFiles {
  const steps = compileInSteps(program, options);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Compiles between other work, such as serving a search. It gives up as soon as the signal comes. */
export async function compileAside(
  program: Program,
  options: CompileOptions,
  signal?: AbortSignal,
): Promise<ModuleFiles | undefined> {
  const steps = compileInSteps(program, options);
  for (; !signal?.aborted; await setImmediate()) {
    for (const end = performance.now() + sliceMilliseconds; performance.now() < end; ) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }
  return undefined;
}
