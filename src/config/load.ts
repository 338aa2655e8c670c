// Finds the configuration file and reads it.
import { existsSync } from "node:fs";
import path from "node:path";
import { InputError } from "../errors.ts";
import { parseFormula } from "../logic/parser.ts";
import { parseJson } from "./json.ts";
import { ancestors, confine, isInside } from "./paths.ts";
import { type Config, readSettings } from "./settings.ts";
import { peek, readText } from "./text.ts";

export type { Config } from "./settings.ts";

export interface ConfigLookup {
  /** The folder that the check runs in. */
  folder: string;
  /** Relative to `folder`. Default: .github/go2pins.json, else config.json in the module's root, if it has "formulae". */
  file?: string;
  /** The repository. Default: the nearest folder with a .git, else the module's root. */
  root?: string;
}

export async function loadConfig(lookup: ConfigLookup): Promise<Config> {
  const folder = path.resolve(lookup.folder);
  const root = lookup.root ? path.resolve(lookup.root) : repositoryOf(folder);
  const file = lookup.file ? path.resolve(folder, lookup.file) : await findConfig(folder, root);
  if (file === undefined) return { formulae: [] };

  // Whoever runs the check may name a file anywhere; a link that the repository holds may not.
  const isInRepository = isInside(file, root);
  const label = isInRepository ? path.relative(folder, file).replaceAll(path.sep, "/") || "." : file;
  if (isInRepository && confine(file, root) === "outside") {
    throw new InputError(`${label}: this is a link that leads outside the repository.`);
  }
  const home = path.dirname(file);
  const ownBase = path.basename(home) === ".github" ? path.dirname(home) : home;
  const base = isInRepository ? ownBase : folder;
  return { ...parseConfig(await readText(file, label), { label, base, root }), file };
}

/** Validates the text of a configuration, the syntax of its formulae included. Paths are relative to `base`. */
export function parseConfig(text: string, place: { label: string; base: string; root: string }): Config {
  const config = readSettings({ ...parseJson(text, place.label), ...place });
  for (const formula of config.formulae) parseFormula(formula);
  return config;
}

function repositoryOf(folder: string): string {
  return nearestWith(".git", ancestors(folder)) ?? nearestWith("go.mod", ancestors(folder)) ?? folder;
}

function nearestWith(name: string, folders: string[]): string | undefined {
  return folders.find((folder) => existsSync(path.join(folder, name)));
}

async function findConfig(folder: string, root: string): Promise<string | undefined> {
  const folders = ancestors(folder).filter((ancestor) => isInside(ancestor, root));
  const owner = nearestWith(".github/go2pins.json", folders);
  if (owner !== undefined) return path.join(owner, ".github", "go2pins.json");
  const file = path.join(nearestWith("go.mod", folders) ?? folder, "config.json");
  return (await mentionsFormulae(file)) ? file : undefined;
}

/** Many programs have a config.json of their own. One that is ours but broken must be reported, not passed over. */
async function mentionsFormulae(file: string): Promise<boolean> {
  if (!/\bformulae\b/i.test(await peek(file))) return false;
  try {
    const { body } = parseJson(await readText(file, file), file);
    return body.type === "Object" && body.members.some(({ name }) => "value" in name && isFormulaeKey(name.value));
  } catch {
    return true;
  }
}

function isFormulaeKey(key: string): boolean {
  return key.trim().toLowerCase() === "formulae";
}
