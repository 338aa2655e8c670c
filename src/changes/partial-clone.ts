// Reads other commits of a clone that may lack their files: one made with --filter, as every sparse checkout on a runner
// is. Git would fetch each missing file on its own when it is read, so we first ask for all of them at once.
import path from "node:path";
import { askGit, GitError, git, listFiles, quietFetch, type Repository, readAt, withRemote } from "./git.ts";

interface TreeEntry {
  file: string;
  object: string;
}

async function entriesOf(repository: Repository, commit: string): Promise<TreeEntry[]> {
  const lines = (await withRemote(repository, ["ls-tree", "-r", "-z", commit])).split("\0").slice(0, -1);
  return lines.map((line) => {
    const tab = line.indexOf("\t");
    return { file: line.slice(tab + 1), object: line.slice(line.lastIndexOf(" ", tab) + 1, tab) };
  });
}

/** The remote that has what the clone lacks. A complete clone has none. */
async function promisorOf(repository: Repository): Promise<string | undefined> {
  const marked = await askGit(repository, ["config", "--bool", "--get-regexp", "^remote\\..*\\.promisor$"]);
  return (
    /^remote\.(.*)\.promisor true$/m.exec(marked ?? "")?.[1] ??
    (await askGit(repository, ["config", "extensions.partialClone"]))?.trim()
  );
}

/** Makes sure, in one fetch at most, that the clone holds the wanted files of `commit`. */
export async function fetchFiles(
  repository: Repository,
  commit: string,
  wanted: (file: string) => boolean,
): Promise<void> {
  const remote = await promisorOf(repository);
  if (remote === undefined) return;
  const entries = (await entriesOf(repository, commit)).filter(({ file }) => wanted(file));
  const listed = await git(repository, ["rev-list", "--objects", "--missing=print", `${commit}^{tree}`]);
  const missing = new Set(listed.match(/(?<=^\?)\w+$/gm));
  const objects = new Set(entries.map(({ object }) => object).filter((object) => missing.has(object)));
  if (objects.size === 0) return;
  // Without negotiation, or the remote would take us to have all files of the commits that we have.
  const fetch = ["-c", "fetch.negotiationAlgorithm=noop", ...quietFetch, "--no-write-fetch-head", "--filter=blob:none"];
  await withRemote(repository, [...fetch, "--stdin", "--end-of-options", remote], `${[...objects].join("\n")}\n`);
}

/** The texts that `files` had in `commit`, as far as they can be had. */
export async function readAllAt(repository: Repository, commit: string, files: string[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  if (files.length === 0) return texts;
  try {
    const wanted = new Set(files);
    await fetchFiles(repository, commit, (file) => wanted.has(file));
  } catch (error) {
    if (error instanceof GitError) return texts;
    throw error;
  }
  for (const file of files) {
    const text = await readAt(repository, commit, file);
    if (text !== undefined) texts.set(file, text);
  }
  return texts;
}

/** What a sparse checkout leaves out can be huge. But another commit may import Go from there, and git reads attributes. */
const neededOutsideCheckout = /\.go$|(?:^|\/)(?:go\.(?:mod|sum|work|work\.sum)|modules\.txt|\.gitattributes)$/;

/** Writes the files of `commit` into `folder`. Unlike `git archive`, this ignores export-ignore and export-subst. */
export async function exportCommit(repository: Repository, commit: string, folder: string): Promise<void> {
  const tagged = await listFiles(repository, ["-t"]);
  const leftOut = new Set(tagged.filter((line) => line.startsWith("S ")).map((line) => line.slice(2)));
  const wanted = (file: string): boolean => !leftOut.has(file) || neededOutsideCheckout.test(file);
  await fetchFiles(repository, commit, wanted);
  const files = (await entriesOf(repository, commit)).map(({ file }) => file).filter(wanted);
  const environment = { ...repository.environment, GIT_INDEX_FILE: `${folder}.index`, GIT_LFS_SKIP_SMUDGE: "1" };
  const whole = ["-c", "core.sparseCheckout=false"];
  await git({ ...repository, environment }, [...whole, "read-tree", commit]);
  await git(
    { ...repository, environment },
    [...whole, "checkout-index", `--prefix=${folder}${path.sep}`, "-z", "--stdin"],
    files.map((file) => `${file}\0`).join(""),
  );
}
