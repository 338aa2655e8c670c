// go2pins reproduce
import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { refuseIfPrivileged } from "../config/trust.ts";
import { parseChoice, parseInteger, parseText } from "../config/values.ts";
import { confirm, obstacleTo } from "../confirm/index.ts";
import { InputError } from "../errors.ts";
import { printableJson } from "../report/json.ts";
import { counterexampleKey, findingsOf, some } from "../report/overview.ts";
import { printableLines } from "../report/printable.ts";
import { shellLine } from "../report/reproduce.ts";
import { filesOf, hashSource } from "../report/sources.ts";
import { isViolation, tally, type Violation } from "../report/wording.ts";
import { builtInKinds, type Confirmation, type Report } from "../results.ts";
import { prepareToolchain } from "../toolchain/index.ts";
import { exitCodes, type Invocation } from "./command.ts";
import { type Arguments, helpText, lastValue, parseArguments, type Usage } from "./flags.ts";
import { interruptibly } from "./interrupt.ts";
import { openSavedReport, type SavedReport, savedReportFlags } from "./saved-report.ts";

const flags = {
  ...savedReportFlags,
  kind: { value: "KIND", help: "only the counterexamples of this kind" },
  finding: { value: "FINGERPRINT", help: "only the counterexample of the finding whose fingerprint starts so" },
  binary: { value: "FILE", help: "keep the program for one counterexample, to run it again or in a debugger" },
  count: { value: "N", help: "confirm only what shows in each of N runs (default 1)" },
  format: { value: "NAME", help: "text (default) or json" },
};

const usage: Usage<keyof typeof flags> = {
  command: "go2pins reproduce",
  operands: "[FLAG]... REPORT.json",
  description:
    "Builds the real test with Go's own compiler, and makes it follow each counterexample of a saved report.\n" +
    "This runs the checked code, as go test does. No file of yours is changed.",
  flags,
  epilogue:
    "Exit code: 0 the report has no counterexample; 1 real Go has shown a violation; 2 bad usage;\n" +
    "3 it has shown none, which does not say that they are fixed.",
};

export async function reproduceCommand(invocation: Invocation): Promise<number> {
  const { folder, environment, stdout, stderr } = invocation;
  const parsed = parseArguments(invocation.args, usage);
  if (parsed.wantsHelp) {
    stdout.write(helpText(usage));
    return 0;
  }
  refuseIfPrivileged(environment.GITHUB_EVENT_NAME, "go2pins reproduce");
  const format = lastValue(parsed, "format", (text, what) => parseChoice(text, ["text", "json"], what)) ?? "text";
  const binary = lastValue(parsed, "binary", (text, what) => binaryPath(folder, parseText(text, what)));
  const count = lastValue(parsed, "count", (text, what) => parseInteger(text, what, { least: 1, most: 1000 }));
  const saved = openSavedReport(parsed, folder);
  const log = (message: string): void => void stderr.write(`${printableLines(message).join("\n")}\n`);
  const violations = chosen(saved, parsed, binary !== undefined, log);

  const answers = new Map<string, Confirmation>();
  await interruptibly(log, async (signal) => {
    for (const violation of violations) {
      if (signal.aborted) break;
      const home = path.resolve(saved.root, violation.folder ?? ".");
      const obstacle = obstacleTo(violation);
      if (!obstacle && !existsSync(home))
        throw new InputError(`${home}: there is no such folder. Name the report's root with --root.`);
      const confirmation =
        obstacle ??
        (await confirm(
          violation,
          { root: saved.root, binary, count, signal },
          await prepareToolchain({ folder: home, environment, log, signal }),
        ));
      answers.set(counterexampleKey(violation), confirmation);
      const lines = told(violation, confirmation, saved, binary);
      if (format === "text") stdout.write(`${printableLines(lines.join("\n")).join("\n")}\n\n`);
    }
  });
  if (format === "json") stdout.write(printableJson(withAnswers(saved.report, answers)));
  else if (violations.length === 0) stdout.write(`The report has no counterexample: ${tally(saved.report)}.\n`);
  if ([...answers.values()].some(({ outcome }) => outcome === "confirmed")) return exitCodes.violated;
  return violations.length > 0 ? exitCodes.inconclusive : 0;
}

