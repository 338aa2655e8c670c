// From a back end's answer to results, each with the sentence that states it.
import type { CompiledFormula } from "../logic/compile.ts";
import type { PlannedEntry } from "../plan/index.ts";
import { type Assessment, builtInKinds, type Location, type Outcome, type Result } from "../results.ts";
import type { Incomplete, SearchRequest, SearchResponse, Violation } from "../wire/index.ts";
import { automataOf } from "./question.ts";

type Verdict = Outcome & { message: string; notes?: string[] };

export interface Subject extends Pick<PlannedEntry, "formulae" | "ignored"> {
  package: string;
  folder: string;
  entry: { name: string; location: Location };
}

/** A kind has one result for each of its causes. src/findings folds them. Nothing is verified of a skipped test. */
export function resultsOf(
  subject: Subject,
  question: SearchRequest,
  response: SearchResponse,
  seconds: number,
): Result[] {
  const { entry } = subject;
  const { states, transitions, incomplete } = response;
  const result = (property: string, { notes = [], ...verdict }: Verdict, formula?: CompiledFormula): Result => ({
    package: subject.package,
    entry: entry.name,
    property,
    ...verdict,
    states,
    transitions,
    seconds,
    assumptions: assumptionsOf(response, question, formula),
    ...(notes.length > 0 ? { notes } : {}),
    folder: subject.folder,
    ...(response.noSubtests ? { noSubtests: true } : {}),
  });

  const notes = [...response.notes, ...ignoreNotes(subject, response)];
  const builtIn = response.violations.map(
    (violation): Verdict => ({
      ...violated(violation, sentence(entry.name, violation), entry.location),
      ...assessed(violation, question),
    }),
  );
  const unchecked = uncheckedKinds(question);
  const exceptions = unchecked ? ` that was checked; left out: ${unchecked}` : "";
  if (builtIn.length === 0 && (question.checks.length > 0 || subject.formulae.length === 0)) {
    builtIn.push(
      incomplete
        ? inconclusive(entry.name, incomplete)
        : { verdict: "verified", message: `No schedule of ${entry.name} violates a built-in property${exceptions}.` },
    );
  }
  const accepted = [...response.accepted];
  return [
    ...builtIn.map((verdict) => result("built-in", { ...verdict, notes })),
    ...subject.formulae.map((formula) =>
      result(
        formula.source.name,
        formulaVerdict(subject, formula, accepted.splice(0, automataOf(formula).length), incomplete),
        formula,
      ),
    ),
  ].filter(({ verdict }) => !response.skipped || verdict !== "verified");
}

const uncheckedKinds = ({ checks }: SearchRequest): string =>
  builtInKinds.filter((kind) => !checks.includes(kind)).join(", ");

/** A directive on some lines is mentioned only where it has had an effect. */
function ignoreNotes({ ignored }: Subject, response: SearchResponse): string[] {
  const placed = ignored.filter(({ lines }) => lines);
  return ignored.flatMap((directive) => {
    const { kind, reason, lines } = directive;
    if (!lines) return [`${kind} is ignored here: ${reason}`];
    const isUsed = response.ignored?.includes(placed.indexOf(directive));
    return isUsed ? [`${kind} is ignored at ${lines.file}:${lines.first}: ${reason}`] : [];
  });
}

function assessed({ stall, cause = [], everyRun }: Violation, { jitter }: SearchRequest): Assessment {
  const isFlaky = Math.round(stall * 1e9) > jitter && cause.every(({ file }) => file.endsWith("_test.go"));
  if (everyRun || isFlaky) return { severity: "warning", caveat: isFlaky ? "flaky" : "every-run", cause };
  return { severity: "bug", cause };
}

/** What is assumed of an atom concerns only the formulae that have it. */
function assumptionsOf(response: SearchResponse, question: SearchRequest, formula?: CompiledFormula): string[] {
  const { atomTexts, ignores = [] } = question;
  const unchecked = formula ? "" : uncheckedKinds(question);
  const panicking = (formula?.atoms ?? []).filter(({ text }) =>
    response.panickingAtoms.includes(atomTexts.indexOf(text)),
  );
  return [
    ...response.assumptions,
    ...(unchecked ? [`these kinds were not checked: ${unchecked}`] : []),
    // A search sees only the first race on some memory, and only the nearest of the endless runs.
    ...new Set(
      ignores
        .filter((_, index) => !formula && response.ignored?.includes(index))
        .map(({ kind }) => `an ignored ${kind} hides no other`),
    ),
    ...panicking.map(({ text }) => `the atom ${JSON.stringify(text)} is false where it would panic`),
  ].sort();
}

function formulaVerdict(
  { entry }: Subject,
  formula: CompiledFormula,
  [run, ...occurred]: (Violation | null)[],
  incomplete: Incomplete | null,
): Verdict {
  if (run === undefined) throw new Error(`the back end has not answered for ${formula.source.name}`);
  const expected = formula.expectation === "fails";
  if (run && expected)
    return { verdict: "verified", message: `A run of ${entry.name} violates the formula, as NOTEMPTY expects.` };
  if (run) return violated(run, formulaSentence(entry.name, formula, run), entry.location);
  if (incomplete) return inconclusive(entry.name, incomplete);
  const exceeded = formula.bounds.find((_, index) => occurred[index]);
  if (exceeded) return { verdict: "inconclusive", reason: "budget", message: exceeded.text };
  if (expected) {
    const message = `NOTEMPTY expects a run of ${entry.name} that violates the formula, and there is none.`;
    return violated({ kind: "formula", trace: [], loopStart: null, stall: 0, goroutines: [] }, message, entry.location);
  }
  const idle = formula.premises.filter((_, index) => !occurred[formula.bounds.length + index]);
  const notes = idle.map(
    ({ text }) => `warning: the premise ${text} never occurs, so what follows from it was never put to the test`,
  );
  return { verdict: "verified", message: `The formula holds on every run of ${entry.name}.`, notes };
}

