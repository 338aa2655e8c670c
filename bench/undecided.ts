// Of the entries that an earlier release leaves at `budget` after 5 s, how many does this one decide in 5 s? FOLDER is a
// checkout, and EARLIER that release's dist/cli.js. Further arguments, such as packages or --run, choose the entries.
import type { Report } from "../src/results.ts";
import { check, folderArgument, outcomeOf, timed } from "./harness.ts";

const [folder, [earlier = "", ...chosen]] = folderArgument("undecided.ts FOLDER EARLIER [ARGUMENT]...");
const flags = ["--timeout", "5s", "--total-timeout", "24h"];
const args = ["check", "--format", "json", "--no-reuse", ...flags, ...(chosen.length > 0 ? chosen : ["./..."])];
const { stdout, stderr } = timed(process.execPath, [earlier, ...args], folder, 86_400);
if (!stdout.startsWith("{")) throw new Error(`The earlier release gave no report:\n${stderr}`);
const open = (JSON.parse(stdout) as Report).results.filter((result) => outcomeOf(result) === "budget");

const counts: Record<string, number> = { verified: 0, violated: 0, inconclusive: 0 };
for (const name of new Set(open.map((result) => result.package))) {
  const entries = open.filter((result) => result.package === name).map(({ entry }) => entry);
  const { results } = check(folder, [...flags, "--run", `^(${entries.join("|")})$`, name]);
  for (const entry of entries) {
    const result = results.find((other) => other.entry === entry);
    const verdict = result?.verdict ?? "inconclusive";
    counts[verdict] = (counts[verdict] ?? 0) + 1;
    console.log(`${name} ${entry}: ${result ? outcomeOf(result) : "no result"}`);
  }
}
console.log(`Of ${open.length} entries: ${JSON.stringify(counts)}`);
