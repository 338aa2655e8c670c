// Usage: test.ts [FILE | FOLDER]...   Runs the tests (default: all of tests/) on a bundle built from the present source.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import path from "node:path";

const root = path.resolve(import.meta.dirname, "..");

/** Node 20 expands no patterns, and would not take a .ts file in a folder for a test. */
function testFiles(place: string): string[] {
  if (!statSync(place).isDirectory()) return [place];
  return readdirSync(place, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".test.ts"))
    .sort()
    .map((name) => path.join(place, name));
}

function runNode(args: string[], env: NodeJS.ProcessEnv = process.env): number {
  return spawnSync(process.execPath, ["--import", "tsx", ...args], { cwd: root, env, stdio: "inherit" }).status ?? 1;
}

const places = process.argv.length > 2 ? process.argv.slice(2) : ["tests"];
const files = places.flatMap((place) => testFiles(path.resolve(root, place)));
if (files.length === 0) throw new Error(`There is no *.test.ts file in ${places.join(", ")}.`);

const dist = mkdtempSync(path.join(tmpdir(), "go2pins-dist-"));
try {
  const flags = ["--test", "--test-reporter=spec", `--test-concurrency=${availableParallelism()}`];
  process.exitCode =
    runNode(["scripts/bundle.ts", dist]) ||
    runNode([...flags, ...files], { ...process.env, GO2PINS_DIST: dist, GO2PINS_SANITY: "1" });
} finally {
  rmSync(dist, { recursive: true, force: true });
}
