// From the exporter's IR to the Go source of a model. It neither chooses the entries nor builds the model.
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

/** Rewrites `program` in place. */
export function compile(program: Program, options: CompileOptions): ModuleFiles {
  const finish = (pass: string): void => {
    options.inspect?.(pass, program);
    if (options.sanityChecks) checkSanity(program, pass);
  };
  finish("ssa");
  for (const [name, pass] of Object.entries(passes)) {
    pass(program, options);
    finish(name);
  }
  const interpreted = interpretedFunctions(program, options.tier, options.hot ?? options.entries);
  return generateModule(program, interpreted, options.filePath);
}
