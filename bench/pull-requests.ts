// The time that a check takes for a change to one package of each repository in a folder, with default flags and warm caches.
import { appendFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { check, folderArgument, modulesIn, outcomeOf, testedFiles, timed } from "./harness.ts";

const [corpus, chosen] = folderArgument("pull-requests.ts REPOSITORIES [NAME]...");
const names = chosen.length > 0 ? chosen : modulesIn(corpus);
const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-pull-requests-"));

/** The largest source file of a package that has tests. */
function fileToChange(root: string): string {
  const [largest] = testedFiles(root).sort((a, b) => statSync(b).size - statSync(a).size);
  if (largest === undefined) throw new Error(`${root} has no package with tests.`);
  return largest;
}

const times: number[] = [];
try {
  for (const name of names) {
    const root = path.join(scratch, name);
    timed("git", ["clone", "--quiet", path.join(corpus, name), root], scratch);
    const file = fileToChange(root);
    // This compiles the dependencies, as an earlier run would have.
    timed("go", ["vet", "./..."], root);
    appendFileSync(file, "\nvar addedByPullRequest = make(chan int)\n");
    const { results, seconds, stderr } = check(root, ["--since", "HEAD"]);
    if (results.length === 0) throw new Error(`go2pins checked nothing in ${name}: ${stderr}`);
    const outcomes = results.map(outcomeOf);
    const counts = [...new Set(outcomes)]
      .sort()
      .map((one) => `${outcomes.filter((each) => each === one).length} ${one}`);
    console.log(`${path.relative(scratch, file)}: ${seconds.toFixed(0)} s; ${counts.join(", ")}`);
    times.push(seconds);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
times.sort((a, b) => a - b);
console.log(`The median is ${times[times.length >> 1]?.toFixed(0)} s, and the longest ${times.at(-1)?.toFixed(0)} s.`);