function violated(violation: Violation, message: string, fallback: Location): Verdict {
  const { kind, location, trace, loopStart, stall, goroutines, waiters, accesses, output } = violation;
  const known = (place: Location = fallback): Location => (place.line > 0 ? place : fallback);
  const placed = <T extends { goroutine: number; location: Location }>({ goroutine, location, ...rest }: T) => ({
    goroutine,
    ...known(location),
    ...rest,
  });
  return {
    verdict: "violated",
    kind,
    trace: trace.map(placed),
    loopStart,
    stall,
    ...(goroutines.length > 0 ? { goroutines } : {}),
    ...(waiters ? { waiters: waiters.map(({ predicate, ...waiter }) => placed(waiter)) } : {}),
    ...(accesses ? { accesses: accesses.map(placed) } : {}),
    ...(output ? { output } : {}),
    ...(violation.schedule ? { schedule: violation.schedule } : {}),
    message,
    location: known(location),
  };
}

function unsupportedSentences(entry: string, { detail, stubbable, call, aside }: Incomplete): string {
  const subject = aside ? `While ${entry} is here, a library's goroutine` : call ? `${entry}'s call of ${call}` : entry;
  const stub = call ?? (stubbable ? detail : undefined);
  const advice = stub
    ? `To stub ${call ? "the call" : "it"}, mark a function of the same signature with //go2pins:stub ${stub}; see`
    : "See";
  return `${subject} reaches ${detail}, which is not modelled. ${advice} docs/modelling.md.`;
}

function inconclusive(entry: string, incomplete: Incomplete): Verdict {
  const { reason, detail, location } = incomplete;
  const place = location ? `${location.file}:${location.line}: ` : "";
  const message =
    reason === "unsupported"
      ? `${place}${unsupportedSentences(entry, incomplete)}`
      : `${place}No violation was found in ${entry}, but ${detail}.`;
  return { verdict: "inconclusive", reason, detail, message, ...(location ? { location } : {}) };
}

function formulaSentence(entry: string, { atoms }: CompiledFormula, { trace, loopStart }: Violation): string {
  const start = `The formula does not hold on this run of ${entry}`;
  if (loopStart !== null) return `${start}, whose last steps repeat for ever.`;
  const changes = trace.flatMap((step) => (step.changes ?? []).map((change) => ({ ...step.location, ...change })));
  const last = changes.findLast(({ name }) => atoms.some(({ text }) => text === name));
  return last
    ? `${start}, in which "${last.name}" last becomes ${last.value} at ${last.file}:${last.line}.`
    : `${start}.`;
}

type Waiter = NonNullable<Violation["waiters"]>[number];

/** The frames that some errors print: a function on one line, and its place on the next. */
const printedStack = /\n\S+\n\t\S+\.(?:go|s):\d+(?=\n|$)/g;

const oneLine = (text: string): string => text.replace(printedStack, "").trim().replace(/\s+/g, " ").slice(0, 500);

function sentence(
  entry: string,
  { kind, detail = "", waiters = [], accesses = [], goroutines, loopStart }: Violation,
): string {
  const name = (id: number): string =>
    id === 1 ? entry : `goroutine ${id} (${goroutines.find((goroutine) => goroutine.id === id)?.name})`;
  const [waiter] = waiters;
  const held = ({ goroutine, heldBy = [] }: Waiter): string => {
    const holders = heldBy.map((id) => (id === goroutine ? "it" : name(id)));
    return holders.length === 0 ? "" : `, which ${holders.join(" and ")} ${holders.length > 1 ? "hold" : "holds"}`;
  };
  const within = ({ goroutine, location, stack = [] }: Waiter): string => {
    const frame = stack.find(({ file, line }) => file === location.file && line === location.line);
    return !frame || frame.function === goroutines.find(({ id }) => id === goroutine)?.name
      ? ""
      : `, in ${frame.function},`;
  };
  const blocked = waiter
    ? `${name(waiter.goroutine)}${within(waiter)} ${waiter.predicate}${held(waiter)}`
    : "a goroutine is blocked";
  const cycle = waiters.filter(({ root }) => root).length;
  const behind = waiters.filter(({ root, waitsFor }) => !root && waitsFor).map(({ goroutine }) => goroutine);
  const [first = 1] = behind;
  const chain =
    cycle > 1
      ? ` ${cycle} goroutines wait for each other.`
      : behind.length === 0
        ? ""
        : ` ${behind.length === 1 ? `Behind it waits ${name(first)}` : `${behind.length} more wait behind it`}.`;
  switch (kind) {
    case "deadlock":
      return `Deadlock: ${blocked}, for ever${loopStart === null ? "" : ", while other goroutines keep running"}.${chain}`;
    case "leak":
      return `Leak: after ${entry} has returned, ${blocked}, for ever.${chain}`;
    case "race":
      return `Data race: nothing orders ${accesses.map(({ goroutine, action, location: { file, line } }) => `"${action}" in ${name(goroutine)} at ${file}:${line}`).join(" and ")}.`;
    case "panic":
      return `${entry} ends with ${oneLine(detail)}`;
    case "test-failure":
      return `${entry} fails${detail.trim() ? `: ${oneLine(detail.startsWith(`${entry}: `) ? detail.slice(entry.length + 1) : detail)}` : "."}`;
    case "livelock":
      return `Livelock: ${entry} keeps running and never returns, although every goroutine gets its turn.`;
    case "formula":
      return `The formula does not hold on this run of ${entry}.`;
  }
}
