// Checks Go's own tests of the modelled libraries, as far as they use public names. None of them may fail in the model.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { check, folderArgument, outcomeOf, timed } from "./harness.ts";

const [sources, [onlyLibrary = "", onlyTest = ""]] = folderArgument("library-tests.ts GOROOT/src [LIBRARY [REGEXP]]");
const libraries = onlyLibrary
  ? [onlyLibrary]
  : ["sync", "sync/atomic", "context", "time", "testing/synctest", "reflect"];
const version = timed("go", ["env", "GOVERSION"], os.tmpdir()).stdout.trim();

/** Leaks and races are no failures to `go test`, and some of the tests have them on purpose. */
const flags = ["--checks", "deadlock,panic,test-failure", "--stalls", "0", "--timeout", "3s", "--threads", "1"];

/** Blanks the import or the declaration at a line, so that the other lines keep their numbers. */
function remove(lines: string[], line: number): void {
  const startsDeclaration = (text: string): boolean => /^(func|var|type|const|import) /.test(text);
  const start = lines.findLastIndex((text, index) => index <= line && startsDeclaration(text));
  const next = lines.findIndex((text, index) => index > line && startsDeclaration(text));
  if (lines[start]?.startsWith("import")) lines[line] = "";
  else lines.fill("", start, next < 0 ? lines.length : next);
}

/** Removes whatever does not compile outside the library, until the rest does. */
function prune(folder: string): void {
  for (;;) {
    const { status, stderr } = timed("go", ["test", "-c", "-vet=off", "-gcflags=-e", "-o", "tests.exe"], folder);
    if (status === 0) return;
    const errors = [...stderr.matchAll(/^(?:\.\/)?(\w+\.go):(\d+):\d+: /gm)];
    let hasChanged = false;
    for (const [, file = "", number] of errors) {
      const lines = readFileSync(path.join(folder, file), "utf8").split("\n");
      if (!lines[Number(number) - 1]) continue;
      remove(lines, Number(number) - 1);
      writeFileSync(path.join(folder, file), lines.join("\n"));
      hasChanged = true;
    }
    if (!hasChanged) throw new Error(`The tests in ${folder} do not build:\n${stderr}`);
  }
}

/** Copies the external tests in their short form, and lists those that pass under Go. */
function prepare(library: string): { folder: string; passing: string[] } {
  const digest = createHash("sha256").update(`${version} ${sources} ${library}`).digest("hex").slice(0, 16);
  const folder = path.join(os.tmpdir(), "go2pins-library-tests", digest);
  const answers = path.join(folder, "go.txt");
  if (!existsSync(answers)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, "go.mod"), `module library\n\ngo ${/\d+\.\d+/.exec(version)?.[0]}\n`);
    for (const file of readdirSync(path.join(sources, library)).filter((name) => name.endsWith("_test.go"))) {
      const source = readFileSync(path.join(sources, library, file), "utf8");
      if (!/^package \w+_test$/m.test(source) || source.includes("//go:linkname")) continue;
      const short = source.replaceAll("testing.Short()", "true").replace(/^\t(\w+ )?"(\w+\/)?internal\/.*"$/gm, "");
      writeFileSync(path.join(folder, file), short);
    }
    prune(folder);
    const binary = path.join(folder, "tests.exe");
    const names = timed(binary, ["-test.list", "^(Test|Example)"], folder).stdout.trim().split("\n");
    const passes = (name: string): boolean =>
      timed(binary, ["-test.v", "-test.run", `^${name}$`], folder, 60).stdout.includes(`--- PASS: ${name} `);
    writeFileSync(answers, names.filter(passes).join("\n"));
  }
  return { folder, passing: readFileSync(answers, "utf8").split("\n") };
}

let wrong = 0;
for (const library of libraries) {
  const { folder, passing } = prepare(library);
  const names = passing.filter((name) => new RegExp(onlyTest).test(name));
  const { results, stderr } = check(folder, [
    ...flags,
    "--total-timeout",
    "1h",
    "--run",
    `^(${names.join("|")})$`,
    ".",
  ]);
  if (results.length === 0) throw new Error(`The tests of ${library} were not checked:\n${stderr}`);
  const counts = { verified: 0, budget: 0, unsupported: 0, wrong: 0 };
  for (const name of names) {
    const result = results.find(({ entry }) => entry === name);
    const outcome = result && outcomeOf(result);
    const counted = outcome === "verified" || outcome === "budget" || outcome === "unsupported" ? outcome : "wrong";
    counts[counted]++;
    if (counted === "wrong" || counted === "unsupported")
      console.log(`${counted}: ${library}: ${name}: ${result?.message ?? "no result"}`);
  }
  wrong += counts.wrong;
  console.log(
    `${library}: of ${names.length} tests that pass in ${version}, ${counts.verified} are verified, ${counts.budget} did ` +
      `not fail in the time given, ${counts.unsupported} are unsupported and ${counts.wrong} fail.\n`,
  );
}
process.exitCode = wrong > 0 ? 1 : 0;
