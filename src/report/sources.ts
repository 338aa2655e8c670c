// The source files behind a report. This is the one file here that reads the disk; the formats are handed the texts.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Location, Report, Result } from "../results.ts";
import { hasLine, isViolation, locationOf } from "./wording.ts";

/** The text of each file, under the name that the report gives it. Library files are absent. */
export type Sources = ReadonlyMap<string, string>;

const largestSource = 4 * 2 ** 20;

/** The files that a result mentions. */
export function filesOf(result: Result): string[] {
  const places: (Location | undefined)[] = isViolation(result)
    ? [
        result.location,
        ...result.trace,
        ...[...(result.waiters ?? []), ...(result.accesses ?? [])].flatMap((end) => [end, ...(end.stack ?? [])]),
      ]
    : [locationOf(result)];
  return [...new Set(places.filter(hasLine).map(({ file }) => file))];
}

/** A `//line` directive or a link can name any file, and reports get published, so only Go files under `root` are read. */
export function readSource(root: string, file: string): string | undefined {
  try {
    const real = realpathSync(path.resolve(root, file));
    const relative = path.relative(realpathSync(root), real);
    if (relative.split(path.sep)[0] === ".." || path.isAbsolute(relative) || !real.endsWith(".go")) return undefined;
    const status = statSync(real);
    return status.isFile() && status.size <= largestSource
      ? readFileSync(real, "utf8")
          .replace(/^\uFEFF/, "")
          .replaceAll("\r\n", "\n")
      : undefined;
  } catch {
    return undefined;
  }
}

/** The Go files directly in a folder, which is relative to `root`. */
export function readGoFiles(root: string, folder: string): Sources {
  const names = existsSync(path.resolve(root, folder)) ? readdirSync(path.resolve(root, folder)) : [];
  return readAll(
    root,
    names.map((name) => path.posix.join(folder, name)).filter((file) => file.endsWith(".go")),
  );
}

export function readAll(root: string, files: readonly string[]): Sources {
  const sources = new Map<string, string>();
  for (const file of [...new Set(files)].sort()) {
    const text = readSource(root, file);
    if (text !== undefined) sources.set(file, text);
  }
  return sources;
}

/** Reads what it can of the files that the report mentions. `root` is the folder that their names are relative to. */
export function readSources(report: Report, root: string): Sources {
  const { results, findings = [], unreached = [], warnings = [], skipped = [] } = report;
  const places = [...unreached, ...skipped, ...warnings.flatMap(({ location }) => location ?? [])];
  return readAll(root, [...[...results, ...findings].flatMap(filesOf), ...places.map(({ file }) => file)]);
}

export function hashSource(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** The report as it should be saved, so that `replay` can tell when a file has changed. */
export function withSourceHashes(report: Report, sources: Sources): Report {
  if (sources.size === 0) return report;
  return { ...report, sourceHashes: Object.fromEntries([...sources].map(([file, text]) => [file, hashSource(text)])) };
}
