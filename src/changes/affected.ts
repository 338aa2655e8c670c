// Follows imports from the packages that could be checked, to see which of them reach a changed file.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { ancestors, foldersOfImport, type GoModule } from "./modules.ts";
import { isHidden, type ModulePackages } from "./packages.ts";
import { embedPatterns, type GoSyntax } from "./syntax.ts";

/** All paths are absolute. */
export interface Changes {
  /** Added, edited and deleted files, symbolic links and submodules; both names of a renamed one. */
  files: Set<string>;
  /** Those of `files` that are Go and differ only in layout and plain comments. */
  cosmetic: Set<string>;
}

/** What the go command compiles or links. */
const sourceFile = /\.(?:go|c|cc|cpp|cxx|m|h|hh|hpp|hxx|f|F|for|f90|s|S|sx|swig|swigcxx|syso)$/;

/** A package has two parts: its tests, which nobody imports, and the rest. */
interface Part {
  changed: boolean;
  imports: string[];
}

export function affectedPackages({ module, packages }: ModulePackages, changes: Changes, syntax: GoSyntax): string[] {
  const targets = module.manifests.filter((file) => existsSync(file)).map((file) => realpathSync(file));
  if ([...module.manifests, ...targets].some((file) => changes.files.has(file))) return packages;
  const readPart = partReader(changes, syntax);
  const affected = affectedCode(module, packages, readPart);
  return packages.filter((folder) => {
    const tests = readPart(folder, true);
    return affected.has(folder) || tests.changed || importedFolders(module, tests).some((other) => affected.has(other));
  });
}

function importedFolders(module: GoModule, part: Part): string[] {
  return part.imports.flatMap((importPath) => foldersOfImport(module, importPath));
}

/** The folders whose code outside tests has changed, or imports such code. */
function affectedCode(module: GoModule, packages: string[], readPart: PartReader): Set<string> {
  const reached = new Set([
    ...packages,
    ...packages.flatMap((folder) => importedFolders(module, readPart(folder, true))),
  ]);
  const importers = new Map<string, string[]>();
  const affected = new Set<string>();
  for (const folder of reached) {
    const part = readPart(folder, false);
    if (part.changed) affected.add(folder);
    for (const imported of importedFolders(module, part)) {
      reached.add(imported);
      if (!importers.get(imported)?.push(folder)) importers.set(imported, [folder]);
    }
  }
  for (const folder of affected) for (const importer of importers.get(folder) ?? []) affected.add(importer);
  return affected;
}

type PartReader = (folder: string, tests: boolean) => Part;

function partReader(changes: Changes, syntax: GoSyntax): PartReader {
  const changedIn = new Map<string, string[]>();
  for (const file of changes.files) {
    if (changes.cosmetic.has(file)) continue;
    const [folder, name] = [path.dirname(file), path.basename(file)];
    if (!changedIn.get(folder)?.push(name)) changedIn.set(folder, [name]);
  }
  const known = new Map<string, Part>();

  function read(folder: string, tests: boolean): Part {
    const belongs = (name: string): boolean =>
      sourceFile.test(name) && !isHidden(name) && name.endsWith("_test.go") === tests;
    const names = list(folder).filter(belongs);
    const real = names.length > 0 ? realpathSync(folder) : folder;
    let changed = [folder, real].some((place) => changedIn.get(place)?.some(belongs) || isReplaced(place, changes));
    const imports = new Set<string>();
    for (const file of names.filter((name) => name.endsWith(".go")).map((name) => path.join(real, name))) {
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
        changed = true;
        continue;
      }
      const source = readFileSync(file, "utf8");
      const target = realpathSync(file);
      const found = syntax.imports(source);
      for (const importPath of found ?? []) imports.add(importPath);
      changed ||= found === undefined && [...changedIn.values()].flat().some((name) => sourceFile.test(name));
      changed ||= target !== file && changes.files.has(target);
      changed ||= embedPatterns(source).some((pattern) => embedsChange(real, pattern, changes));
    }
    return { changed, imports: [...imports] };
  }

  return (folder, tests) => {
    const key = `${tests} ${folder}`;
    const part = known.get(key) ?? read(folder, tests);
    known.set(key, part);
    return part;
  };
}

function list(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return [];
    throw error;
  }
}

/** The folder lies in a submodule or behind a link that changed, or the nearest go.mod above it is another one now. */
function isReplaced(folder: string, changes: Changes): boolean {
  const above = ancestors(folder);
  if (above.some((place) => changes.files.has(place))) return true;
  for (const place of above) {
    const manifest = path.join(place, "go.mod");
    if (changes.files.has(manifest)) return true;
    if (list(place).includes("go.mod")) return false;
  }
  return false;
}

/** A pattern that matches a folder embeds all that is in it. Character classes and escapes are taken to match. */
function embedsChange(folder: string, pattern: string, changes: Changes): boolean {
  const segments = pattern.split("/").map((segment) => {
    if (/[[\\]/.test(segment)) return /^/;
    const literal = segment.replace(/[.+^${}()|\]]/g, "\\$&");
    return new RegExp(`^${literal.replace(/[*?].*[*?]|[*?]/s, ".*")}$`, "s");
  });
  const prefix = folder + path.sep;
  return [...changes.files].some((file) => {
    if (!file.startsWith(prefix)) return false;
    const names = file.slice(prefix.length).split(path.sep);
    // A shorter path that matches may be a submodule, with the embedded file in it.
    return names.slice(0, segments.length).every((name, index) => segments[index]?.test(name));
  });
}
