// From a package to the files of its model, for the folder that the Go2Pins command line writes.
import { readFileSync } from "node:fs";
import type { ModuleFiles } from "../../compile/codegen/module.ts";
import type { Program } from "../../compile/frontend/ir.ts";
import { compile } from "../../compile/index.ts";
import type { BoxOptions, Decisions } from "../../compile/passes/black-boxes.ts";
import { InputError } from "../../errors.ts";
import { isLikelyEntry, type PlannedPackage, plan } from "../../plan/index.ts";
import { relativeTo } from "../../plan/root.ts";
import type { CheckRequest, FormulaSource } from "../../request.ts";
import type { Toolchain } from "../../toolchain/toolchain.ts";
import { dependenciesAsDot, describeBoxes } from "../debug/boxes.ts";
import { listProgram } from "../debug/listing.ts";
import { type Manifest, manifestOf } from "./manifest.ts";

export interface TranspileRequest extends CheckRequest {
  root: string;
  boxes: Pick<BoxOptions, "automatic" | "functions">;
  debug: boolean;
}

export interface Transpiled {
  files: ModuleFiles;
  manifest: Manifest;
  /** Those of the request that are about the package, in their order, and then those of its directives. */
  formulae: FormulaSource[];
  /** The files of debug/, by name. */
  debug: Record<string, string>;
}

export const boxReportName = "black-boxes.txt";

export async function transpile(request: TranspileRequest, tools: Toolchain): Promise<Transpiled> {
  const { folder, patterns, buildTags, stubs, root } = request;
  const filePath = relativeTo(root);
  const planned = await onePackage(request, tools, filePath);
  const { program, entries } = planned;
  const debug: Record<string, string> = {};
  let passes = 0;
  const list = (pass: string, current: Program): void => {
    debug[`${String(passes++).padStart(2, "0")}-transform-${pass}-1.go`] = listProgram(current, pass);
  };
  const explain = (decisions: Decisions): void => {
    debug[boxReportName] = describeBoxes(decisions, lineReader(filePath));
    debug["dependencies.dot"] = dependenciesAsDot(decisions);
  };
  const files = compile(program, {
    entries: entries.map(({ entry }) => entry.name),
    // A later formula may watch memory that a library writes.
    preemptLibraries: true,
    boxes: {
      ...request.boxes,
      keepsAll: program.atoms.length === 0,
      ...(request.debug && { inspect: explain }),
    },
    filePath,
    sanityChecks: tools.sanityChecks,
    tier: tools.tier,
    ...(request.debug && { inspect: list }),
  });
  const checked = new Set(entries.flatMap(({ formulae }) => formulae.map(({ source }) => source)));
  return {
    files,
    manifest: manifestOf(planned, { folder, patterns, buildTags, stubs, root }, filePath),
    formulae: [...new Set([...request.formulae.filter((formula) => checked.has(formula)), ...checked])],
    debug,
  };
}

async function onePackage(
  request: CheckRequest,
  tools: Toolchain,
  filePath: (file: string) => string,
): Promise<PlannedPackage> {
  const { packages: all, failures } = await plan(request, tools, filePath);
  // Nothing is built here, so no run can choose the entries.
  const packages = all
    .map((each) => ({ ...each, entries: each.entries.filter(isLikelyEntry) }))
    .filter(({ entries }) => entries.length > 0);
  const [[failure], [planned], asked] = [failures, packages, request.patterns.join(" ")];
  if (failure) throw new InputError(`${failure.package} does not build:\n${failure.message}`);
  if (!planned) throw new InputError(`${asked} has no entry: no func main, and no test that starts a goroutine.`);
  if (packages.length > 1) throw new InputError(`${asked} is ${packages.length} packages, and a model is of one.`);
  return planned;
}

function lineReader(filePath: (file: string) => string): (file: string, line: number) => [string, string] {
  const texts = new Map<string, string[]>();
  return (file, line) => {
    if (!texts.has(file)) texts.set(file, readFileSync(file, "utf8").split("\n"));
    return [`${filePath(file)}:${line}`, texts.get(file)?.[line - 1]?.trim() ?? ""];
  };
}
