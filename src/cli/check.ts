// go2pins check
import path from "node:path";
import { relativePattern } from "../changes/packages.ts";
import { check } from "../check.ts";
import { refuseIfPrivileged } from "../config/trust.ts";
import { type FailOn, failing } from "../findings/fail-on.ts";
import { joinReports, reportOf } from "../findings/fold.ts";
import { withRunWarning } from "../findings/selection.ts";
import type { Reproduce } from "../report/reproduce.ts";
import { readSources, type Sources, withSourceHashes } from "../report/sources.ts";
import type { CheckRequest, Progress } from "../request.ts";
import type { Report, Result } from "../results.ts";
import { ToolchainError } from "../toolchain/errors.ts";
import { prepareToolchain } from "../toolchain/index.ts";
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
  const requests = await planRequests(targets, root, options, invocation);

  const progress = new ProgressLine(stderr, isScreen(stderr, environment));
  const { unchecked, ...found } = await interruptibly(
    (message) => progress.log(message),
    (signal) => checkAll(requests, { environment, progress, signal }),
  ).finally(() => progress.clear());
  const isWhole = !options.shard && options.since === undefined;
  const report: Report = {
    ...withRunWarning(found, isWhole ? options.run : undefined, "--run"),
    root: path.relative(folder, root).replaceAll(path.sep, "/") || ".",
  };
  for (const remark of uncheckedFormulae(requests, report, options)) progress.log(`go2pins: ${remark}`);

  const sources = readSources(report, root);
  const reproduce = reproducer(parsed, targets, { folder, root });
  stdout.write(
    await formatted(withSourceHashes(report, sources), options.format, { invocation, root, sources, reproduce }),
  );
  for (const failure of report.failures ?? [])
    progress.log(`go2pins: ${failure.package} does not build:\n${failure.message}`);
  for (const error of unchecked) progress.log(`go2pins: ${error.message}`);
  return report.failures || unchecked.length > 0 ? exitCodes.error : exitCodeOf(report, options.failOn);
}

function exitCodeOf(report: Report, failOn: FailOn | undefined): number {
  if (!failOn) return exitCodes[report.verdict];
  const { findings, doubts } = failing(report, failOn);
  if (findings.length > 0) return exitCodes.violated;
  return doubts.length > 0 || report.interrupted ? exitCodes.inconclusive : exitCodes.verified;
}

interface Surroundings {
  environment: NodeJS.ProcessEnv;
  progress: ProgressLine;
  signal: AbortSignal;
}

/**
 * Checks the modules in turn. Each gets an equal share of the time that is left. One that has no toolchain is
 * `unchecked`, and costs the others nothing.
 */
async function checkAll(
  requests: readonly CheckRequest[],
  surroundings: Surroundings,
): Promise<Report & { unchecked: ToolchainError[] }> {
  const unchecked: ToolchainError[] = [];
  const reports: Report[] = [];
  const start = performance.now();
  for (const [index, request] of requests.entries()) {
    if (surroundings.signal.aborted) break;
    const total = request.limits.totalSeconds;
    const totalSeconds =
      total && Math.max(0.001, (total - (performance.now() - start) / 1000) / (requests.length - index));
    try {
      reports.push(await checkModule({ ...request, limits: { ...request.limits, totalSeconds } }, surroundings));
    } catch (error) {
      if (!(error instanceof ToolchainError) || unchecked.push(error) === requests.length) throw error;
    }
  }
  const interrupted = surroundings.signal.aborted;
  return {
    ...joinReports(reports, interrupted || unchecked.length > 0),
    ...(interrupted && { interrupted }),
    unchecked,
  };
}

async function checkModule(request: CheckRequest, { environment, progress, signal }: Surroundings): Promise<Report> {
  const finished: Result[] = [];
  const onProgress = (event: Progress): void => {
    if (event.phase === "done") finished.push(...event.results);
    progress.update(event);
  };
  try {
    const log = (message: string): void => progress.log(message);
    const tools = await prepareToolchain({ folder: request.folder, environment, log, signal });
    return await check({ ...request, onProgress, signal }, tools);
  } catch (error) {
    // Ctrl-C reaches the compiler and the other children too, whose ends then look like faults.
    if (signal.aborted) return reportOf(finished, request.root ?? request.folder);
    throw error;
  }
}

export async function formatted(
  report: Report,
  format: Format,
  {
    invocation,
    root,
    sources,
    reproduce,
  }: { invocation: Invocation; root: string; sources: Sources; reproduce: Reproduce },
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
      return formatText(report, { ...terminalOptions(invocation), sources, fileName, reproduce });
    }
  }
}
