// The command that checks one entry again, from the same folder and with the flags that bear on its verdict.
import path from "node:path";
import { relativePattern } from "../changes/packages.ts";
import { type Reproduce, reproduceCommand } from "../report/reproduce.ts";
import type { CheckFlag } from "./check-options.ts";
import type { Arguments } from "./flags.ts";
import type { Target } from "./targets.ts";

const keptFlags: CheckFlag[] = [
  "config",
  "skip",
  "short",
  "checks",
  "tags",
  "timeout",
  "memory",
  "stalls",
  "jitter",
  "no-fairness",
  "backend",
];

export function reproducer(
  { flags, rest }: Arguments<CheckFlag>,
  targets: readonly Target[],
  { folder, root }: { folder: string; root: string },
): Reproduce {
  const kept = keptFlags.flatMap((name) => {
    const value = flags[name]?.at(-1);
    if (value === undefined) return [];
    if (name === "short") return value === "true" ? ["--short"] : [];
    return name === "no-fairness" ? [`--${name}`] : [`--${name}`, value];
  });
  const formulae = (flags.ltl ?? []).flatMap((text) => ["--ltl", text]);
  const files = targets
    .filter((target) => target.files)
    .flatMap((target) => target.patterns.map((pattern) => path.resolve(target.folder, pattern)));
  return (result) => {
    const home = result.folder === undefined ? undefined : path.resolve(root, result.folder);
    const ownFiles = files.filter((file) => home === undefined || path.dirname(file) === home);
    const places = ownFiles.length > 0 || home === undefined ? ownFiles : [home];
    const operands = places.length > 0 ? places.map((place) => relativePattern(folder, place)) : [result.package];
    return reproduceCommand(result, [...kept, ...formulae], [...operands, ...(rest.length > 0 ? ["--", ...rest] : [])]);
  };
}
