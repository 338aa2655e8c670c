// Runs the programs with which Go tests its own compiler under `go2pins run`, and compares with Go.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { folderArgument, go2pins, type Run, timed } from "./harness.ts";

const [suite, options] = folderArgument("go-tests.ts GOROOT/test [--missed] [REGEXP]");
const only = new RegExp(options.find((option) => option !== "--missed") ?? "");
const version = timed("go", ["env", "GOVERSION"], suite).stdout.trim();
const limitSeconds = 120;

interface Program {
  name: string;
  args: string[];
  /** Holds a copy of the program, Go's answer and the last comparison. */
  folder: string;
}

type Comparison = { outcome: "same" } | { outcome: "unsupported" | "wrong"; cause: string };

function programsIn(group: string): Program[] {
  return readdirSync(path.join(suite, group)).flatMap((file) => {
    const name = path.join(group, file);
    if (!file.endsWith(".go") || !only.test(name)) return [];
    const source = readFileSync(path.join(suite, name), "utf8");
    const [, action, ...words] = source.slice(0, source.indexOf("\n")).split(" ");
    if (action !== "run" || words.some((word) => word.endsWith(".go"))) return [];
    const digest = createHash("sha256").update(version).update(source).digest("hex").slice(0, 16);
    const folder = path.join(os.tmpdir(), "go2pins-go-tests", digest);
    mkdirSync(folder, { recursive: true });
    copyFileSync(path.join(suite, name), path.join(folder, "main.go"));
    writeFileSync(path.join(folder, "go.mod"), `module program\n\ngo ${/\d+\.\d+/.exec(version)?.[0]}\n`);
    // Words that start with a dash are for the compiler.
    return [{ name, folder, args: words[0]?.startsWith("-") ? [] : words }];
  });
}

function remembered<T>(file: string, isGood: (value: T) => boolean, compute: () => T): T {
  const known = existsSync(file) ? (JSON.parse(readFileSync(file, "utf8")) as T) : undefined;
  if (known !== undefined && isGood(known)) return known;
  const value = compute();
  writeFileSync(file, JSON.stringify(value));
  return value;
}

/** Null for a program that is meant for another system. */
function answerOfGo({ folder, args }: Program): Run | null {
  const build = timed("go", ["build", "-o", "program.exe", "."], folder);
  if (build.stderr.includes("build constraints exclude")) return null;
  return build.status === 0 ? timed(path.join(folder, "program.exe"), args, folder, limitSeconds) : build;
}

/** Of a crash, only the message counts. */
function visible({ status, stdout, stderr }: Run): string[] {
  const message = status === 2 ? stderr.replace(/(^(?:panic|fatal error): .*?)\n(?:\[signal |\n).*/ms, "$1\n") : stderr;
  return [`exit code ${status}`, ...stdout.split("\n"), ...message.split("\n")];
}

function compare(program: Program, wanted: Run): Comparison {
  const run = go2pins(program.folder, ["run", ".", "--", ...program.args], limitSeconds);
  const [got, want] = [visible(run), visible(wanted)];
  if (got.join("\n") === want.join("\n")) return { outcome: "same" };
  if (run.status === 3) return { outcome: "unsupported", cause: run.stderr.trim().split("\n").at(-1) ?? "" };
  const line = Math.max(
    got.findIndex((text, index) => index > 0 && text !== want[index]),
    0,
  );
  const shown = (lines: string[]): string =>
    JSON.stringify(
      lines
        .slice(line, line + 4)
        .join("\n")
        .slice(0, 400),
    );
  return { outcome: "wrong", cause: `${got[0]}, ${shown(got)} where Go has ${want[0]}, ${shown(want)}` };
}

const counts = { same: 0, unsupported: 0, wrong: 0 };
for (const program of [".", "chan", "ken", "interface", "typeparam"].flatMap(programsIn)) {
  const wanted = remembered(
    path.join(program.folder, "go.json"),
    () => true,
    () => answerOfGo(program),
  );
  if (wanted === null) continue;
  const comparison = remembered<Comparison>(
    path.join(program.folder, "comparison.json"),
    ({ outcome }) => options.includes("--missed") && outcome === "same",
    () => compare(program, wanted),
  );
  counts[comparison.outcome]++;
  if (comparison.outcome !== "same") console.log(`${comparison.outcome}: ${program.name}: ${comparison.cause}`);
}

const total = counts.same + counts.unsupported + counts.wrong;
console.log(`\n${counts.same} of ${total} as in ${version}, ${counts.unsupported} unsupported, ${counts.wrong} wrong.`);
process.exitCode = counts.wrong > 0 ? 1 : 0;
