// Says so when --run has selected nothing, which would otherwise pass in silence.
import { quote } from "../config/values.ts";
import type { Report } from "../results.ts";

/** `what` is the front's name for the setting. The report must not be that of a shard. */
export function withRunWarning(report: Report, run: string | undefined, what: string): Report {
  const { results, failures, interrupted, skipped, warnings = [] } = report;
  if (!run || failures || interrupted || !results.every(({ noSubtests }) => noSubtests)) return report;
  if (results.length === 0 && skipped) return report;
  const message = `${what}: ${quote(run)} matches no ${results.length > 0 ? "subtest" : "test"} of the checked packages.`;
  return { ...report, warnings: [...warnings, { message }] };
}
