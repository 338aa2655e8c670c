// The line on a terminal that shows what a check is doing. Anywhere else it stays silent.
import { clip, printable, printableLines } from "../report/printable.ts";
import { count } from "../report/wording.ts";
import type { Progress } from "../request.ts";

const eraseLine = "\r\x1b[K";
// A line that is too wide for the terminal must not wrap, or only its end would be erased.
const withoutWrapping = (text: string): string => `\x1b[?7l${text}\x1b[?7h`;

function size(bytes: number): string {
  return bytes >= 2 ** 30 ? `${(bytes / 2 ** 30).toFixed(1)} GiB` : `${Math.round(bytes / 2 ** 20)} MiB`;
}

function describe(progress: Exclude<Progress, { phase: "done" }>): string {
  switch (progress.phase) {
    case "load":
      return "Loading packages";
    case "build":
      return `Building the model of ${progress.package}`;
    case "confirm":
      return `${clip(progress.entry, 32)}: asking real Go`;
    case "search": {
      const { entry, states, seconds, bytes } = progress;
      const rate = seconds > 0 ? Math.round(states / seconds) : 0;
      return `${clip(entry, 32)}: ${count(states, "state")}, ${rate.toLocaleString("en-US")}/s, ${size(bytes)}, ${Math.floor(seconds)} s`;
    }
  }
}

export class ProgressLine {
  readonly #stream: NodeJS.WritableStream;
  readonly #onScreen: boolean;
  #shown = false;
  #done = 0;
  #violated = 0;

  constructor(stream: NodeJS.WritableStream, onScreen: boolean) {
    this.#stream = stream;
    this.#onScreen = onScreen;
  }

  update(progress: Progress): void {
    if (progress.phase === "done") {
      this.#done++;
      if (progress.results.some(({ verdict }) => verdict === "violated")) this.#violated++;
    }
    this.show(progress.phase === "done" ? "" : describe(progress));
  }

  show(doing: string): void {
    if (!this.#onScreen) return;
    const sofar =
      this.#done > 0 ? `[${this.#done} done${this.#violated > 0 ? `, ${this.#violated} violated` : ""}] ` : "";
    this.#stream.write(eraseLine + withoutWrapping(sofar + printable(doing)));
    this.#shown = true;
  }

  /** Writes a message that stays, on a terminal or not. */
  log(message: string): void {
    this.clear();
    this.#stream.write(`${printableLines(message).join("\n")}\n`);
  }

  clear(): void {
    if (this.#shown) this.#stream.write(eraseLine);
    this.#shown = false;
  }
}
