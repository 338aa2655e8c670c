// Tells which test programs are meant for the Go on PATH.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const tags = execFileSync("go", ["list", "-f", "{{context.ReleaseTags}}", "unsafe"], { encoding: "utf8" });
const releases = tags.match(/go1\.\d+/g);

/** Knows the constraints `go1.N` and `!go1.N`, alone on their line. */
export function suitsGo(file: string): boolean {
  const [, negated, release] = /^\/\/go:build (!?)(go1\.\d+)$/m.exec(readFileSync(file, "utf8")) ?? [];
  return release === undefined || releases.includes(release) !== (negated === "!");
}
