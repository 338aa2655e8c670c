// The git commands that we need. None of them changes the work tree, the index or a ref.
import { execFile } from "node:child_process";
import { realpath } from "node:fs/promises";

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
  /** Variables that give git credentials, for a remote that refuses the clone's own. */
  credentials?: NodeJS.ProcessEnv;
}

/** How a work tree differs from a commit. */
export interface Changed {
  repository: Repository;
  commit: string;
  changes: FileChange[];
}

const timeoutSeconds = 300;

/** A fetch that brings objects and does nothing else. */
export const quietFetch = ["-c", "gc.auto=0", "fetch", "--quiet", "--no-tags", "--no-recurse-submodules"];

export function git(repository: Repository, args: string[], input = ""): Promise<string> {
  const options = {
    cwd: repository.root,
    env: repository.environment,
    maxBuffer: 2 ** 29,
    timeout: timeoutSeconds * 1000,
  };
  return new Promise((resolve, reject) => {
    const child = execFile(
      "git",
      ["--no-optional-locks", "--literal-pathspecs", ...args],
      options,
      (error, stdout, stderr) => {
        if (error) reject(new GitError(stderr.trim() || error.message));
        else resolve(stdout);
      },
    );
    // Git may exit without reading its input; its exit code tells whether that was a fault.
    child.stdin?.on("error", () => {}).end(input);
  });
}

/** For a command that may turn to the remote. In a partial clone, that is any which reads another commit. */
export async function withRemote(repository: Repository, args: string[], input?: string): Promise<string> {
  try {
    return await git(repository, args, input);
  } catch (error) {
    if (!(error instanceof GitError) || !repository.credentials) throw error;
    return git({ ...repository, environment: { ...repository.environment, ...repository.credentials } }, args, input);
  }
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

/** Unlike other ways to ask, this does not make a partial clone fetch the commit, with all its history. */
export async function holdsCommit(repository: Repository, commit: string): Promise<boolean> {
  const list = ["rev-list", "--missing=allow-any", "--no-walk", "--end-of-options", commit, "--"];
  return Boolean(await askGit(repository, list));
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
  const fields = (await withRemote(repository, diff)).split("\0").slice(0, -1).values();
  const changes: FileChange[] = [];
  for (const status of fields) {
    const file = fields.next().value;
    if (status.startsWith("R")) changes.push({ before: file, after: fields.next().value });
    else changes.push({ before: status === "A" ? undefined : file, after: status === "D" ? undefined : file });
  }
  const untracked = await listFiles(repository, ["--others", "--exclude-standard"]);
  return [...changes, ...untracked.map((file) => ({ after: file }))];
}
