// Runs GoKer, the bug kernels of GoBench (Yuan et al., CGO 2021), unmodified.
import path from "node:path";
import { check, filesUnder, folderArgument, outcomeOf } from "./harness.ts";

const [suite, [only = ""]] = folderArgument("goker.ts GOBENCH/gobench/goker [REGEXP]");

/** The suite's own two classes of bug, and the kinds that fit each. */
const fitting: Record<string, string[]> = {
  blocking: ["deadlock", "leak", "livelock"],
  nonblocking: ["race", "panic", "test-failure"],
};

const files = filesUnder(suite, "_test.go").filter((file) => new RegExp(only).test(file));
const times: number[] = [];
const misses: string[] = [];
for (const file of files) {
  const name = path.relative(suite, path.dirname(file));
  const { results, seconds, stderr } = check(path.dirname(file), ["."]);
  const outcomes = results.map(outcomeOf);
  console.log(`${name.padEnd(32)} ${seconds.toFixed(1).padStart(5)} s  ${outcomes.join(", ")}`);
  if (fitting[name.split(path.sep)[0] ?? ""]?.some((kind) => outcomes.includes(kind))) times.push(seconds);
  else
    misses.push(
      `${name}: ${results.map(({ message }) => message).join(" ") || stderr.trim() || "No test is an entry."}`,
    );
}

times.sort((a, b) => a - b);
console.log(`\n${times.length} of ${files.length} found with a kind that fits.`);
console.log(
  `Source to verdict: median ${times[times.length >> 1]?.toFixed(1)} s, slowest ${times.at(-1)?.toFixed(1)} s.`,
);
for (const miss of misses) console.log(`miss: ${miss}`);
