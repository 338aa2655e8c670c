// The GitHub Action.
import { mkdtemp, realpath } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { setOutput } from "@actions/core";
import { refuseIfPrivileged } from "../config/trust.ts";
import { InputError } from "../errors.ts";
import { connect } from "../github/client.ts";
import { Toolchains } from "./checks.ts";
import { collectReports } from "./collect.ts";
import { readWorkflowRun } from "./event.ts";
import { emptyJobReport, examine } from "./examine.ts";
import { readInputs } from "./inputs.ts";
import type { Job } from "./job.ts";
import type { JobReport } from "./job-report.ts";
import { fail, info, logError } from "./log.ts";
import { publish } from "./publish.ts";
import { failureOf } from "./verdict.ts";

async function startJob(): Promise<Job> {
  const inputs = readInputs();
  const run = readWorkflowRun();
  if (inputs.confirm) refuseIfPrivileged(run.event, "Input confirm");
  const cancellation = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => cancellation.abort(new InputError("The job was cancelled.")));
  return {
    inputs,
    run,
    github: connect({ ...run, token: inputs.token, log: info }),
    environment: process.env,
    workspace: process.env.GITHUB_WORKSPACE || process.cwd(),
    workFolder: await realpath(await mkdtemp(path.join(process.env.RUNNER_TEMP || tmpdir(), "go2pins-"))),
    deadline: Date.now() + inputs.totalSeconds * 1000,
    signal: cancellation.signal,
  };
}

async function runCheck(job: Job): Promise<void> {
  if (job.run.event === "pull_request_target" || job.run.event === "workflow_run") {
    throw new InputError(
      `On ${job.run.event} the checkout is not the pull request's code, and the token can write. Check on pull_request; docs/action.md shows how to comment on forks.`,
    );
  }
  const toolchains = new Toolchains(job);
  // An error is published like any finding, or the green comment of an earlier push would stay.
  const found = await examine(job, toolchains).catch((error) => emptyJobReport(job, [describe(error)]));
  job.signal.throwIfAborted();
  await publish(job, found, { upload: true });
  await toolchains.save();
  conclude(job, found);
}

async function runReport(job: Job): Promise<void> {
  // After workflow_run the checked run has had its own verdict, and this one only carries the comment.
  const relays = job.run.trigger.type === "workflow run";
  const collected = await collectReports(job).catch((error) => {
    if (relays) throw error;
    return { found: emptyJobReport(job, [describe(error)]), sharded: false };
  });
  if (!collected) return setOutput("verdict", "skipped");
  const { found, sharded } = collected;
  await publish(job, found, { upload: sharded && !relays });
  if (!relays) conclude(job, found);
}

function conclude(job: Job, found: JobReport): void {
  for (const error of found.errors) logError(error);
  const failure = failureOf(found, job.inputs.failOn);
  if (failure) fail(failure);
}

function describe(error: unknown): string {
  if (error instanceof InputError) return error.message;
  return `go2pins met a fault of its own. Please report it.\n${error instanceof Error ? error.stack : String(error)}`;
}

try {
  const job = await startJob();
  await (job.inputs.mode === "check" ? runCheck(job) : runReport(job));
} catch (error) {
  setOutput("verdict", "error");
  fail(describe(error));
}
// A library that we gave up on may go on retrying for many minutes, and would keep the step running.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write("", flushed))),
);
process.exit();
