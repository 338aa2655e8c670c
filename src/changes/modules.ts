// Reads go.mod and go.work far enough to tell in which folders of this machine an import can be found.
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { words } from "./syntax.ts";

export interface GoModule {
  folder: string;
  path: string;
  /** Import paths that start with `prefix` may be found under `folder`. */
  sources: { prefix: string; folder: string }[];
  /** The files, present or not, that choose the versions of Go and of the dependencies. */
  manifests: string[];
}

/** `folder` and all that hold it, innermost first. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function enclosingModule(folder: string): string | undefined {
  return ancestors(folder).find((candidate) => existsSync(path.join(candidate, "go.mod")));
}

/** The folder of the nearest go.work. */
export function enclosingWorkspace(folder: string): string | undefined {
  return ancestors(folder).find((candidate) => existsSync(path.join(candidate, "go.work")));
}

/** The folders of the modules that a go.work uses. */
export function membersOf(workFile: string): string[] {
  return statements(workFile).flatMap(([verb, used]) =>
    verb === "use" && used ? [path.resolve(path.dirname(workFile), used)] : [],
  );
}

export function isMember(module: string, workFile: string): boolean {
  return membersOf(workFile).some((member) => existsSync(member) && realpathSync(member) === realpathSync(module));
}

export function readModule(folder: string): GoModule {
  const workspace = enclosingWorkspace(folder);
  const work = workspace === undefined ? [] : statements(path.join(workspace, "go.work"));
  const used = workspace === undefined ? [] : membersOf(path.join(workspace, "go.work"));
  const members = [...new Set([folder, ...used])];
  const local = [
    ...members.map((member) => ({ prefix: modulePath(member), folder: member })),
    ...members.flatMap((member) => replacements(statements(path.join(member, "go.mod")), member)),
    ...replacements(work, workspace ?? folder),
  ];
  const vendors = [folder, workspace ?? folder].map((top) => path.join(top, "vendor"));
  return {
    folder,
    path: modulePath(folder),
    sources: [...local, ...vendors.map((vendor) => ({ prefix: "", folder: vendor }))],
    manifests: [
      ...local.flatMap((source) => ["go.mod", "go.sum"].map((name) => path.join(source.folder, name))),
      ...ancestors(folder).flatMap((top) => ["go.work", "go.work.sum"].map((name) => path.join(top, name))),
      ...vendors.map((vendor) => path.join(vendor, "modules.txt")),
    ],
  };
}

/** Every folder that could hold the package, present or not: a deleted one must still affect its importers. */
export function foldersOfImport(module: GoModule, importPath: string): string[] {
  return module.sources
    .filter(({ prefix }) => prefix === "" || `${importPath}/`.startsWith(`${prefix}/`))
    .map(({ prefix, folder }) => path.resolve(folder, `./${importPath.slice(prefix.length)}`));
}

/** The folders that go.mod's `ignore` lines take out of ./... */
export function ignoredByModule(module: string): (folder: string) => boolean {
  const ignored = statements(path.join(module, "go.mod")).flatMap(([verb, name]) =>
    verb === "ignore" && name ? [name] : [],
  );
  return (folder) => {
    const relative = `./${path.relative(module, folder).replaceAll(path.sep, "/")}/`;
    return ignored.some((name) => {
      const wanted = name.replace(/\/?$/, "/");
      return name.startsWith("./") ? relative.startsWith(wanted) : relative.includes(`/${wanted}`);
    });
  };
}

export function modulePath(folder: string): string {
  return statements(path.join(folder, "go.mod")).find(([verb]) => verb === "module")?.[1] ?? "";
}

function replacements(lines: string[][], folder: string): GoModule["sources"] {
  return lines.flatMap(([verb, prefix, ...rest]) => {
    const target = rest[rest.indexOf("=>") + 1];
    const isFolder = target !== undefined && (target.startsWith(".") || path.isAbsolute(target));
    return verb === "replace" && prefix && isFolder ? [{ prefix, folder: path.resolve(folder, target) }] : [];
  });
}

/** The lines of a go.mod or go.work as words, those in a block with the block's verb put first. */
function statements(file: string): string[][] {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  const result: string[][] = [];
  let block: string | undefined;
  for (const line of readFileSync(file, "utf8").split("\n")) {
    const code = line.replace(/\/\/.*/s, "").trim();
    const opening = /^(\w+)\s*\($/.exec(code);
    if (opening) block = opening[1];
    else if (code === ")") block = undefined;
    else if (code !== "") result.push(block === undefined ? words(code) : [block, ...words(code)]);
  }
  return result;
}
