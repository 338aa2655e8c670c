// What a job found, complete enough for another job to publish: the last one of a matrix, or one that may write to a
// fork's pull request. The latter reads what a stranger made, so every field is validated.
import { readFile, stat } from "node:fs/promises";
import * as v from "valibot";
import { InputError } from "../errors.ts";
import { joinReports } from "../findings/fold.ts";
import { withRunWarning } from "../findings/selection.ts";
import { reportSchema } from "../report/saved.ts";
import type { Report } from "../results.ts";
import { commitPattern } from "./event.ts";

export interface JobReport {
  report: Report;
  /** What kept the check, or a part of it, from running. Code that does not build is in the report. */
  errors: string[];
  /** The commit that was checked. */
  commit: string;
  pullRequest?: number;
  shard?: { index: number; count: number };
  /** The input `run`. Only all shards together can tell that it matches nothing. */
  run?: string;
  /** The flags that make the command line check what the inputs asked for. */
  flags: string[];
  /** The repository's files that the report mentions, each with a commit in which its lines are right. */
  files: { name: string; text: string; commit?: string }[];
}

export const jobReportFile = "findings.json";

/** A shard that is missing is an error: its entries were not checked. */
export function joinShards(first: JobReport, others: JobReport[]): JobReport {
  const parts = [first, ...others].sort((a, b) => (a.shard?.index ?? 0) - (b.shard?.index ?? 0));
  const count = first.shard?.count ?? 1;
  if (parts.some((part) => part.shard?.count !== first.shard?.count)) {
    throw new InputError("The reports differ in their number of shards. Give each matrix its own `name`.");
  }
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter(
    (index) => !parts.some(({ shard }) => (shard?.index ?? 1) === index),
  );
  const commits = new Set(parts.filter(({ errors }) => errors.length === 0).map(({ commit }) => commit));
  const errors = [
    ...new Set(parts.flatMap((part) => part.errors)),
    ...(commits.size > 1 ? ["The shards did not check the same commit. Run them all again."] : []),
    ...missing.map((index) => `Shard ${index}/${count} left no report. See the log of its job.`),
  ];
  const report = joinReports(
    parts.map((part) => part.report),
    errors.length > 0,
  );
  return {
    ...first,
    shard: undefined,
    report: withRunWarning(report, first.shard && errors.length === 0 ? first.run : undefined, "Input run"),
    errors,
    files: distinct(
      parts.flatMap((part) => part.files),
      (file) => file.name,
    ),
  };
}

function distinct<T>(items: T[], key: (item: T) => string): T[] {
  return [...new Map(items.map((item) => [key(item), item])).values()];
}

const largestJobReport = 64 * 2 ** 20;

/** From an untrusted job, fields that the schema does not know are dropped. */
export async function readJobReport(file: string, trusted: boolean): Promise<JobReport> {
  try {
    if ((await stat(file)).size > largestJobReport) throw new Error("it is larger than 64 MiB");
    const data: unknown = JSON.parse(await readFile(file, "utf8"));
    const parsed = v.safeParse(jobReportSchema, data, { abortEarly: true });
    if (!parsed.success) throw new Error(`${v.getDotPath(parsed.issues[0]) ?? "its content"} is not valid`);
    return trusted ? (data as JobReport) : parsed.output;
  } catch (error) {
    throw new InputError(`${file} is no report of this version of go2pins: ${(error as Error).message}.`);
  }
}

const whole = v.pipe(v.number(), v.safeInteger());
const texts = v.array(v.string());
const commit = v.pipe(v.string(), v.regex(commitPattern));
const jobReportSchema: v.GenericSchema<unknown, JobReport> = v.object({
  report: v.omit(reportSchema, ["root", "interrupted", "sourceHashes"]),
  errors: texts,
  commit,
  pullRequest: v.optional(whole),
  shard: v.optional(v.object({ index: whole, count: v.pipe(whole, v.minValue(1), v.maxValue(999)) })),
  run: v.optional(v.string()),
  flags: texts,
  files: v.array(v.object({ name: v.string(), text: v.string(), commit: v.optional(commit) })),
});
