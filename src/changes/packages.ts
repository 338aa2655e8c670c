// Expands package patterns as the go command does, except that "..." also reaches into nested modules.
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { InputError } from "../errors.ts";
import { enclosingModule, type GoModule, ignoredByModule, readModule } from "./modules.ts";

export interface ModulePackages {
  module: GoModule;
  /** Absolute folders. */
  packages: string[];
}

/** Go's tools pass over files and folders with such names. */
export function isHidden(name: string): boolean {
  return name.startsWith(".") || name.startsWith("_");
}

export function relativePattern(from: string, folder: string): string {
  const relative = path.relative(from, folder).replaceAll(path.sep, "/");
  return relative === "" ? "." : /^\.\.(?:\/|$)/.test(relative) ? relative : `./${relative}`;
}

/** A pattern is a folder or an import path. One that starts with "!" takes packages away. */
export function findPackages(folder: string, patterns: string[], skip: (module: string) => boolean): ModulePackages[] {
  const excluded = patterns
    .filter((pattern) => pattern.startsWith("!"))
    .map((pattern) => matcher(folder, pattern.slice(1)));
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!"));
  const modules = new Map<string, { module: GoModule; packages: Set<string> }>();
  for (const pattern of wanted.length > 0 ? wanted : ["./..."]) {
    const matches = matcher(folder, pattern);
    let matched = false;
    for (const [top, candidate] of candidates(folder, pattern, skip)) {
      const found = modules.get(top) ?? { module: readModule(top), packages: new Set<string>() };
      modules.set(top, found);
      if (!matches(found.module, candidate)) continue;
      matched = true;
      if (!excluded.some((excludes) => excludes(found.module, candidate))) found.packages.add(candidate);
    }
    // A misspelt pattern would otherwise pass for ever.
    if (!matched && pattern !== "./...")
      throw new InputError(`The pattern ${pattern} matches no package of a Go module.`);
  }
  return [...modules.values()]
    .filter(({ packages }) => packages.size > 0)
    .map(({ module, packages }) => ({ module, packages: [...packages].sort() }))
    .sort((a, b) => (a.module.folder < b.module.folder ? -1 : 1));
}

function namesFolder(pattern: string): boolean {
  return /^\.\.?(?:[/\\]|$)/.test(pattern) || path.isAbsolute(pattern);
}

function matcher(folder: string, pattern: string): (module: GoModule, candidate: string) => boolean {
  const slashed = (name: string): string => name.replaceAll(path.sep, "/");
  const whole = namesFolder(pattern) ? slashed(path.resolve(folder, pattern)) : pattern;
  const literal = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const body = whole
    .replace(/\/\.\.\.$/, "")
    .split("...")
    .map(literal)
    .join(".*");
  const expression = new RegExp(`^${body}${whole.endsWith("/...") ? "(?:/.*)?" : ""}$`, "s");
  return (module, candidate) =>
    expression.test(
      namesFolder(pattern)
        ? slashed(candidate)
        : path.posix.join(module.path, relativePattern(module.folder, candidate)),
    );
}

/** Pairs of a module's folder and a folder with Go files in it. */
function* candidates(folder: string, pattern: string, skip: (module: string) => boolean): Generator<[string, string]> {
  const start = namesFolder(pattern)
    ? path.resolve(folder, pattern.replace(/[^/\\]*\.\.\..*/s, ""))
    : (enclosingModule(folder) ?? folder);
  if (!existsSync(path.join(start, path.sep))) return;
  const module = enclosingModule(start);
  yield* walk(start, module, module === undefined ? () => false : ignoredByModule(module));

  function* walk(
    here: string,
    module: string | undefined,
    ignored: (folder: string) => boolean,
  ): Generator<[string, string]> {
    const entries = readdirSync(here, { withFileTypes: true }).filter((entry) => !isHidden(entry.name));
    if (module !== undefined && entries.some((entry) => entry.name.endsWith(".go") && !entry.isDirectory()))
      yield [module, here];
    for (const entry of entries) {
      if (!entry.isDirectory() || ["testdata", "vendor", "node_modules"].includes(entry.name)) continue;
      const inner = path.join(here, entry.name);
      if (ignored(inner)) continue;
      if (!existsSync(path.join(inner, "go.mod"))) yield* walk(inner, module, ignored);
      else if (!skip(inner)) yield* walk(inner, inner, ignoredByModule(inner));
    }
  }
}
