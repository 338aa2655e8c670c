// Sorts the operands by module. The go command sees one module at a time, and only the one that it runs in, whereas
// `go2pins check services/queue` works from the top of a repository.
import { statSync } from "node:fs";
import path from "node:path";
import { enclosingModule, enclosingWorkspace, isMember, membersOf, modulePath } from "../changes/modules.ts";
import { findPackages, relativePattern } from "../changes/packages.ts";
import { ancestors, isInside } from "../config/paths.ts";
import { quote } from "../config/values.ts";
import { InputError } from "../errors.ts";

/** What one call of check() is given: patterns of one module, or files of one folder. */
export interface Target {
  /** The module's root; for files without a module, their folder. */
  module: string;
  /** The folder that `patterns` are relative to. */
  folder: string;
  patterns: string[];
  files: boolean;
}

function kindOf(file: string): "file" | "folder" | undefined {
  try {
    return statSync(file).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

export function findTargets(folder: string, operands: readonly string[]): Target[] {
  const targets = new Map<string, Target>();
  for (const operand of operands.length > 0 ? operands : ["./..."]) {
    for (const target of targetsOf(folder, operand)) {
      const key = target.files ? `files ${path.dirname(path.resolve(folder, operand))}` : `module ${target.module}`;
      const earlier = targets.get(key)?.patterns ?? [];
      targets.set(key, { ...target, patterns: [...new Set([...earlier, ...target.patterns])] });
    }
  }
  return [...targets.values()];
}

function targetsOf(folder: string, operand: string): Target[] {
  if (operand.trim() === "") throw new InputError("An argument is empty. Name a package or a Go file.");
  const absolute = path.resolve(folder, operand);
  const base = path.resolve(folder, operand.replace(/[^/\\]*\.\.\..*/s, ""));
  const here = enclosingModule(folder);
  const inModule = (module: string, wanted: string, files = false): Target => {
    const from = module === here ? folder : module;
    return { module, folder: from, patterns: [relativePattern(from, wanted)], files };
  };

  if (kindOf(absolute) === "file") {
    if (!operand.endsWith(".go")) throw new InputError(`${quote(operand)} is neither a Go file nor a package.`);
    return [inModule(enclosingModule(path.dirname(absolute)) ?? path.dirname(absolute), absolute, true)];
  }
  if (kindOf(base) !== "folder") {
    if (operand.endsWith(".go")) throw new InputError(`${operand}: there is no such file.`);
    if (/^\.\.?[/\\]/.test(operand) || path.isAbsolute(operand))
      throw new InputError(`${operand}: there is no such folder.`);
    const member = here === undefined ? undefined : memberFor(operand, here);
    return [{ module: member ?? here ?? folder, folder: member ?? folder, patterns: [operand], files: false }];
  }
  const module = enclosingModule(base);
  if (module !== undefined) return [inModule(module, absolute)];
  const below = operand.includes("...") ? findPackages(folder, [relativePattern(folder, absolute)], () => false) : [];
  const modules = below.map((found) => found.module.folder);
  const outermost = modules.filter((inner) => !modules.some((outer) => outer !== inner && isInside(inner, outer)));
  if (outermost.length === 0) {
    throw new InputError(`${operand}: there is no go.mod here or above. Run go mod init, or name the Go files.`);
  }
  return outermost.map((top) => inModule(top, path.join(top, "...")));
}

/** A module that its go.work does not use is built on its own, so from there an import path must be led to its member. */
function memberFor(importPath: string, here: string): string | undefined {
  const workspace = enclosingWorkspace(here);
  const file = workspace && path.join(workspace, "go.work");
  if (!file || isMember(here, file)) return undefined;
  return [here, ...membersOf(file)]
    .filter((module) => `${importPath}/`.startsWith(`${modulePath(module)}/`))
    .sort((a, b) => modulePath(b).length - modulePath(a).length)
    .map((module) => (module === here ? undefined : module))[0];
}

/** The folder that reported files are relative to: the module's root, or `folder` if the modules lie below it. */
export function reportRoot(folder: string, targets: readonly Target[]): string {
  const modules = targets.map(({ module }) => module);
  const holdsAll = (top: string): boolean => modules.every((module) => isInside(module, top));
  return [folder, ...ancestors(modules[0] ?? folder)].find(holdsAll) ?? folder;
}
