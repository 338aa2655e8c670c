// model.json: what go2pins-mc knows of its model. It also marks a folder as one that go2pins made.
import { readFileSync } from "node:fs";
import path from "node:path";
import { at } from "../../compile/frontend/inspect.ts";
import type { FunctionId, Program, TypeId } from "../../compile/frontend/ir.ts";
import type { PlannedPackage } from "../../plan/index.ts";
import type { Ignored } from "../../plan/properties.ts";
import type { CheckRequest } from "../../request.ts";
import type { Location } from "../../results.ts";

export const manifestName = "model.json";

/** A variable that an atom can read in the model as it is built. */
export interface KeptVariable {
  /** Go2Pins' name for it. */
  name: string;
  type: TypeId;
  typeText: string;
  /** Its number, for a package variable. */
  global?: number;
  /** For a variable of a function. */
  accessor?: FunctionId;
}

export interface Manifest {
  generator: "go2pins";
  package: string;
  packageName: string;
  /** The package's folder, relative to the source's root. */
  folder: string;
  /** Enough to transpile it again. */
  source: Pick<CheckRequest, "folder" | "patterns" | "buildTags" | "stubs"> & { root: string };
  entries: { name: string; location: Location; ignored: Ignored[] }[];
  /** Those that are compiled in. */
  atoms: string[];
  variables: KeptVariable[];
}

/** `planned` has been through the passes. */
export function manifestOf(
  { package: pkg, program, entries }: PlannedPackage,
  source: Manifest["source"],
  filePath: (file: string) => string,
): Manifest {
  return {
    generator: "go2pins",
    package: pkg.path,
    packageName: program.packageName,
    folder: filePath(pkg.folder),
    source,
    entries: entries.map(({ entry: { name, file, line }, ignored }) => ({
      name,
      location: { file: filePath(file), line },
      ignored,
    })),
    atoms: program.atoms.map(({ text }) => text),
    variables: keptVariables(program, pkg.path),
  };
}

function keptVariables(program: Program, importPath: string): KeptVariable[] {
  const typed = (type: TypeId): Pick<KeptVariable, "type" | "typeText"> => ({
    type,
    typeText: at(program.types, type).text,
  });
  const globals = program.globals.flatMap(({ name, type, own, boxed, package: owner }, global) =>
    own && !boxed && owner === importPath ? [{ name: `${program.packageName}_${name}`, ...typed(type), global }] : [],
  );
  const locals = Object.entries(program.locals).map(([name, accessor]) => {
    const address = at(at(program.types, at(program.functions, accessor).results).fields ?? [], 0).type;
    return { name, ...typed(at(program.types, address).elem ?? 0), accessor };
  });
  return [...globals, ...locals].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Undefined if go2pins did not make the folder. */
export function readManifest(folder: string): Manifest | undefined {
  try {
    const manifest = JSON.parse(readFileSync(path.join(folder, manifestName), "utf8")) as Manifest;
    return manifest.generator === "go2pins" ? manifest : undefined;
  } catch {
    return undefined;
  }
}
