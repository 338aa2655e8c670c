// An entry of a prepared package, in the form in which it takes turns.
import type { SearchRequest, SearchResponse } from "./backends/protocol.ts";
import { questionFor } from "./backends/question.ts";
import { resultsOf } from "./backends/verdicts.ts";
import { withBuildSettings } from "./confirm/results.ts";
import type { PlannedEntry } from "./plan/index.ts";
import type { Context, PreparedPackage } from "./prepare.ts";
import type { Result } from "./results.ts";
import { targetAssumptions } from "./toolchain/target.ts";
import type { Contender, Turn } from "./turns.ts";

/** A response lists only lines with a concurrent operation, so a change counts as reached if one is this near. */
const nearLines = 20;

export class SearchedEntry implements Contender {
  results: Result[] = [];
  response: SearchResponse | undefined;
  private question: SearchRequest;
  private seconds = 0;

  constructor(
    readonly planned: PlannedEntry,
    private readonly prepared: PreparedPackage,
    private readonly context: Context,
  ) {
    this.question = questionFor(planned, prepared.atomTexts, context.request, 0);
  }

  async search(turn: Turn): Promise<SearchResponse> {
    const { patience, ...question } = this.question;
    this.question = { ...question, ...turn };
    const [response, seconds] = await this.prepared.search(this.question);
    this.seconds = Math.round(1000 * (this.seconds + seconds)) / 1000;
    return response;
  }

  reachesChange({ reached = [] }: SearchResponse): boolean {
    const { request, filePath } = this.context;
    const isChanged = (file: string, from: number, to: number): boolean =>
      request.changed?.[file]?.some(({ first, last }) => first <= to && from <= last) ?? false;
    const { file, line } = this.planned.entry;
    const later = this.prepared.candidates.filter(({ entry }) => entry.file === file && entry.line > line);
    return (
      isChanged(filePath(file), line, Math.min(...later.map(({ entry }) => entry.line - 1))) ||
      reached.some(({ file, lines }) => lines.some((line) => isChanged(file, line - nearLines, line + nearLines)))
    );
  }

  finish(response: SearchResponse): void {
    const { request, tools, filePath } = this.context;
    const { entry, formulae, ignored } = this.planned;
    const { path: name, folder } = this.prepared.package;
    const subject = {
      package: name,
      folder: filePath(folder),
      entry: { name: entry.name, location: { file: filePath(entry.file), line: entry.line } },
      formulae,
      ignored,
    };
    this.response = response;
    const assumptions = [...response.assumptions, ...targetAssumptions(tools)];
    this.results = resultsOf(subject, this.question, { ...response, assumptions }, this.seconds).map((result) =>
      withBuildSettings(result, request, this.question.tests),
    );
    request.onProgress?.({ phase: "done", package: name, entry: entry.name, results: this.results });
  }
}
