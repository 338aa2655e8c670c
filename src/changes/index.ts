// From a diff to the packages that it can affect. It needs no Go toolchain, and when in doubt it selects more.
import { lstatSync } from "node:fs";
import { readFile, realpath } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../errors.ts";
import { affectedPackages, type Changes } from "./affected.ts";
import {
  type Changed,
  changesSince,
  type FileChange,
  findRepository,
  GitError,
  git,
  mergeBase,
  type Repository,
  resolveCommit,
} from "./git.ts";
import { findPackages, relativePattern } from "./packages.ts";
import { readAllAt } from "./partial-clone.ts";
import { loadGoSyntax } from "./syntax.ts";

/** Packages of one module: its absolute folder, and a pattern such as "./queue" for each package. */
export interface PackageGroup {
  folder: string;
  patterns: string[];
}

export interface Scope {
  folder: string;
  /** Relative to `folder`. Default "./...", which here includes nested modules. */
  patterns?: string[];
  /** Absolute files or folders whose change affects all of a module, besides the default configuration files. */
  configFiles?: string[] | ((module: string) => Promise<string[]>);
}

export interface Diff {
  /** The folder that the changes are relative to. */
  root: string;
  changes: FileChange[];
  /** The earlier texts of those of the files whose text can be had. */
  readBefore(files: string[]): Promise<Map<string, string>>;
}

/** How the work tree differs from the commit at which it parted from `ref`, and the packages that this can affect. */
export async function affectedSince(
  options: Scope & { ref: string; environment?: NodeJS.ProcessEnv },
): Promise<Changed & { groups: PackageGroup[] }> {
  try {
    const repository = await findRepository(options.folder, options.environment);
    const commit = await resolveCommit(repository, options.ref);
    if (commit === undefined)
      throw new InputError(`git knows no commit "${options.ref}". In a shallow clone, fetch it first.`);
    const base = (await mergeBase(repository, commit)) ?? commit;
    const diff = await diffSince(repository, base);
    return { repository, commit: base, changes: diff.changes, groups: await selectPackages(options, repository, diff) };
  } catch (error) {
    throw error instanceof GitError
      ? new InputError(`Cannot list the changes since ${options.ref}: ${error.message}`)
      : error;
  }
}

export async function diffSince(repository: Repository, commit: string): Promise<Diff> {
  const changes = await changesSince(repository, commit);
  return { root: repository.root, changes, readBefore: (files) => readAllAt(repository, commit, files) };
}

/** The packages in scope that `diff` can affect; without a diff, all of them. */
export async function selectPackages(scope: Scope, repository?: Repository, diff?: Diff): Promise<PackageGroup[]> {
  const ignored = repository ? await ignoredGoFiles(repository) : new Set<string>();
  const isBuildOutput = (module: string): boolean => ignored.has(path.join(module, "go.mod"));
  const modules = findPackages(await realpath(scope.folder), scope.patterns ?? [], isBuildOutput);
  const changes = diff && (await classify(diff, ignored));
  const groups: PackageGroup[] = [];
  for (const found of modules) {
    const { folder } = found.module;
    const packages =
      diff && changes && !(await configChanged(scope, folder, diff.root, changes))
        ? affectedPackages(found, changes, await loadGoSyntax())
        : found.packages;
    if (packages.length > 0) groups.push({ folder, patterns: packages.map((each) => relativePattern(folder, each)) });
  }
  return groups;
}

async function ignoredGoFiles(repository: Repository): Promise<Set<string>> {
  const list = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--", "*.go", "*/go.mod"];
  const files = (await git(repository, ["--no-literal-pathspecs", ...list])).split("\0").slice(0, -1);
  return new Set(files.map((file) => path.join(repository.root, file)));
}

async function configChanged(scope: Scope, module: string, root: string, changes: Changes): Promise<boolean> {
  const named = typeof scope.configFiles === "function" ? await scope.configFiles(module) : (scope.configFiles ?? []);
  const defaults = [root, module, scope.folder].map((top) => path.join(top, ".github", "go2pins.json"));
  const files = [...named, ...defaults, path.join(module, "config.json")];
  const targets = await Promise.all(files.map((file) => realpath(file).catch(() => file)));
  const changed = [...changes.files];
  return [...files, ...targets].some((file) =>
    changed.some((each) => each === file || each.startsWith(file + path.sep)),
  );
}

/** Past this many edited Go files the comparison costs more than it is likely to save. */
const mostFilesCompared = 200;

async function classify(diff: Diff, ignored: Set<string>): Promise<Changes> {
  const absolute = (file: string): string => path.resolve(diff.root, file);
  const names = diff.changes.flatMap(({ before, after }) => [before, after]).filter((file) => file !== undefined);
  const files = new Set(names.map(absolute));
  // Go that git ignores is generated, from who knows what. A vendor folder is generated from go.mod, which we watch.
  if (names.some((file) => !file.endsWith(".md"))) {
    for (const file of ignored) {
      if (file.endsWith(".go") && !path.relative(diff.root, file).split(path.sep).includes("vendor")) files.add(file);
    }
  }
  // A sparse checkout lacks some of the edited files.
  const edited = diff.changes
    .flatMap(({ before, after }) => (before === after && after?.endsWith(".go") ? [after] : []))
    .filter((file) => lstatSync(absolute(file), { throwIfNoEntry: false })?.isFile());
  const cosmetic = new Set<string>();
  for (const [file, before] of await diff.readBefore(edited.length > mostFilesCompared ? [] : edited)) {
    if ((await loadGoSyntax()).sameCode(before, await readFile(absolute(file), "utf8"))) cosmetic.add(absolute(file));
  }
  return { files, cosmetic };
}
