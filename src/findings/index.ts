// What a check adds to its results: findings, the effect of directives, and the changed lines that it did not reach.
import type { PlannedEntry, PlannedPackage } from "../plan/index.ts";
import { relativeTo } from "../plan/root.ts";
import { readAll, readGoFiles } from "../report/sources.ts";
import type { CheckRequest } from "../request.ts";
import type { Report, Result, Skipped } from "../results.ts";
import type { SearchResponse } from "../wire/index.ts";
import { reportOf } from "./fold.ts";
import { type Directives, readDirectives } from "./ignores.ts";
import { type Reached, unreachedLines } from "./unreached.ts";

export class Review {
  private readonly reached: Reached = new Set();
  private readonly directives: Omit<Directives, "ignored"> = { skipped: [], warnings: [] };

  constructor(
    private readonly request: CheckRequest,
    private readonly root: string,
  ) {}

  /** Leaves out the entries that a directive or `skip` names, and gives the others the directives in their code. */
  async apply(packages: readonly PlannedPackage[]): Promise<PlannedPackage[]> {
    const { request, root } = this;
    const filePath = relativeTo(root);
    const filesOf = ({ program }: PlannedPackage): string[] =>
      program.files.filter(({ own }) => own).map((file) => filePath(file.path));
    const sources = new Map([
      ...readAll(root, [...packages.flatMap(filesOf), ...Object.keys(request.changed ?? {})]),
      ...packages.flatMap((planned) => [...readGoFiles(root, filePath(planned.package.folder))]),
    ]);
    const { ignored, skipped, warnings } = await readDirectives(sources);
    const told = new Set(this.directives.warnings.map((warning) => JSON.stringify(warning)));
    this.directives.warnings.push(...warnings.filter((warning) => !told.has(JSON.stringify(warning))));
    const skipOf = ({ name, file }: PlannedEntry["entry"]): Skipped | undefined =>
      skipped.find((known) => known.entry === name && known.file === filePath(file));
    const isKept = (entry: PlannedEntry["entry"]): boolean => !skipOf(entry) && !request.skip?.test(entry.name);
    const kept = packages.map((planned) => {
      const files = new Set(filesOf(planned));
      const own = ignored.filter(({ lines }) => files.has(lines?.file ?? ""));
      const entries = planned.entries.flatMap((each) => {
        const skip = skipOf(each.entry);
        if (skip) this.directives.skipped.push(skip);
        if (!isKept(each.entry)) return [];
        return [{ ...each, ignored: [...each.ignored, ...own], companions: each.companions.filter(isKept) }];
      });
      return { ...planned, entries };
    });
    return kept.filter(({ entries }) => entries.length > 0);
  }

  /** Takes the response for an entry, and not for a sequential test. */
  note({ reached = [], skipped }: SearchResponse, { name, file, line }: PlannedEntry["entry"]): void {
    if (skipped) {
      const reason = skipped.reason.trim().replace(/\s+/g, " ").slice(0, 500) || "it skips itself";
      this.directives.skipped.push({ entry: name, reason, file: relativeTo(this.root)(file), line });
    }
    for (const { file, lines } of reached) for (const line of lines) this.reached.add(`${file}:${line}`);
  }

  async report(results: readonly Result[]): Promise<Report> {
    const { changed } = this.request;
    const { warnings, skipped } = this.directives;
    return {
      ...reportOf(results, this.root),
      ...(changed && { unreached: await unreachedLines(changed, this.reached, this.root) }),
      ...(warnings.length > 0 && { warnings }),
      ...(skipped.length > 0 && { skipped }),
    };
  }
}
