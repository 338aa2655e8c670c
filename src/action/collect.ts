// `mode: report`: gathers what other jobs found. It reads data only, and needs no checkout.
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../errors.ts";
import { downloadArtifacts } from "../github/artifacts.ts";
import { headOf } from "../github/pulls.ts";
import type { Job } from "./job.ts";
import { type JobReport, jobReportFile, joinShards, readJobReport } from "./job-report.ts";
import { info, messageOf, notice, phase } from "./log.ts";

export function artifactName(name: string, shard: JobReport["shard"]): string {
  return shard ? `${name}-${shard.index}-of-${shard.count}` : name;
}

function isShardOf(name: string, artifact: string): boolean {
  return artifact.startsWith(name) && /^-\d+-of-\d+$/.test(artifact.slice(name.length));
}

/** Undefined if there is nothing to publish, and nothing wrong with that. */
export async function collectReports(job: Job): Promise<{ found: JobReport; sharded: boolean } | undefined> {
  const { name, reportsFolder } = job.inputs;
  const { trigger } = job.run;
  const folder = reportsFolder
    ? path.resolve(job.workspace, reportsFolder)
    : await phase("Download the reports", () => download(job));
  const present = existsSync(folder) ? await readdir(folder) : [];
  const shards = present.filter((artifact) => isShardOf(name, artifact));
  const chosen = shards.length > 0 ? shards : present.filter((artifact) => artifact === name);
  const trusted = trigger.type !== "workflow run";
  const [first, ...others] = await Promise.all(
    chosen.map((artifact) => readJobReport(path.join(folder, artifact, jobReportFile), trusted)),
  );
  if (!first) {
    if (trusted)
      throw new InputError(
        `No job left a report named ${name}. This job must have the checking jobs in its \`needs\`.`,
      );
    notice(`The run left no report named ${name}.`);
    return undefined;
  }
  const found = joinShards(first, others);
  return trusted || (await belongsToRun(job, found)) ? { found, sharded: shards.length > 0 } : undefined;
}

async function download(job: Job): Promise<string> {
  const { name, token } = job.inputs;
  const { trigger, owner, repo } = job.run;
  const folder = path.join(job.workFolder, "downloads");
  const other =
    trigger.type === "workflow run"
      ? { token, workflowRunId: trigger.id, repositoryOwner: owner, repositoryName: repo }
      : undefined;
  try {
    await downloadArtifacts((artifact) => artifact === name || isShardOf(name, artifact), folder, other);
  } catch (error) {
    throw new InputError(
      `The reports could not be downloaded: ${messageOf(error)}${other ? "\nThe job needs the permission `actions: read`." : ""}`,
    );
  }
  return folder;
}

/** GitHub does not tell which pull request of a fork a run was for. The report does, but it could name any. */
async function belongsToRun(job: Job, { pullRequest }: JobReport): Promise<boolean> {
  const { trigger } = job.run;
  if (trigger.type !== "workflow run" || !trigger.ofPullRequest || pullRequest === undefined) {
    info("The run was not for a pull request.");
    return false;
  }
  const head = await headOf(job.github, pullRequest);
  if (
    head.repositoryId !== undefined &&
    head.repositoryId === trigger.headRepositoryId &&
    head.branch === trigger.branch
  )
    return true;
  throw new InputError(
    `The report names pull request ${pullRequest}, which is not from the branch that the run checked.`,
  );
}
