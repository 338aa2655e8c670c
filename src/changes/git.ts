// The git commands that we need. None of them changes the work tree, the index or a ref.
import { execFile } from "node:child_process";
import { realpath } from "node:fs/promises";
import path from "node:path";

export class GitError extends Error {}

/** Paths are relative to the repository's root. A new file has no `before`, a deleted one no `after`. */
export interface FileChange {
  before?: string;
  after?: string;
}

export interface Repository {
  /** The top of the work tree, with symbolic links resolved. */
  root: string;
  /** Left out, git inherits ours. */
  environment?: NodeJS.ProcessEnv;
}

export function git(repository: Repository, args: string[], timeoutSeconds = 300): Promise<string> {
  const options = {
    cwd: repository.root,
    env: repository.environment,
    maxBuffer: 2 ** 29,
    timeout: timeoutSeconds * 1000,
  };
  return new Promise((resolve, reject) => {
    execFile("git", ["--no-optional-locks", "--literal-pathspecs", ...args], options, (error, stdout, stderr) => {
      if (error) reject(new GitError(stderr.trim() || error.message));
      else resolve(stdout);
    });
  });
}

/** For the questions to which a failure of git is an answer. */
export async function askGit(repository: Repository, args: string[]): Promise<string | undefined> {
  try {
    return await git(repository, args);
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}

export async function findRepository(folder: string, environment?: NodeJS.ProcessEnv): Promise<Repository> {
  const top = await git({ root: folder, environment }, ["rev-parse", "--show-toplevel"]);
  return { root: await realpath(top.replace(/\r?\n$/, "")), environment };
}

export async function resolveCommit(repository: Repository, ref: string): Promise<string | undefined> {
  return (
    await askGit(repository, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`])
  )?.trim();
}

export async function mergeBase(repository: Repository, commit: string): Promise<string | undefined> {
  return (await askGit(repository, ["merge-base", commit, "HEAD"]))?.trim();
}

/** Reads the commit itself, because in a shallow clone `git log` pretends that it has no parents. */
export async function parentsOf(repository: Repository, commit: string): Promise<string[]> {
  const [header = ""] = (await git(repository, ["cat-file", "commit", commit])).split("\n\n");
  return header.split("\n").flatMap((line) => (line.startsWith("parent ") ? [line.slice("parent ".length)] : []));
}

export function readAt(repository: Repository, commit: string, file: string): Promise<string | undefined> {
  return askGit(repository, ["cat-file", "blob", `${commit}:${file}`]);
}

export async function listFiles(repository: Repository, flags: string[]): Promise<string[]> {
  return (await git(repository, ["ls-files", "-z", ...flags])).split("\0").slice(0, -1);
}

/** How the work tree differs from `commit`, files that git does not track yet included. */
export async function changesSince(repository: Repository, commit: string): Promise<FileChange[]> {
  const diff = ["diff", "--name-status", "-z", "--find-renames", "--ignore-submodules=none", commit, "--"];
  const fields = (await git(repository, diff)).split("\0").slice(0, -1).values();
  const changes: FileChange[] = [];
  for (const status of fields) {
    const file = fields.next().value;
    if (status.startsWith("R")) changes.push({ before: file, after: fields.next().value });
    else changes.push({ before: status === "A" ? undefined : file, after: status === "D" ? undefined : file });
  }
  const untracked = await listFiles(repository, ["--others", "--exclude-standard"]);
  return [...changes, ...untracked.map((file) => ({ after: file }))];
}

/** Writes the files of `commit` into `folder`. Unlike `git archive`, this ignores export-ignore and export-subst. */
export async function exportCommit(repository: Repository, commit: string, folder: string): Promise<void> {
  const environment = { ...repository.environment, GIT_INDEX_FILE: `${folder}.index`, GIT_LFS_SKIP_SMUDGE: "1" };
  await git({ ...repository, environment }, ["read-tree", commit]);
  await git({ ...repository, environment }, ["checkout-index", "--all", `--prefix=${folder}${path.sep}`]);
}
