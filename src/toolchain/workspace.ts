// Decides whether the go command works in a workspace. It refuses a module that lies below a go.work without being one
// of its members, such as a folder of tools or examples. Such a module is built on its own.
import { existsSync } from "node:fs";
import path from "node:path";
import { enclosingModule, isMember } from "../changes/modules.ts";
import { governingFile } from "./go-requirement.ts";

/** The environment for the go command in `folder`. */
export function withWorkspaceOf(folder: string, env: Record<string, string>): Record<string, string> {
  const [module, file] = [enclosingModule(path.resolve(folder)), governingFile(folder, env)];
  // The go command has the better words for a GOWORK that names no file.
  if (module === undefined || file === undefined || path.basename(file) === "go.mod" || !existsSync(file)) return env;
  return isMember(module, file) ? env : { ...env, GOWORK: "off" };
}
