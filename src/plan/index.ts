// From a request to the work to do: packages with their IR, entries with their properties.
import { createHash } from "node:crypto";
import path from "node:path";
import { type Entry, type Export, loadPackages, type Package } from "../compile/frontend/exporter.ts";
import type { Program } from "../compile/frontend/ir.ts";
import { companionsOf } from "../compile/passes/companions.ts";
import { concurrentEntries } from "../compile/passes/concurrency.ts";
import type { InputError } from "../errors.ts";
import { type CompiledFormula, compileFormula } from "../logic/compile.ts";
import type { CheckRequest } from "../request.ts";
import type { BuildFailure } from "../results.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import {
  atomsOf,
  type Candidate,
  candidateOf,
  type Ignored,
  isPackage,
  noEntryError,
  refusalOf,
} from "./properties.ts";
import { moduleRoot } from "./root.ts";

export interface PlannedEntry {
  entry: Entry;
  formulae: CompiledFormula[];
  ignored: Ignored[];
  /** The parallel tests that it shares a package variable with, the likeliest to disturb it first. */
  companions: Entry[];
  /** Unless it is an "entry" already, a run of the test decides. It is "likely" if it may start a goroutine. */
  standing: "entry" | "likely" | "unlikely";
}

export const isLikelyEntry = ({ standing }: PlannedEntry): boolean => standing !== "unlikely";

export interface PlannedPackage {
  package: Package;
  program: Program;
  entries: PlannedEntry[];
}

export interface Plan {
  packages: PlannedPackage[];
  failures: BuildFailure[];
}

/** A plan whose packages are loaded one by one, as they are taken. `failures` is whole once the last has been. */
export interface Planning {
  packages: AsyncGenerator<PlannedPackage>;
  failures: BuildFailure[];
  /** The tests and commands of the packages that have yet to be taken. */
  entriesToCome(): number;
}

export async function plan(request: CheckRequest, tools: Toolchain, filePath: (file: string) => string): Promise<Plan> {
  const { packages, failures } = await startPlanning(request, tools, filePath);
  const all: PlannedPackage[] = [];
  for await (const planned of packages) all.push(planned);
  return { packages: all, failures };
}

export async function startPlanning(
  request: CheckRequest,
  tools: Toolchain,
  filePath: (file: string) => string,
): Promise<Planning> {
  const configured = request.formulae.map(compileFormula);
  let candidates: Candidate[] = [];
  const wantedIn = (pkg: Package): number => pkg.entries.filter((entry) => isWanted(pkg, entry, request)).length;
  const exports = await loadPackages({ ...request, tests: true }, tools, (packages) => {
    candidates = packages.map((pkg) => candidateOf(pkg, configured, filePath));
    return candidates.map(({ package: pkg, formulae }) => ({
      package: pkg.path,
      atoms: atomsOf(formulae),
      checkOnly: formulae.length === 0 && wantedIn(pkg) === 0,
    }));
  });
  const failures: BuildFailure[] = [];
  const packages = planEach(exports, candidates, configured, failures, request);
  let toCome = candidates.reduce((sum, candidate) => sum + wantedIn(candidate.package), 0);
  async function* counted(source: AsyncIterable<PlannedPackage> | PlannedPackage[]): AsyncGenerator<PlannedPackage> {
    for await (const planned of source) {
      toCome -= wantedIn(planned.package);
      yield planned;
    }
    toCome = 0;
  }
  // A fault in a formula must be told before any time goes into a search.
  const hasFormulae = configured.length > 0 || candidates.some(({ formulae }) => formulae.length > 0);
  const loaded: PlannedPackage[] = [];
  if (hasFormulae) for await (const planned of packages) loaded.push(planned);
  return { packages: counted(hasFormulae ? loaded : packages), failures, entriesToCome: () => toCome };
}

const isWanted = (pkg: Package, entry: Entry, request: CheckRequest): boolean =>
  (request.run?.test(entry.name) ?? true) && isInShard(pkg, entry, request);

