// Where a line of the work tree stands in another commit.
import { git, type Repository } from "./git.ts";

export interface LineRange {
  first: number;
  last: number;
  /** If false, the line was edited, and the range is what it replaced: empty, with `last` below `first`, if nothing. */
  unchanged: boolean;
}

/** `before` and `after` are the file's names in `commit` and in the work tree. */
export async function lineAt(
  repository: Repository,
  commit: string,
  file: { before: string; after: string },
  line: number,
): Promise<LineRange> {
  const plain = ["--no-color", "--no-ext-diff", "--no-textconv", "--text", "--unified=0", "--inter-hunk-context=0"];
  const diff = await git(repository, ["diff", ...plain, "--find-renames", commit, "--", file.before, file.after]);
  let shift = 0;
  for (const hunk of diff.matchAll(/(?<=\n)@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g)) {
    const [removed, added] = [Number(hunk[2] ?? 1), Number(hunk[4] ?? 1)];
    // An empty side is numbered by the line before it.
    const oldStart = Number(hunk[1]) + (removed === 0 ? 1 : 0);
    const newStart = Number(hunk[3]) + (added === 0 ? 1 : 0);
    if (line < newStart) break;
    if (line < newStart + added) return { first: oldStart, last: oldStart + removed - 1, unchanged: false };
    shift += removed - added;
  }
  return { first: line + shift, last: line + shift, unchanged: true };
}
