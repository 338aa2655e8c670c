// The base commit's files in a folder of their own, and a check of one of its packages.
import { existsSync, readdirSync } from "node:fs";
import { cp, mkdir } from "node:fs/promises";
import path from "node:path";
import { type Changed, listFiles } from "../changes/git.ts";
import { enclosingModule } from "../changes/modules.ts";
import { relativePattern } from "../changes/packages.ts";
import { exportCommit } from "../changes/partial-clone.ts";
import { check } from "../check.ts";
import { type Config, loadConfig } from "../config/load.ts";
import { isInside } from "../config/paths.ts";
import type { CheckRequest, FormulaSource } from "../request.ts";
import type { Report } from "../results.ts";
import type { Toolchain } from "../toolchain/index.ts";
import { withWorkspaceOf } from "../toolchain/workspace.ts";

/** The check of one module of the work tree. */
export interface Checked {
  request: CheckRequest;
  report: Report;
  tools: Toolchain;
  configFile?: string;
}

export interface Base extends Changed {
  /** A folder that is yet to be made, for the commit's files. */
  folder: string;
  /** The folder of the work tree that the reports' files are relative to. */
  root: string;
  /** The formulae of a flag or an input, which hold for both commits. */
  formulae: FormulaSource[];
  environment: NodeJS.ProcessEnv;
}

/** Submodules are no part of a commit's files. Those that the change leaves alone can be taken from the checkout. */
export async function layOut({ repository, commit, folder, changes }: Base): Promise<void> {
  await mkdir(folder);
  await exportCommit(repository, commit, folder);
  for (const entry of await listFiles(repository, ["--stage"])) {
    const name = entry.slice(entry.indexOf("\t") + 1);
    if (
      !entry.startsWith("160000 ") ||
      changes.some(({ after }) => after === name) ||
      !existsSync(path.join(repository.root, name))
    )
      continue;
    await cp(path.join(repository.root, name), path.join(folder, name), { recursive: true, verbatimSymlinks: true });
  }
}

/** From a report's name of a file or folder to git's. */
export const inRepository = ({ repository, root }: Base, name: string): string =>
  path.relative(repository.root, path.resolve(root, name)).replaceAll(path.sep, "/") || ".";

/** Where the base has the file or folder of a report's name. */
export const atBase = (base: Base, name: string): string => path.join(base.folder, inRepository(base, name));

/** Where a package was before the change, if anywhere. */
export function formerFolder(folder: string, base: Base): string | undefined {
  const moved = base.changes.find(
    ({ before, after }) =>
      before?.endsWith(".go") && after !== undefined && path.posix.dirname(after) === inRepository(base, folder),
  )?.before;
  const former = moved && path.posix.relative(inRepository(base, "."), path.posix.dirname(moved));
  return [folder, ...(former === undefined ? [] : [former || "."])].find((each) => hasGoFiles(atBase(base, each)));
}

function hasGoFiles(folder: string): boolean {
  return existsSync(path.join(folder, path.sep)) && readdirSync(folder).some((name) => name.endsWith(".go"));
}

export type Selection = Pick<CheckRequest, "run" | "skip" | "limits"> & { folder: string; properties: string[] };

/** Nothing if the folder is in no module of the base. */
export async function checkAtBase(base: Base, checked: Checked, selection: Selection): Promise<Report | undefined> {
  const { folder, properties, ...chosen } = selection;
  const module = enclosingModule(atBase(base, folder));
  if (!module?.startsWith(base.folder)) return undefined;
  const { request, configFile } = checked;
  const file = configFile && (isInside(configFile, base.repository.root) ? atBase(base, configFile) : configFile);
  const config: Config =
    file && existsSync(file) ? await loadConfig({ folder: module, root: base.folder, file }) : { formulae: [] };
  // A formula that the change adds or edits was never violated before.
  const kept = config.formulae.filter(({ name, text }) =>
    request.formulae.some((formula) => formula.name === name && formula.text === text),
  );
  return check(
    {
      ...request,
      ...chosen,
      folder: module,
      root: atBase(base, "."),
      patterns: [relativePattern(module, atBase(base, folder))],
      shard: undefined,
      changed: undefined,
      confirm: false,
      partial: true,
      fromChanges: true,
      stubs: config.stubs,
      formulae: [...kept, ...base.formulae].filter(({ name }) => properties.includes(name)),
    },
    toolsAtBase(checked.tools, base, module),
  );
}

/** The base has its own go.work, which may use other modules than the checkout's. */
function toolsAtBase(tools: Toolchain, base: Base, module: string): Toolchain {
  const named = base.environment.GOWORK || "auto";
  const GOWORK = path.isAbsolute(named) && isInside(named, base.repository.root) ? atBase(base, named) : named;
  return { ...tools, env: withWorkspaceOf(module, { ...tools.env, GOWORK }) };
}
