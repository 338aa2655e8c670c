// Which properties does each entry have? Formulae come from the configuration, from flags and from directives.
import path from "node:path";
import type { Entry, Package } from "../compile/frontend/exporter.ts";
import type { Atom, Program } from "../compile/frontend/ir.ts";
import { parseDirective } from "../config/directives.ts";
import { InputError } from "../errors.ts";
import { type CompiledFormula, compileFormula } from "../logic/compile.ts";
import { formulaError } from "../logic/errors.ts";
import { didYouMean } from "../logic/names.ts";
import type { Lines } from "../request.ts";
import type { BuiltInKind } from "../results.ts";
import { relativeTo } from "./root.ts";

export interface Ignored {
  kind: BuiltInKind;
  reason: string;
  /** Where the fault must lie. Without them, the kind is not looked for at all. */
  lines?: Lines & { file: string };
}

/** A package with the formulae that may be about it. */
export interface Candidate {
  package: Package;
  formulae: CompiledFormula[];
  ignored: Map<Entry, Ignored[]>;
}

/** `named` is an import path, a folder, or nothing for any package. */
export const isPackage = (named: string | undefined, pkg: Package): boolean =>
  named === undefined || named === pkg.path || (path.isAbsolute(named) && relativeTo(pkg.folder)(named) === ".");

export function candidateOf(
  pkg: Package,
  configured: CompiledFormula[],
  filePath: (file: string) => string,
): Candidate {
  const isAbout = ({ source }: CompiledFormula): boolean =>
    isPackage(source.package, pkg) && pkg.entries.some(({ name }) => (source.entry ?? name) === name);
  const candidate: Candidate = { package: pkg, formulae: configured.filter(isAbout), ignored: new Map() };
  for (const entry of pkg.entries) {
    const directives = entry.directives.map((comment) => parseDirective({ ...comment, file: filePath(comment.file) }));
    candidate.ignored.set(
      entry,
      directives.flatMap((each) =>
        each.type === "ignore" && each.kind !== "all" ? [{ kind: each.kind, reason: each.reason }] : [],
      ),
    );
    for (const directive of directives) {
      if (directive.type === "formula")
        candidate.formulae.push(compileFormula({ ...directive.formula, package: pkg.path, entry: entry.name }));
    }
  }
  return candidate;
}

export const atomsOf = (formulae: CompiledFormula[]): string[] => [
  ...new Set(formulae.flatMap(({ atoms }) => atoms.map(({ text }) => text))),
];

export interface Refusal {
  error: InputError;
  /** The package has a name like the unknown one, so the formula was probably meant for it. */
  isNearMiss: boolean;
}

/** Why a formula cannot be about a package, if one of its atoms means nothing there. */
export function refusalOf(formula: CompiledFormula, pkg: Package, program: Program): Refusal | undefined {
  for (const written of formula.atoms) {
    const {
      error,
      offset = 0,
      unknown,
      candidates = [],
    }: Partial<Atom> = program.atoms.find(({ text }) => text === written.text) ?? {};
    if (error === undefined) continue;
    const place = written.offsets[Buffer.from(written.text).subarray(0, offset).toString().length] ?? written.offset;
    const advice = unknown === undefined ? "" : didYouMean(unknown, [...program.variables, ...candidates]);
    const message =
      unknown === undefined
        ? `in the atom ${JSON.stringify(written.text)}: ${error}.`
        : `${JSON.stringify(unknown)} is not a variable of package ${pkg.path}.${advice}`;
    return { error: formulaError(formula.source, place, message), isNearMiss: advice !== "" };
  }
  return undefined;
}

export function noEntryError({ source }: CompiledFormula, packages: Package[]): InputError {
  const names = packages.flatMap(({ entries }) => entries.map(({ name }) => name));
  const wanted = [
    source.entry && `entry ${JSON.stringify(source.entry)}`,
    source.package && `package ${JSON.stringify(source.package)}`,
  ];
  const asked = wanted.filter(Boolean).join(" of ");
  const advice = asked
    ? `: it asks for ${asked}.${source.entry ? didYouMean(source.entry, names) : ""}`
    : '. Entries are main and the tests that start a goroutine; name another with --run, or with "entry".';
  const place = source.origin ? `${source.origin.file}:${source.origin.line}:${source.origin.column}: ` : "";
  return new InputError(`${place}the formula ${JSON.stringify(source.name)} matches no entry${advice}`);
}
