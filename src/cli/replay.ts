// go2pins replay
import { Replay, transcript } from "../report/replay.ts";
import { tally } from "../report/wording.ts";
import { type Invocation, isScreen, terminalOptions } from "./command.ts";
import { helpText, parseArguments, type Usage } from "./flags.ts";
import { stepThrough } from "./replay-screen.ts";
import { openSavedReport, savedReportFlags } from "./saved-report.ts";

const usage: Usage<keyof typeof savedReportFlags> = {
  command: "go2pins replay",
  operands: "[FLAG]... REPORT.json",
  description:
    "Steps through the counterexamples that go2pins check --format json, or the action, has saved.\n" +
    "In a pipe it prints every step.",
  flags: savedReportFlags,
};

export async function replayCommand(invocation: Invocation): Promise<number> {
  const { folder, environment, stdout } = invocation;
  const parsed = parseArguments(invocation.args, usage);
  if (parsed.wantsHelp) {
    stdout.write(helpText(usage));
    return 0;
  }
  const { report, violations, sources } = openSavedReport(parsed, folder);
  if (violations.length === 0) {
    stdout.write(`The report has no counterexample: ${tally(report)}.\n`);
    return 0;
  }
  const replays = violations.map((violation) => new Replay(violation, sources, report.sourceHashes));
  if (process.stdin.isTTY && isScreen(stdout, environment)) await stepThrough(replays, invocation);
  else stdout.write(transcript(replays, terminalOptions(invocation)));
  return 0;
}
