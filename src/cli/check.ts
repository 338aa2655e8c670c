// go2pins check
import path from "node:path";
import { relativePattern } from "../changes/packages.ts";
import { refuseIfPrivileged } from "../config/trust.ts";
import { type FailOn, failing } from "../findings/fail-on.ts";
import { withRunWarning } from "../findings/selection.ts";
import { failureTitle, overviewOf } from "../report/overview.ts";
import type { Reproduce } from "../report/reproduce.ts";
import { readSources, type Sources, withSourceHashes } from "../report/sources.ts";
import type { Report } from "../results.ts";
import { checkAll } from "./check-modules.ts";
import { checkUsage, type Format, readCheckOptions } from "./check-options.ts";
import { planRequests, uncheckedFormulae } from "./check-plan.ts";
import { reproducer } from "./check-reproduce.ts";
import { exitCodes, type Invocation, isScreen, terminalOptions } from "./command.ts";
import { helpText, parseArguments } from "./flags.ts";
import { interruptibly } from "./interrupt.ts";
import { ProgressLine } from "./progress.ts";
import { findTargets, reportRoot } from "./targets.ts";
import { version } from "./version.ts";

export async function checkCommand(invocation: Invocation): Promise<number> {
  const { folder, environment, stdout, stderr } = invocation;
  const parsed = parseArguments(invocation.args, checkUsage);
  if (parsed.wantsHelp) {
    stdout.write(helpText(checkUsage));
    return 0;
  }
  const options = readCheckOptions(parsed);
  if (options.confirm) refuseIfPrivileged(environment.GITHUB_EVENT_NAME, "--confirm");
  const targets = findTargets(folder, parsed.operands);
  const root = reportRoot(folder, targets);
  const planned = await planRequests(targets, root, options, invocation);

  const progress = new ProgressLine(stderr, isScreen(stderr, environment));
  const { unchecked, ...found } = await interruptibly(
    (message) => progress.log(message),
    (signal) => checkAll(planned, { options, root, environment, progress, signal }),
  ).finally(() => progress.clear());
  const isWhole = !options.shard && planned.requests.length > 0 && unchecked.length === 0;
  const report: Report = {
    ...withRunWarning(found, isWhole ? options.run?.text : undefined, "--run"),
    root: path.relative(folder, root).replaceAll(path.sep, "/") || ".",
  };
  for (const remark of uncheckedFormulae(planned.requests, report, options)) progress.log(`go2pins: ${remark}`);

  const sources = readSources(report, root);
  const reproduce = reproducer(parsed, targets, { folder, root });
  stdout.write(
    await formatted(withSourceHashes(report, sources), options.format, {
      invocation,
      root,
      sources,
      reproduce,
      verbose: options.verbose,
    }),
  );
  for (const alike of overviewOf(report).failures)
    progress.log(`go2pins: ${failureTitle(alike)}:\n${alike[0].message}`);
  for (const error of unchecked) progress.log(`go2pins: ${error.message}`);
  return report.failures || unchecked.length > 0 ? exitCodes.error : exitCodeOf(report, options.failOn);
}

function exitCodeOf(report: Report, failOn: FailOn | undefined): number {
  if (!failOn) return exitCodes[report.verdict];
  const { findings, doubts } = failing(report, failOn);
  if (findings.length > 0) return exitCodes.violated;
  return doubts.length > 0 || report.interrupted ? exitCodes.inconclusive : exitCodes.verified;
}

export async function formatted(
  report: Report,
  format: Format,
  {
    invocation,
    root,
    sources,
    reproduce,
    verbose,
  }: { invocation: Invocation; root: string; sources: Sources; reproduce: Reproduce; verbose?: boolean },
): Promise<string> {
  switch (format) {
    case "json":
      return (await import("../report/json.ts")).formatJson(report);
    case "markdown":
      return (await import("../report/markdown.ts")).formatMarkdown(report, { reproduce });
    case "sarif": {
      // go2pins-mc can find a violation on a machine that lacks the source.
      const known = sources.size > 0 || report.verdict !== "violated" ? sources : undefined;
      return (await import("../report/sarif.ts")).formatSarif(report, { version, sources: known });
    }
    case "html":
      return (await import("../report/html.ts")).formatHtml(report, { sources, reproduce });
    case "text": {
      const fileName = (file: string): string =>
        sources.has(file) ? relativePattern(invocation.folder, path.resolve(root, file)).replace(/^\.\//, "") : file;
      const { formatText } = await import("../report/text.ts");
      return formatText(report, { ...terminalOptions(invocation), sources, fileName, reproduce, verbose });
    }
  }
}
