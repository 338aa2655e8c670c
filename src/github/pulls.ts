// Questions about a pull request that git, in a shallow checkout, cannot answer.
import type { FileChange } from "../changes/git.ts";
import type { GitHub } from "./client.ts";

/** Undefined unless the list is complete and belongs to `head`: GitHub stops at 3,000 files, and lists the latest push. */
export async function listChangedFiles(
  github: GitHub,
  pullRequest: number,
  head: string,
): Promise<FileChange[] | undefined> {
  const { octokit } = github;
  const which = { ...github.repository, pull_number: pullRequest };
  const files = await octokit.paginate(octokit.rest.pulls.listFiles, { ...which, per_page: 100 });
  const { data: pull } = await octokit.rest.pulls.get(which);
  if (pull.head.sha !== head || files.length !== pull.changed_files || files.length >= 3000) return undefined;
  return files.map(({ status, filename, previous_filename }) => ({
    before: status === "added" ? undefined : (previous_filename ?? filename),
    after: status === "removed" ? undefined : filename,
  }));
}

export async function findMergeBase(github: GitHub, base: string, head: string): Promise<string> {
  const basehead = `${base}...${head}`;
  const { data } = await github.octokit.rest.repos.compareCommitsWithBasehead({
    ...github.repository,
    basehead,
    per_page: 1,
  });
  return data.merge_base_commit.sha;
}

export async function headOf(
  github: GitHub,
  pullRequest: number,
): Promise<{ commit: string; repositoryId?: number; branch: string }> {
  const { data } = await github.octokit.rest.pulls.get({ ...github.repository, pull_number: pullRequest });
  return { commit: data.head.sha, repositoryId: data.head.repo?.id, branch: data.head.ref };
}
