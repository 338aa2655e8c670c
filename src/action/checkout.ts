// The checked-out repository, and what to compare it with. Whatever cannot be found out leads to more being checked.
import { existsSync } from "node:fs";
import { readdir, realpath } from "node:fs/promises";
import path from "node:path";
import {
  findRepository,
  git,
  holdsCommit,
  mergeBase,
  parentsOf,
  quietFetch,
  type Repository,
  withRemote,
} from "../changes/git.ts";
import { type Diff, diffSince } from "../changes/index.ts";
import { ancestors } from "../changes/modules.ts";
import { isInside } from "../config/paths.ts";
import { InputError } from "../errors.ts";
import { findMergeBase, listChangedFiles } from "../github/pulls.ts";
import type { Trigger } from "./event.ts";
import type { Job } from "./job.ts";
import { info, messageOf, warn } from "./log.ts";

export interface Checkout {
  /** The working directory. */
  folder: string;
  /** The top of the repository, which reported files are relative to. */
  root: string;
  commit: string;
  /** Absent if actions/checkout found no git, and unpacked an archive. */
  repository?: Repository;
}

export interface Comparison {
  /** A commit that the repository now holds. */
  base?: string;
  diff?: Diff;
}

export async function openCheckout(job: Job): Promise<Checkout> {
  const workspace = await realpath(job.workspace);
  if ((await readdir(workspace)).length === 0)
    throw new InputError("The workspace is empty. Run actions/checkout before this step.");
  const named = path.resolve(workspace, job.inputs.workingDirectory);
  if (!existsSync(path.join(named, path.sep)))
    throw new InputError(`Input working-directory: there is no folder ${job.inputs.workingDirectory}.`);
  const folder = await realpath(named);
  try {
    const environment = { ...gitEnvironment(job.environment), ...namedRepository(folder, workspace) };
    const repository = { ...(await findRepository(folder, environment)), credentials: credentialsOf(job) };
    return { folder, root: repository.root, commit: (await git(repository, ["rev-parse", "HEAD"])).trim(), repository };
  } catch (error) {
    info(`git cannot read the checkout: ${messageOf(error)}`);
    return { folder, root: workspace, commit: job.run.commit };
  }
}

function gitEnvironment(environment: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const kept = Object.entries(environment).filter(([name]) => !/^(?:INPUT_|ACTIONS_)/.test(name));
  return { ...Object.fromEntries(kept), GIT_TERMINAL_PROMPT: "0" };
}

/**
 * In a container the checkout belongs to another user, and git refuses such a repository if it comes upon it by
 * searching. One that is named is trusted by every version, whereas before 2.38 only the user's own configuration files
 * can set safe.directory. We vouch for nothing above the workspace.
 */
function namedRepository(folder: string, workspace: string): NodeJS.ProcessEnv {
  const top = ancestors(folder)
    .filter((above) => above === folder || isInside(above, workspace))
    .find((above) => existsSync(path.join(above, ".git")));
  return top === undefined ? {} : { GIT_DIR: path.join(top, ".git"), GIT_WORK_TREE: top };
}

/**
 * With persist-credentials: false the checkout has no token. Ours goes through the environment, as other users of the
 * machine can read a command line. This variable is how git passes on -c; GIT_CONFIG_COUNT would need git 2.31.
 */
function credentialsOf({ run, inputs, environment }: Job): NodeJS.ProcessEnv {
  const key = `http.${run.serverUrl}/.extraheader`;
  const basic = Buffer.from(`x-access-token:${inputs.token}`).toString("base64");
  // The empty value drops any header that the checkout does have.
  const settings = [`'${key}='`, `'${key}=AUTHORIZATION: basic ${basic}'`];
  return { GIT_CONFIG_PARAMETERS: [environment.GIT_CONFIG_PARAMETERS, ...settings].filter(Boolean).join(" ") };
}

export async function compareWithBase(job: Job, checkout: Checkout): Promise<Comparison> {
  const { trigger } = job.run;
  if (trigger.type !== "pull request" && trigger.type !== "commits") return {};
  try {
    const { repository } = checkout;
    if (!repository) throw new Error("the checkout is not a git repository");
    const base = trigger.type === "commits" ? trigger.base : await baseOf(job, trigger, repository, checkout.commit);
    await fetchCommit(repository, base);
    const diff = await diffSince(repository, base);
    info(`Files that differ from ${base}: ${diff.changes.length}.`);
    return { base, diff };
  } catch (error) {
    const diff = trigger.type === "pull request" ? await diffFromApi(job, trigger, checkout.root) : undefined;
    const instead = diff ? "GitHub's list of changed files is used" : "all packages are checked";
    warn(`The base commit is not to be had (${messageOf(error)}). So ${instead}, and every violation counts as new.`);
    return { diff };
  }
}

type PullRequest = Extract<Trigger, { type: "pull request" }>;

async function baseOf(job: Job, pull: PullRequest, repository: Repository, commit: string): Promise<string> {
  // The event's base can lag behind the commit that GitHub merged the head into.
  const [first, second] = await parentsOf(repository, commit);
  if (first !== undefined && second === pull.head) return first;
  if (commit !== pull.head) return pull.base;
  const known = (await isShallow(repository)) ? undefined : await mergeBase(repository, pull.base);
  return known ?? findMergeBase(job.github, pull.base, pull.head).catch(() => pull.base);
}

async function diffFromApi(job: Job, pull: PullRequest, root: string): Promise<Diff | undefined> {
  try {
    const changes = await listChangedFiles(job.github, pull.number, pull.head);
    return changes && { root, changes, readBefore: async () => new Map() };
  } catch (error) {
    info(`GitHub does not list the changed files: ${messageOf(error)}`);
    return undefined;
  }
}

async function isShallow(repository: Repository): Promise<boolean> {
  return (await git(repository, ["rev-parse", "--is-shallow-repository"])).trim() === "true";
}

export async function fetchCommit(repository: Repository, commit: string): Promise<void> {
  if (await holdsCommit(repository, commit)) return;
  // --depth would cut the history of a full clone short for the steps after ours.
  const depth = (await isShallow(repository)) ? ["--depth=1"] : [];
  await withRemote(repository, [...quietFetch, ...depth, "--end-of-options", "origin", commit]);
}
