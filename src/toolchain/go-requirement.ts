// Reads which Go a module or a workspace asks for.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { InputError } from "../errors.ts";
import { messageOf } from "./errors.ts";
import { isVersion } from "./go-version.ts";

export interface Requirement {
  version: string;
  /** Who asks, for messages: "/src/m/go.mod:3". */
  origin: string;
}

export interface ModuleRequirements {
  /** The go line: an older Go refuses the module. */
  go?: Requirement;
  /** The toolchain line: a preference. */
  toolchain?: Requirement;
}

function findUpwards(folder: string, name: string): string | undefined {
  const file = path.join(folder, name);
  try {
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
  } catch {
    // Like the go command, look past a folder that cannot be read.
  }
  const parent = path.dirname(folder);
  return parent === folder ? undefined : findUpwards(parent, name);
}

/** The go.work that the go command would use in `folder`, or else the go.mod. */
export function governingFile(folder: string, env: Record<string, string>): string | undefined {
  const start = path.resolve(folder);
  if (env.GOWORK === "off") return findUpwards(start, "go.mod");
  if (env.GOWORK && env.GOWORK !== "auto") return env.GOWORK;
  return findUpwards(start, "go.work") ?? findUpwards(start, "go.mod");
}

export function parseRequirements(text: string, file: string): ModuleRequirements {
  const found: ModuleRequirements = {};
  let inBlock = false;
  for (const [index, line] of text.split("\n").entries()) {
    const code = line.replace(/\/\/.*/s, "").trim();
    if (code.endsWith("(") || code === ")") inBlock = code !== ")";
    const [, keyword, value = ""] = /^(go|toolchain)\s+(.*)$/s.exec(code) ?? [];
    if (inBlock || (keyword !== "go" && keyword !== "toolchain")) continue;
    if (keyword === "toolchain" && value === "default") continue;
    // "go1.25.0-custom" names somebody's own build. Only its version counts.
    const version = keyword === "go" ? value : /^go([^-]+)(?:-[\w.+-]+)?$/.exec(value)?.[1];
    const origin = `${file}:${index + 1}`;
    if (!version || !isVersion(version)) {
      const example = keyword === "go" ? "go 1.25.0" : "toolchain go1.25.0";
      throw new InputError(`${origin}: ${JSON.stringify(value)} is not a version of Go. Write it like "${example}".`);
    }
    found[keyword] = { version, origin };
  }
  return found;
}

export function readRequirements(folder: string, env: Record<string, string>): ModuleRequirements {
  const file = governingFile(folder, env);
  if (!file) return {};
  let text: string;
  try {
    text = readFileSync(file, "utf8");
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${messageOf(error)}`);
  }
  return parseRequirements(text, file);
}
