// Checks every package under tests/cases against the verdicts that it states; see tests/cases/README.md.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { check, filesUnder, outcomeOf } from "../bench/harness.ts";
import { suitsGo } from "./go-release.ts";

const top = path.join(import.meta.dirname, "cases");
const files = filesUnder(top, ".go").filter((file) => !file.includes("testdata") && suitsGo(file));

function isMarked(place, mark, folder, source) {
  if (!place) return false;
  const file = path.join(folder, path.basename(place.file));
  if (!existsSync(file)) return source.some((text) => text.includes(`// in ${place.file}: ${mark}\n`));
  const [, marks = ""] = readFileSync(file, "utf8").split("\n")[place.line - 1].split("// at: ");
  return marks.split(", ").includes(mark);
}

for (const folder of new Set(files.map((file) => path.dirname(file)))) {
  const source = files.filter((file) => path.dirname(file) === folder).map((file) => readFileSync(file, "utf8"));
  const wants = [...source.join("\n").matchAll(/^\/\/ want: (.+)\n(?:\/\/.*\n)*func (\w+)/gm)];
  const config = path.join(folder, "config.json");
  const formulae = existsSync(config) ? JSON.parse(readFileSync(config, "utf8")).formulae : [];
  if (wants.length + formulae.length === 0) continue;

  test(path.relative(top, folder), () => {
    const entries = `^(${wants.map(([, , entry]) => entry).join("|")})$`;
    const { results, stderr } = check(folder, [
      "--run",
      entries,
      // Without a timeout, a proof could be given up on a slow machine.
      ...(wants.some(([, want]) => want.includes("budget")) ? [] : ["--timeout", "60s"]),
      ...(existsSync(config) ? ["--config", config] : []),
      ".",
    ]);
    const wrong = [];
    const expect = (label, wanted, mine) => {
      const got = [...new Set(mine.map(outcomeOf))];
      if (`${got.sort()}` === `${wanted.sort()}`) return;
      const told = mine.map((result) => `${outcomeOf(result)} (${result.message})`).join(", ");
      wrong.push(`${label}: want ${wanted}, got ${told || stderr}`);
    };
    for (const [comment, want, entry] of wants) {
      const mine = results.filter((result) => result.entry === entry && result.property === "built-in");
      const either = want.split("|");
      expect(entry, (either.find((one) => mine.map(outcomeOf).includes(one)) ?? want).split(/[ ,]+/), mine);
      const assumed = mine.flatMap((result) => result.assumptions).join("; ");
      for (const [, words] of comment.matchAll(/^\/\/ assumes: (.+)/gm))
        if (!assumed.includes(words)) wrong.push(`${entry}: "${words}" is not among the assumptions: ${assumed}`);
      for (const result of mine.filter(({ verdict, reason }) => verdict === "violated" || reason === "unsupported")) {
        const mark = `${entry} ${outcomeOf(result)}`;
        // Either side of a race may come second.
        const places = result.accesses?.length ? result.accesses : [result.location];
        if (!places.some((place) => isMarked(place, mark, folder, source)))
          wrong.push(`${mark}: no mark at ${result.location?.file}:${result.location?.line}`);
      }
    }
    for (const { name } of formulae) {
      const mine = results.filter((result) => result.property === name);
      expect(name, [name.startsWith("holds") ? "verified" : "formula"], mine);
    }
    const named = new Set(wants.map(([, , entry]) => entry));
    for (const { entry, property, verdict, message } of results) {
      const isStated = property === "built-in" ? named.has(entry) : formulae.some(({ name }) => name === property);
      if (verdict === "violated" && !isStated) wrong.push(`${entry}: not expected: ${message}`);
    }
    assert.deepEqual(wrong, []);
  });
}
