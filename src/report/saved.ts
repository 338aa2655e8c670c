// Reads a report back from its JSON. Unknown fields are dropped, since a later version may add some.
import * as v from "valibot";
import { InputError } from "../errors.ts";
import {
  builtInKinds,
  caveats,
  concurrentOperations,
  confirmationOutcomes,
  gateParts,
  operations,
  type Report,
  severities,
} from "../results.ts";

const natural = v.pipe(v.number(), v.integer(), v.minValue(0));
const place = { file: v.string(), line: natural };
const location = v.optional(v.object(place));
const act = { ...place, goroutine: natural, action: v.string() };
const frames = v.optional(v.array(v.object({ ...place, function: v.string() })));
const goroutineIds = v.optional(v.array(natural));
const flag = v.optional(v.boolean());

const step = v.object({
  ...act,
  operation: v.optional(v.fallback(v.picklist(operations), "other")),
  peer: v.optional(natural),
  object: v.optional(
    v.object({
      id: v.number(),
      name: v.string(),
      type: v.fallback(v.picklist(["channel", "lock", "other"]), "other"),
      state: v.string(),
    }),
  ),
  changes: v.optional(v.array(v.object({ name: v.string(), value: v.string() }))),
  blocked: flag,
  decides: flag,
});

const decimal = v.pipe(
  v.string(),
  v.check((text) => /^\d{1,20}$/.test(text) && BigInt(text) < 2n ** 64n, "it is not a number below 2^64"),
);
const turn = v.object({
  goroutine: natural,
  gate: v.optional(natural),
  case: v.optional(v.object({ index: v.pipe(v.number(), v.integer(), v.minValue(-1)) })),
  order: v.optional(v.array(natural)),
  draws: v.optional(v.array(decimal)),
  nanoseconds: v.optional(decimal),
  stall: v.optional(v.boolean()),
  due: v.optional(decimal),
  starts: v.optional(natural),
});
const pattern = v.array(v.array(v.string()));
const schedule = v.pipe(
  v.object({
    epoch: natural,
    gates: v.array(v.object({ ...place, column: natural, part: v.optional(v.picklist(gateParts)) })),
    turns: v.array(turn),
    pending: v.array(turn),
    obstacle: v.optional(v.string()),
    companion: v.optional(v.string()),
    files: v.optional(v.array(v.string())),
    tags: v.optional(v.array(v.string())),
    args: v.optional(v.array(v.string())),
    tests: v.optional(v.object({ run: pattern, skip: pattern, short: v.boolean(), verbose: v.boolean() })),
  }),
  v.check(
    ({ gates, turns, pending }) =>
      [...turns, ...pending].every(({ goroutine, gate = 0 }) => goroutine === 0 || gates[gate - 1] !== undefined),
    "a turn names a gate that is not there",
  ),
);

const anyResult = {
  package: v.string(),
  entry: v.string(),
  property: v.string(),
  message: v.string(),
  states: natural,
  transitions: natural,
  seconds: v.number(),
  assumptions: v.array(v.string()),
  notes: v.optional(v.array(v.string())),
  folder: v.optional(v.string()),
  preexisting: flag,
  noSubtests: flag,
};

const violation = {
  ...anyResult,
  verdict: v.literal("violated"),
  kind: v.picklist([...builtInKinds, "formula"]),
  location,
  severity: v.optional(v.picklist(severities)),
  caveat: v.optional(v.picklist(caveats)),
  cause: frames,
  fingerprints: v.optional(v.array(v.string())),
  trace: v.array(step),
  loopStart: v.nullable(natural),
  stall: v.optional(v.pipe(v.number(), v.minValue(0))),
  goroutines: v.optional(v.array(v.object({ id: natural, name: v.string(), startedAt: location }))),
  waiters: v.optional(
    v.array(v.object({ ...act, heldBy: goroutineIds, waitsFor: goroutineIds, root: flag, stack: frames })),
  ),
  accesses: v.optional(v.array(v.object({ ...act, stack: frames }))),
  output: v.optional(v.string()),
  schedule: v.optional(schedule),
  confirmation: v.optional(
    v.object({ outcome: v.picklist(confirmationOutcomes), output: v.string(), reason: v.optional(v.string()) }),
  ),
};

const loopsWithinTrace = <Run extends { loopStart: number | null; trace: unknown[] }>(): v.CheckAction<Run, string> =>
  v.check(({ loopStart, trace }) => (loopStart ?? 0) <= trace.length, "loopStart lies past the end of the trace");

const result = v.variant("verdict", [
  v.object({ ...anyResult, verdict: v.literal("verified") }),
  v.object({
    ...anyResult,
    verdict: v.literal("inconclusive"),
    reason: v.picklist(["budget", "unsupported"]),
    location,
    detail: v.optional(v.string()),
    verifiedOnBase: flag,
  }),
  v.pipe(v.object(violation), loopsWithinTrace()),
]);

const finding = v.pipe(
  v.object({ ...violation, fingerprint: v.string(), severity: v.picklist(severities), entries: v.array(v.string()) }),
  loopsWithinTrace(),
);

export const reportSchema = v.object({
  version: v.literal(1, (issue) => `this go2pins reads version 1, not ${issue.received}`),
  verdict: v.picklist(["verified", "violated", "inconclusive"]),
  results: v.array(result),
  findings: v.optional(v.array(finding)),
  unreached: v.optional(v.array(v.object({ ...place, operation: v.picklist(concurrentOperations) }))),
  warnings: v.optional(v.array(v.object({ message: v.string(), location }))),
  skipped: v.optional(v.array(v.object({ ...place, entry: v.string(), reason: v.string() }))),
  root: v.optional(v.string()),
  sequential: v.optional(natural),
  failures: v.optional(v.array(v.object({ package: v.string(), message: v.string() }))),
  interrupted: v.optional(v.boolean()),
  sourceHashes: v.optional(v.record(v.string(), v.string())),
});

function parseJson(bytes: Uint8Array, label: string): unknown {
  // Windows PowerShell's ">" writes UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = text.trim() === "" ? "it is empty" : (error as Error).message.replace(/\s+/g, " ");
    throw new InputError(`${label}: this is not JSON (${cause}). Save a report with go2pins check --format json.`);
  }
}

/** `label` names the file in errors. */
export function parseSavedReport(bytes: Uint8Array, label: string): Report {
  const parsed = v.safeParse(reportSchema, parseJson(bytes, label), { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const where = v.getDotPath(issue)?.replace(/\.(\d+)/g, "[$1]") ?? "the top level";
  const fault = issue.received === "undefined" ? " is missing" : `: ${issue.message.slice(0, 200)}`;
  throw new InputError(`${label}: this is not a report of go2pins check: ${where}${fault}.`);
}
