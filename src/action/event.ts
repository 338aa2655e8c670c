// What started the workflow, reduced to what the action needs to know.
import { context } from "@actions/github";
import { InputError } from "../errors.ts";

export type Trigger =
  | { type: "pull request"; number: number; base: string; head: string; fromFork: boolean }
  /** A push to the default branch, or a merge group: `base` is the commit that it builds on. */
  | { type: "commits"; base: string }
  | {
      type: "workflow run";
      id: number;
      head: string;
      branch: string;
      headRepositoryId?: number;
      ofPullRequest: boolean;
    }
  | { type: "other" };

export interface WorkflowRun {
  event: string;
  trigger: Trigger;
  id: number;
  commit: string;
  owner: string;
  repo: string;
  apiUrl: string;
  serverUrl: string;
}

export function readWorkflowRun(): WorkflowRun {
  const { eventName: event, sha: commit, apiUrl, serverUrl } = context;
  return { event, trigger: readTrigger(), id: context.runId || 0, commit, ...context.repo, apiUrl, serverUrl };
}

function readTrigger(): Trigger {
  const { payload } = context;
  const { pull_request: pull, workflow_run: run } = payload;
  if (pull && context.eventName.startsWith("pull_request")) {
    const fromFork = pull.head.repo?.full_name !== pull.base.repo?.full_name;
    return {
      type: "pull request",
      number: pull.number,
      base: commitId(pull.base.sha),
      head: commitId(pull.head.sha),
      fromFork,
    };
  }
  switch (context.eventName) {
    case "merge_group":
      return { type: "commits", base: commitId(payload.merge_group?.base_sha) };
    case "push": {
      // On another branch, the commit before may hold the bug, and a harmless push after it must not turn the check green.
      const onDefaultBranch = context.ref === `refs/heads/${payload.repository?.default_branch}`;
      const isNew = /^0*$/.test(payload.before ?? "");
      return onDefaultBranch && !isNew ? { type: "commits", base: commitId(payload.before) } : { type: "other" };
    }
    case "workflow_run":
      return {
        type: "workflow run",
        id: run.id,
        head: commitId(run.head_sha),
        branch: run.head_branch,
        headRepositoryId: run.head_repository?.id,
        ofPullRequest: run.event === "pull_request",
      };
    default:
      return { type: "other" };
  }
}

export const commitPattern = /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/;

function commitId(value: unknown): string {
  if (typeof value === "string" && commitPattern.test(value)) return value;
  throw new InputError(`The ${context.eventName} event has ${JSON.stringify(value)} where a commit should be.`);
}
