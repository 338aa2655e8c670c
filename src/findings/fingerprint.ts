// Names a cause by what its lines say, and not by where they are.
import { createHash } from "node:crypto";
import path from "node:path";
import type { Sources } from "../report/sources.ts";
import type { Violation } from "../report/wording.ts";
import type { Frame } from "../results.ts";
import { tokensOf } from "./code.ts";

export const digest = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);

/** A test's name is left out, and so is the number of a function literal, which another above it would change. */
function functionOf({ function: name, file }: Frame): string {
  const outer = name.replace(/\.func\d[\d.]*$/, "");
  return file.endsWith("_test.go") && /^(?:Test|Example)/.test(outer) ? "" : outer;
}

/** A dependency's text is not at hand, but its lines move only with its version. */
function describe(frame: Frame, sources: Sources): string {
  const text = sources.get(frame.file)?.split("\n")[frame.line - 1];
  const code = text === undefined ? frame.line : tokensOf(text).join("");
  return JSON.stringify([path.posix.dirname(frame.file), functionOf(frame), code]);
}

export function fingerprintOf({ kind, property, folder, cause = [] }: Violation, sources: Sources): string {
  return digest([kind, property, cause.length > 0 ? cause.map((frame) => describe(frame, sources)).sort() : folder]);
}
