// Marks the lines at fault in GitHub's view of the diff.
import { existsSync } from "node:fs";
import path from "node:path";
import { error, notice, warning } from "@actions/core";
import { readAt } from "../changes/git.ts";
import { lineAt } from "../changes/lines.ts";
import { doubtFails, type FailOn, findingFails } from "../findings/fail-on.ts";
import {
  byObstacle,
  caveatText,
  type Doubt,
  entries,
  findingsOf,
  marksOf,
  operationNames,
  overviewOf,
  some,
} from "../report/overview.ts";
import { locationOf, outcome, place, title } from "../report/wording.ts";
import type { BuildFailure, Finding, Location, Report, Unreached, Warning } from "../results.ts";
import type { Checkout } from "./checkout.ts";
import { inert } from "./log.ts";

interface Annotation {
  level: "error" | "warning" | "notice";
  title: string;
  message: string;
  location?: Location;
}

/** GitHub shows 10 of each level for a step. The rest is for the action's own messages. */
const mostOfALevel = 8;
const longestMessage = 4000;
const emitters = { error, warning, notice };

/** GitHub places annotations on the lines of `head`, if the checkout is its merge with the base. */
export async function annotate(
  report: Report,
  failOn: FailOn,
  checkout: Checkout,
  head: string | undefined,
): Promise<void> {
  const { failures, regressions, unsupported, partial } = overviewOf(report);
  const ofDoubts = (doubts: Doubt[]): Annotation[] => byObstacle(doubts).map((alike) => ofAlike(alike, failOn));
  const all = [
    ...failures.map(([failure]) => ofFailure(failure)),
    ...(report.warnings ?? []).map(ofWarning),
    ...findingsOf(report).map((finding) => ofFinding(finding, failOn)),
    ...ofDoubts(regressions),
    ...(report.unreached ?? []).map(ofUnreached),
    ...ofDoubts(unsupported),
    ...ofDoubts(partial.filter((result) => doubtFails(result, failOn))),
  ];
  for (const level of ["error", "warning", "notice"] as const) {
    for (const { title, message, location } of all
      .filter((annotation) => annotation.level === level)
      .slice(0, mostOfALevel)) {
      const line = location && (await lineToMark(location, checkout, head));
      const where = line === undefined ? {} : { file: location?.file, startLine: line };
      emitters[level](inert(message).slice(0, longestMessage), { title: inert(title).slice(0, 250), ...where });
    }
  }
}

function ofFailure(failure: BuildFailure): Annotation {
  const [, file, line] = /^(?:\.\/)?(.+?\.go):(\d+)(?::\d+)?: /m.exec(failure.message) ?? [];
  const location = file === undefined ? undefined : { file, line: Number(line) };
  return { level: "error", title: `${failure.package} does not build`, message: failure.message, location };
}

/** The log shows an annotation's message alone, so the message repeats the place. */
function placed(location: Location | undefined, text: string): Pick<Annotation, "message" | "location"> {
  return { message: location && !text.startsWith(place(location)) ? `${place(location)}: ${text}` : text, location };
}

function ofFinding(finding: Finding, failOn: FailOn): Annotation {
  const marks = marksOf(finding).join(", ");
  const others = finding.entries.filter((entry) => entry !== finding.entry);
  const sentences = [finding.message, caveatText(finding), others.length > 0 ? `It is also in ${some(others)}.` : ""];
  return {
    level: findingFails(finding, failOn) ? "error" : "warning",
    title: `${title(finding)}${marks && ` (${marks})`}`,
    ...placed(locationOf(finding), sentences.filter(Boolean).join(" ")),
  };
}

function ofAlike(alike: [Doubt, ...Doubt[]], failOn: FailOn): Annotation {
  const [first] = alike;
  const what = first.verifiedOnBase ? "No longer decided" : outcome(first);
  return {
    level: doubtFails(first, failOn) ? "error" : first.verifiedOnBase ? "warning" : "notice",
    title: `${what}: ${alike.length > 1 ? entries(alike) : first.entry}`,
    ...placed(locationOf(first), first.message),
  };
}

function ofUnreached({ operation, ...location }: Unreached): Annotation {
  const text = `No checked test that starts goroutines reaches this ${operationNames[operation]}, so it was not checked.`;
  return { level: "notice", title: "Changed line not reached", ...placed(location, text) };
}

function ofWarning({ message, location }: Warning): Annotation {
  return { level: "warning", title: "go2pins", ...placed(location, message) };
}

async function lineToMark(
  { file, line }: Location,
  { root, repository, commit }: Checkout,
  head: string | undefined,
): Promise<number | undefined> {
  if (path.isAbsolute(file) || file.split("/").includes("..") || !existsSync(path.join(root, file))) return undefined;
  if (!repository || head === undefined || head === commit || (await readAt(repository, head, file)) === undefined)
    return line;
  return (await lineAt(repository, head, { before: file, after: file }, line)).first;
}
