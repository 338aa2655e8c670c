// What `go2pins replay` shows: a counterexample step by step, beside its source.
import { printable } from "./printable.ts";
import { snapshotAfter } from "./snapshot.ts";
import { filesOf, hashSource, type Sources } from "./sources.ts";
import {
  actionText,
  changesText,
  goroutineLabel,
  goroutineName,
  rowsOf,
  type StepRow,
  standstillText,
} from "./story.ts";
import { aligned, indent, Terminal, type TerminalOptions } from "./terminal.ts";
import { ending, joined, opening, outputLines } from "./text.ts";
import type { Violation } from "./wording.ts";

export class Replay {
  readonly #violation: Violation;
  readonly #sources: Sources;
  readonly #hashes: ReadonlyMap<string, string>;
  readonly #rows: StepRow[];

  /** `hashes` are those of the sources as they were checked. */
  constructor(violation: Violation, sources: Sources, hashes: Record<string, string> = {}) {
    this.#violation = violation;
    this.#sources = sources;
    this.#hashes = new Map(Object.entries(hashes));
    this.#rows = rowsOf(violation).filter((row) => row.type === "step");
  }

  /** The number of positions: one for each step, and one for the end. */
  get length(): number {
    return this.#rows.length + 1;
  }

  /** One position in at most `height` rows. The source gets what room is left. */
  screen(position: number, height: number, options: TerminalOptions): string[] {
    const terminal = new Terminal({ ...options, sources: this.#sources });
    const row = this.#rows[position];
    const top = this.#top(terminal);
    const state = this.#state(row ? row.number + row.times - 1 : this.#violation.trace.length, terminal);
    if (row === undefined) return terminal.cropped(joined([top, this.#end(terminal), state]), height);
    const headline = this.#headline(row, terminal);
    const room = height - terminal.heightOf([...top, "", headline, "", ...state]);
    const excerpt = terminal.excerpt(row.step, Math.max(1, Math.floor((room - 1) / 2)));
    return terminal.cropped(joined([top, [headline, ...excerpt], state]), height);
  }

  /** Every step, with its line and what it changed. */
  lines(options: TerminalOptions): string[] {
    const terminal = new Terminal({ ...options, sources: this.#sources });
    const steps = this.#rows.flatMap((row) => {
      const { object } = row.step;
      const effects = [object ? `${object.name}: ${object.state}` : "", changesText(row.step)].filter(Boolean);
      return [this.#headline(row, terminal), ...terminal.excerpt(row.step, 0), ...indent(effects.map(printable), 8)];
    });
    return joined([
      this.#top(terminal),
      steps,
      this.#end(terminal),
      this.#state(this.#violation.trace.length, terminal),
    ]);
  }

  #top(terminal: Terminal): string[] {
    const warnings = filesOf(this.#violation).flatMap((file) => {
      const [text, hash] = [this.#sources.get(file), this.#hashes.get(file)];
      if (hash === undefined)
        return text === undefined ? [] : [`${file} has no hash in the report, so it may have changed.`];
      if (text === undefined) return [`${file} was not found. Name the folder that holds it with --root.`];
      return hashSource(text) === hash ? [] : [`${file} has changed since the check, so its lines may not match.`];
    });
    const { yellow } = terminal.colours;
    return [...opening(this.#violation, terminal), ...warnings.map((text) => yellow(`! ${printable(text)}`))];
  }

  #headline(row: StepRow, terminal: Terminal): string {
    const { bold, dim } = terminal.colours;
    const { trace, loopStart } = this.#violation;
    const who = terminal.paintOf(row.step.goroutine)(printable(goroutineName(this.#violation, row.step.goroutine)));
    const repeats = loopStart !== null && row.number > loopStart ? " ↻" : "";
    const what = bold(printable(actionText(row)));
    return `Step ${row.number} of ${trace.length}${repeats}  ${who}: ${what}  ${dim(terminal.place(row.step))}`.trimEnd();
  }

  #end(terminal: Terminal): string[] {
    const { trace, loopStart } = this.#violation;
    const loop =
      loopStart === trace.length ? standstillText : `the steps from ${(loopStart ?? 0) + 1} on repeat for ever`;
    return [
      terminal.colours.bold(loopStart === null ? "The end of the run" : `The run does not end; ${loop}`),
      ...indent([...ending(this.#violation, terminal), ...outputLines(this.#violation, terminal)]),
    ];
  }

  #state(taken: number, terminal: Terminal): string[] {
    const { goroutines, objects, values } = snapshotAfter(this.#violation, taken);
    const row = (name: string, state: string, changed: boolean): string[] =>
      [`${changed ? "*" : " "} ${printable(name)}`, printable(state)].map((cell) =>
        changed ? terminal.colours.bold(cell) : cell,
      );
    const groups: [string, string[][]][] = [
      [
        "Goroutines",
        goroutines.map(({ id, status, changed }) => row(goroutineLabel(this.#violation, id), status, changed)),
      ],
      ["Channels and locks", objects.map(({ name, state, changed }) => row(name, state, changed))],
      ["Values", values.map(({ name, value, changed }) => row(name, value, changed))],
    ];
    return groups.flatMap(([heading, rows]) =>
      rows.length > 0 ? [terminal.colours.dim(heading), ...aligned(rows)] : [],
    );
  }
}

export function transcript(replays: readonly Replay[], options: TerminalOptions): string {
  return `${joined(replays.map((replay) => replay.lines(options))).join("\n")}\n`;
}
