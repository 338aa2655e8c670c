// Where a line of the work tree stands in another commit, and which lines that commit lacks.
import path from "node:path";
import type { Lines } from "../request.ts";
import { type Changed, git, type Repository } from "./git.ts";

export interface LineRange {
  first: number;
  last: number;
  /** If false, the line was edited, and the range is what it replaced: empty, with `last` below `first`, if nothing. */
  unchanged: boolean;
}

/** `before` and `after` are the file's names in `commit` and in the work tree. */
type Names = { before: string; after: string };

interface Hunk {
  oldStart: number;
  removed: number;
  newStart: number;
  added: number;
}

async function hunksOf(repository: Repository, commit: string, file: Names, flags: string[] = []): Promise<Hunk[]> {
  const plain = ["--no-color", "--no-ext-diff", "--no-textconv", "--text", "--unified=0", "--inter-hunk-context=0"];
  const diff = await git(repository, [
    "diff",
    ...plain,
    ...flags,
    "--find-renames",
    commit,
    "--",
    file.before,
    file.after,
  ]);
  return [...diff.matchAll(/(?<=\n)@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g)].map((hunk) => {
    const [removed, added] = [Number(hunk[2] ?? 1), Number(hunk[4] ?? 1)];
    // An empty side is numbered by the line before it.
    const [oldStart, newStart] = [Number(hunk[1]) + Number(removed === 0), Number(hunk[3]) + Number(added === 0)];
    return { oldStart, removed, newStart, added };
  });
}

export async function lineAt(repository: Repository, commit: string, file: Names, line: number): Promise<LineRange> {
  let shift = 0;
  for (const { oldStart, removed, newStart, added } of await hunksOf(repository, commit, file)) {
    if (line < newStart) break;
    if (line < newStart + added) return { first: oldStart, last: oldStart + removed - 1, unchanged: false };
    shift += removed - added;
  }
  return { first: line + shift, last: line + shift, unchanged: true };
}

/**
 * The lines that the changes add or edit, other than in their spacing, in the Go files of some packages. `packages`
 * are absolute folders, and the files are named from `root`.
 */
export async function changedLines(
  { repository, commit, changes }: Changed,
  packages: readonly string[],
  root: string,
): Promise<Record<string, Lines[]>> {
  const changed: Record<string, Lines[]> = {};
  for (const { before, after } of changes) {
    const file = path.join(repository.root, after ?? "");
    if (!after?.endsWith(".go") || !packages.includes(path.dirname(file))) continue;
    const hunks =
      before === undefined
        ? [{ newStart: 1, added: 2 ** 31 }]
        : await hunksOf(repository, commit, { before, after }, ["--ignore-all-space"]);
    changed[path.relative(root, file).replaceAll(path.sep, "/")] = hunks
      .filter(({ added }) => added > 0)
      .map(({ newStart, added }) => ({ first: newStart, last: newStart + added - 1 }));
  }
  return changed;
}
