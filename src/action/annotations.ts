// Marks the lines at fault in GitHub's view of the diff.
import { existsSync } from "node:fs";
import path from "node:path";
import { error, notice, warning } from "@actions/core";
import { readAt } from "../changes/git.ts";
import { lineAt } from "../changes/lines.ts";
import { alsoOnBase, byImportance, locationOf, place, title } from "../report/wording.ts";
import type { BuildFailure, Location, Report, Result } from "../results.ts";
import type { Checkout } from "./checkout.ts";
import { inert } from "./log.ts";
import { type FailOn, fails } from "./verdict.ts";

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
  const all = [
    ...(report.failures ?? []).map(ofFailure),
    ...byImportance(report.results)
      .filter(({ verdict }) => verdict !== "verified")
      .map((result) => ofResult(result, failOn)),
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
function ofResult(result: Result, failOn: FailOn): Annotation {
  const location = locationOf(result);
  return {
    level: fails(result, failOn) ? "error" : result.verdict === "violated" ? "warning" : "notice",
    title: result.preexisting ? `${title(result)} (${alsoOnBase})` : title(result),
    message: location ? `${place(location)}: ${result.message}` : result.message,
    location,
  };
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
