// Delivers the findings: to the log, files, an artifact, outputs, the job summary and a comment. No failure to deliver
// changes the verdict.
import { appendFile, mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { setOutput } from "@actions/core";
import { failing } from "../findings/fail-on.ts";
import { uploadFolder } from "../github/artifacts.ts";
import { isRefusal } from "../github/client.ts";
import { deliverComment, longestComment } from "../github/comment.ts";
import { formatHtml } from "../report/html.ts";
import { formatJson } from "../report/json.ts";
import { manualOf } from "../report/manual.ts";
import { formatMarkdown } from "../report/markdown.ts";
import { fenced } from "../report/markdown-text.ts";
import { hasNews, overviewOf } from "../report/overview.ts";
import { clip } from "../report/printable.ts";
import { type Reproduce, reproduceCommand } from "../report/reproduce.ts";
import { formatSarif } from "../report/sarif.ts";
import { type Sources, withSourceHashes } from "../report/sources.ts";
import { formatText } from "../report/text.ts";
import type { Location, Result } from "../results.ts";
import { artifactName } from "./collect.ts";
import type { Job } from "./job.ts";
import { type JobReport, jobReportFile } from "./job-report.ts";
import { info, messageOf, notice, phase, warn } from "./log.ts";
import { failureOf, jobVerdict } from "./verdict.ts";

/** GitHub drops a summary of more than 1 MiB. */
const longestSummary = 1_000_000;

export async function publish(job: Job, found: JobReport, { upload }: { upload: boolean }): Promise<void> {
  const { report, errors } = found;
  for (const failure of report.failures ?? []) info(failure.message);
  if (errors.length === 0 || report.results.length > 0)
    info(formatText(report, { sources: sourcesOf(found), reproduce: reproduceOf(found) }));

  const folder = await writeReports(job, found);
  setCounts(found);
  await phase("Publish the report", async () => {
    const artifactUrl = upload && job.inputs.uploadArtifact ? await uploadReports(job, folder) : undefined;
    const summaryFile = job.environment.GITHUB_STEP_SUMMARY;
    if (summaryFile) {
      const summary = markdownOf(job, found, longestSummary, { rest: artifactUrl, artifact: artifactUrl });
      await appendFile(summaryFile, summary).catch((error) =>
        warn(`The job summary could not be written: ${messageOf(error)}`),
      );
    }
    await comment(job, found, artifactUrl);
  });
}

function sourcesOf({ files }: JobReport): Sources {
  return new Map(files.map(({ name, text }) => [name, text]));
}

function reproduceOf({ flags }: JobReport): Reproduce {
  return (result) => reproduceCommand(result, flags);
}

function repositoryUrl({ run }: Job): string {
  return `${run.serverUrl}/${run.owner}/${run.repo}`;
}

/** The manual of the version that runs. */
function manualUrl({ run, environment }: Job): string | undefined {
  const { GITHUB_ACTION_REPOSITORY: repository, GITHUB_ACTION_REF: ref } = environment;
  return repository && ref ? manualOf(`${run.serverUrl}/${repository}`, ref) : undefined;
}

function runUrl(job: Job): string {
  return `${repositoryUrl(job)}/actions/runs/${job.run.id}`;
}

/** After an error there is no SARIF: code scanning would take an empty one to mean that all alerts are fixed. */
async function writeReports(job: Job, found: JobReport): Promise<string> {
  const folder = path.join(job.workFolder, artifactName(job.inputs.name, found.shard));
  const sources = sourcesOf(found);
  const report = withSourceHashes(found.report, sources);
  const texts = {
    json: formatJson(report),
    ...(found.errors.length === 0 && {
      sarif: formatSarif(report, { sources }),
      html: formatHtml(report, { sources, reproduce: reproduceOf(found) }),
    }),
  };
  await mkdir(folder);
  await writeFile(path.join(folder, jobReportFile), JSON.stringify(found));
  for (const [format, text] of Object.entries(texts)) {
    const file = path.join(folder, `report.${format}`);
    await writeFile(file, text);
    setOutput(`${format}-report`, file);
  }
  setOutput("report-folder", folder);
  return folder;
}

function setCounts(found: JobReport): void {
  const count = (wanted: (result: Result) => boolean | undefined): number => found.report.results.filter(wanted).length;
  const { bugs, warnings } = overviewOf(found.report);
  setOutput("verdict", jobVerdict(found));
  setOutput("bug-count", bugs.length);
  setOutput("warning-count", warnings.length);
  setOutput(
    "verified-count",
    count(({ verdict }) => verdict === "verified"),
  );
  setOutput(
    "violated-count",
    count(({ verdict }) => verdict === "violated"),
  );
  setOutput(
    "preexisting-count",
    count(({ preexisting }) => preexisting),
  );
  setOutput(
    "inconclusive-count",
    count(({ verdict }) => verdict === "inconclusive"),
  );
}

async function uploadReports(job: Job, folder: string): Promise<string | undefined> {
  try {
    const id = await uploadFolder(path.basename(folder), folder);
    const url = `${runUrl(job)}/artifacts/${id}`;
    setOutput("artifact-url", url);
    return url;
  } catch (error) {
    const advice = /\b409\b/.test(messageOf(error)) ? " Give each use of the action in a workflow its own `name`." : "";
    warn(`The report was not uploaded as an artifact: ${messageOf(error)}${advice}`);
    return undefined;
  }
}

function markdownOf(job: Job, found: JobReport, limit: number, urls: { rest?: string; artifact?: string }): string {
  const { report, errors, commit, shard } = found;
  const { trigger } = job.run;
  const commits = new Map(found.files.map((file) => [file.name, file.commit]));
  function link({ file, line }: Location): string | undefined {
    const segments = file.split("/");
    if (!commits.get(file) || segments.includes("..")) return undefined;
    return `${repositoryUrl(job)}/blob/${commits.get(file)}/${segments.map(encodeURIComponent).join("/")}#L${line}`;
  }
  const head =
    errors.length === 0
      ? ""
      : `## ❌ go2pins: the check could not be completed\n\n${fenced(clip(errors.join("\n"), 4000), "text")}\n\n`;
  const remarks = [
    ...(job.inputs.name === "go2pins" ? [] : [`\`${job.inputs.name}\``]),
    ...(shard ? [`Shard ${shard.index}/${shard.count}`] : []),
    `Commit ${"head" in trigger ? trigger.head : commit}`,
    `[Run](${runUrl(job)})`,
    ...(urls.artifact && report.verdict === "violated"
      ? [`[Step through it: download the HTML report](${urls.artifact})`]
      : []),
  ];
  const foot = `\n<sub>${remarks.join(" · ")}</sub>\n`;
  const options = {
    link,
    limit: limit - Buffer.byteLength(head + foot),
    restUrl: urls.rest,
    manualUrl: manualUrl(job),
    // After workflow_run, the checked run has had its own verdict.
    failing: trigger.type === "workflow run" ? undefined : failing(report, job.inputs.failOn),
    reproduce: reproduceOf(found),
  };
  return head + (head !== "" && !hasNews(report) ? "" : formatMarkdown(report, options)) + foot;
}

async function comment(job: Job, found: JobReport, artifactUrl: string | undefined): Promise<void> {
  const { trigger } = job.run;
  const { comment: when, name, failOn } = job.inputs;
  const { pullRequest } = found;
  if (when === "never" || found.shard || pullRequest === undefined || !("head" in trigger)) return;
  try {
    const delivery = await deliverComment(job.github, {
      pullRequest,
      name,
      head: trigger.head,
      runId: trigger.type === "workflow run" ? trigger.id : job.run.id,
      markdown: markdownOf(job, found, longestComment, { rest: runUrl(job), artifact: artifactUrl }),
      create:
        when === "always" ? found.errors.length > 0 || hasNews(found.report) : failureOf(found, failOn) !== undefined,
    });
    if (delivery.outcome === "outdated")
      info("The pull request has moved on, so the comment is left to the newer run.");
    if (delivery.outcome !== "written") return;
    info(`The comment is at ${delivery.url}`);
    setOutput("comment-url", delivery.url);
  } catch (error) {
    if (!isRefusal(error))
      return warn(`The comment could not be written: ${messageOf(error)}. The report is in the job summary.`);
    const cause =
      trigger.type === "pull request" && trigger.fromFork
        ? "a pull request from a fork gets a token that cannot write. docs/action.md shows the safe way to comment on it"
        : "the token lacks the permission `pull-requests: write`";
    notice(`No comment was written: ${cause}. The report is in the job summary.`);
  }
}