async function* planEach(
  exports: AsyncIterable<Export>,
  candidates: Candidate[],
  configured: CompiledFormula[],
  failures: BuildFailure[],
  request: CheckRequest,
): AsyncGenerator<PlannedPackage> {
  const byPath = new Map(candidates.map((candidate) => [candidate.package.path, candidate]));
  const matched = new Set<CompiledFormula>();
  const refusals = new Map<CompiledFormula, InputError>();
  for await (const exported of exports) {
    const candidate = byPath.get(exported.package);
    if (!candidate) throw new Error(`the SSA exporter has exported ${exported.package}, which it did not list`);
    if ("error" in exported) {
      const message = exported.error;
      const isExcluded = message.trim() === `build constraints exclude all Go files in ${candidate.package.folder}`;
      if (!(isExcluded && request.fromChanges)) failures.push({ package: candidate.package.path, message });
      continue;
    }
    const { program } = exported;
    // A formula that names no package is about those in which its atoms mean something.
    const formulae = candidate.formulae.filter((formula) => {
      const refusal = refusalOf(formula, candidate.package, program);
      if (!refusal) return true;
      if (formula.source.package !== undefined) throw refusal.error;
      if (!refusals.has(formula) || refusal.isNearMiss) refusals.set(formula, refusal.error);
      return false;
    });
    const all = entriesOf(candidate, program, formulae, request.run);
    for (const formula of all.filter(isLikelyEntry).flatMap((entry) => entry.formulae)) matched.add(formula);
    const entries = all.filter(({ entry }) => isWanted(candidate.package, entry, request));
    const needed = new Set(atomsOf(entries.flatMap((entry) => entry.formulae)));
    program.atoms = program.atoms.filter(({ text }) => needed.has(text));
    if (entries.length > 0) yield { package: candidate.package, program, entries };
  }

  const unmatched = configured.find((formula) => !matched.has(formula) && !isExcused(formula, candidates, request));
  if (unmatched && failures.length === 0 && !request.signal?.aborted) {
    throw (
      refusals.get(unmatched) ??
      noEntryError(
        unmatched,
        candidates.map((candidate) => candidate.package),
      )
    );
  }
}

/** A formula that may be about another package is no error when only some packages were asked for. */
function isExcused({ source }: CompiledFormula, candidates: Candidate[], request: CheckRequest): boolean {
  const asksForAll = request.patterns.includes("./...") && path.resolve(request.folder) === moduleRoot(request.folder);
  const isAmong = candidates.some((candidate) => isPackage(source.package, candidate.package));
  return source.package === undefined ? request.partial : !isAmong && (request.partial || !asksForAll);
}

function entriesOf(
  candidate: Candidate,
  program: Program,
  formulae: CompiledFormula[],
  run: RegExp | undefined,
): PlannedEntry[] {
  const concurrent = concurrentEntries(program);
  const companions = companionsOf(program);
  // What a companion ignores would be reported of the entry.
  const plain = candidate.package.entries.filter((entry) => !candidate.ignored.get(entry)?.length);
  const byName = new Map(plain.map((entry) => [entry.name, entry]));
  return candidate.package.entries.map((entry) => {
    const own = formulae.filter(({ source }) => (source.entry ?? entry.name) === entry.name);
    const isNamed = run?.test(entry.name) === true || own.some(({ source }) => source.entry !== undefined);
    const isLikely = concurrent.has(entry.name);
    // A formula has been matched before any test runs, so no run may take its entries away.
    const isEntry = !entry.isTest || isNamed || (isLikely && own.length > 0);
    const standing = isEntry ? "entry" : isLikely ? "likely" : "unlikely";
    const beside = (companions.get(entry.name) ?? []).flatMap((name) => byName.get(name) ?? []);
    return { entry, formulae: own, ignored: candidate.ignored.get(entry) ?? [], companions: beside, standing };
  });
}

/** By a hash, so that shards agree without seeing the same list. */
function isInShard(pkg: Package, entry: Entry, { shard }: CheckRequest): boolean {
  if (!shard) return true;
  return (
    createHash("sha256").update(`${pkg.path} ${entry.name}`).digest().readUInt32BE() % shard.count === shard.index - 1
  );
}