/** Only the results and findings that were tried. The source may have changed, so no answer changes a severity. */
function withAnswers(report: Report, answers: ReadonlyMap<string, Confirmation>): Report {
  const tried = <Each extends Violation>(all: Each[]): Each[] =>
    all.flatMap((each) => {
      const confirmation = answers.get(counterexampleKey(each));
      return confirmation ? [{ ...each, confirmation }] : [];
    });
  const { results, findings } = report;
  return { ...report, results: tried(results.filter(isViolation)), ...(findings && { findings: tried(findings) }) };
}

function binaryPath(folder: string, name: string): string {
  const file = path.resolve(folder, name);
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`--binary: ${name} is a folder. Name a file.`);
  return file;
}

function chosen(
  { report, violations }: SavedReport,
  parsed: Arguments<keyof typeof flags>,
  onlyOne: boolean,
  log: (message: string) => void,
): Violation[] {
  const kind = lastValue(parsed, "kind", (text, what) => parseChoice(text, builtInKinds, what));
  const fingerprint = lastValue(parsed, "finding", parseText);
  const distinct = (names: string[]): string[] => [...new Set(names)];
  const ofKind = violations.filter((violation) => kind === undefined || violation.kind === kind);
  if (ofKind.length === 0 && violations.length > 0) {
    const kinds = distinct(violations.map((violation) => violation.kind));
    throw new InputError(`--kind matches no counterexample. Their kinds are: ${kinds.join(", ")}.`);
  }
  const keys = new Set(ofKind.map(counterexampleKey));
  const findings = findingsOf(report).filter((finding) => keys.has(counterexampleKey(finding)));
  const list = findings.map((each) => `\n  ${each.fingerprint.slice(0, 12)}  ${each.message}`).join("");
  const all = fingerprint === undefined ? ofKind : findings.filter((each) => each.fingerprint.startsWith(fingerprint));
  if (all.length === 0 && ofKind.length > 0) throw new InputError(`--finding matches none of these:${list}`);
  if (!onlyOne || all.length < 2) return all;
  const entries = distinct(all.map(({ entry }) => entry));
  if (entries.length > 1)
    throw new InputError(`--binary keeps one program. Choose its entry with --run: ${entries.join(", ")}.`);
  log(
    `go2pins: the program is for the first of ${all.length} counterexamples. --kind or --finding chooses another:${list}`,
  );
  return all.slice(0, 1);
}

function told(violation: Violation, answer: Confirmation, { report, sources }: SavedReport, binary?: string): string[] {
  const { outcome, output, reason } = answer;
  const changed = filesOf(violation).filter((file) => {
    const [hash, text] = [report.sourceHashes?.[file], sources.get(file)];
    return hash !== undefined && (text === undefined || hashSource(text) !== hash);
  });
  const doubt = [
    ...(changed.length > 0
      ? [`Since the report was saved, ${some(changed)} ${changed.length > 1 ? "have" : "has"} changed.`]
      : []),
    "That does not show that the bug is fixed: go2pins check does.",
  ];
  const isKept = binary !== undefined && outcome !== "unavailable";
  return [
    `${outcome}: ${violation.kind} in ${violation.entry} (${violation.package})`,
    `  ${violation.message}`,
    ...[reason ?? [], outcome === "diverged" ? doubt : []].flat().map((line) => `  ${line}`),
    ...(output ? ["", ...output.split("\n").map((line) => line && `    ${line}`)] : []),
    ...(isKept ? ["", `  To run it again, or in Delve: ${shellLine(["dlv", "exec", binary])}`] : []),
  ];
}
