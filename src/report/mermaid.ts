// A counterexample as a Mermaid sequence diagram.
import type { Counterexample, Step } from "../results.ts";
import { endsOf } from "./ends.ts";
import { clip, printable } from "./printable.ts";
import { actionText, changesText, goroutineLabel, inColumnOrder, type Row, rowsOf, type StepRow } from "./story.ts";

// Far below Mermaid's own limits, of 500 edges and 50,000 characters: a larger diagram is too small to read.
const mostRows = 32;
const mostParticipants = 8;
const mostEnds = 8;

const compactLayout = '%%{init: {"sequence": {"mirrorActors": false, "height": 36, "noteMargin": 6}}}%%';

/** Anything that could mean something to Mermaid becomes one of its character references. */
function label(text: string, length = 48): string {
  const safe = printable(clip(text, length)).trim();
  return safe.replace(/[^\p{L}\p{N} .,()[\]_=*/'+!…-]/gu, (character) => `#${character.codePointAt(0)};`) || "…";
}

function peerOf({ peer, goroutine }: Step): number | undefined {
  return peer === goroutine ? undefined : peer;
}

/** A send that meets a receive is two steps and one arrow, which the send draws. */
function hasOwnArrow({ step, number, times }: StepRow, { trace }: Counterexample): boolean {
  const sendsToIt = (other: Step | undefined): boolean =>
    other?.operation === "send" && other.goroutine === step.peer && other.peer === step.goroutine;
  return step.operation !== "receive" || ![trace[number - 2], trace[number + times - 1]].some(sendsToIt);
}

/** Without the last steps in which the waiters block, since the diagram ends with the waiters themselves. */
function upToTheWaits(run: Counterexample): Counterexample {
  const isFinalWait = (step: Step): boolean =>
    step.operation === "wait" &&
    (run.waiters ?? []).some(
      ({ goroutine, file, line }) => goroutine === step.goroutine && file === step.file && line === step.line,
    );
  const length = run.trace.findLastIndex((step) => !isFinalWait(step)) + 1;
  return run.loopStart === null ? { ...run, trace: run.trace.slice(0, length) } : run;
}

function drawStep(row: StepRow, run: Counterexample): string {
  const { goroutine, operation } = row.step;
  const peer = hasOwnArrow(row, run) ? peerOf(row.step) : undefined;
  const changes = changesText(row.step);
  const text = `${row.number}. ${label(actionText(row))}${changes === "" ? "" : `<br/>${label(changes)}`}`;
  if (peer === undefined) return `Note over g${goroutine}: ${text}`;
  if (operation === "go") return `g${goroutine}--)g${peer}: ${text}`;
  // An arrow follows the value, so a receive points at the goroutine that acts.
  return operation === "receive" ? `g${peer}->>g${goroutine}: ${text}` : `g${goroutine}->>g${peer}: ${text}`;
}

function participantsOf(rows: readonly Row[]): number[] {
  return rows.flatMap((row) =>
    row.type === "step" ? [row.step.goroutine, peerOf(row.step) ?? row.step.goroutine] : [],
  );
}

/** The diagram's source, or nothing for a run that has no steps or too many goroutines to draw. */
export function sequenceDiagram(run: Counterexample): string | undefined {
  const rows = rowsOf(upToTheWaits(run), mostRows);
  const ends = endsOf(run).slice(0, mostEnds);
  const participants = inColumnOrder([...participantsOf(rows), ...ends.map(({ goroutine }) => goroutine)]);
  if (run.trace.length === 0 || participants.length > mostParticipants) return undefined;

  const everyone = [...new Set([participants[0], participants.at(-1)])].map((id) => `g${id}`).join(",");
  const loops = run.loopStart !== null && run.loopStart < run.trace.length;
  const lines = [
    compactLayout,
    "sequenceDiagram",
    ...participants.map((id) => `participant g${id} as ${label(goroutineLabel(run, id), 32)}`),
    ...rows.map((row) => {
      if (row.type === "step") return drawStep(row, run);
      return row.type === "loop" && loops ? "loop for ever" : `Note over ${everyone}: ${row.text}`;
    }),
    ...(loops ? ["end"] : []),
  ];
  if (ends.length > 0) {
    const racing = run.accesses?.length ?? 0;
    const notes = ends.map(
      (end, index) => `Note over g${end.goroutine}: ${index < racing ? "races" : "blocked"} at ${label(end.action)}`,
    );
    lines.push("rect rgba(248, 81, 73, 0.2)", ...notes, "end");
  }
  return lines.join("\n");
}
