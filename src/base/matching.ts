// Which finding of the base commit has the same cause as one of the work tree.
import { readFile } from "node:fs/promises";
import path from "node:path";
import { type LineRange, lineAt } from "../changes/lines.ts";
import type { Finding, Location } from "../results.ts";
import { atBase, type Base, formerFolder, inRepository } from "./tree.ts";

/** How a line at fault can correspond to one of the base, from the surest way to the least sure. */
const likenesses = ["unchanged", "edited", "moved"] as const;
type Likeness = (typeof likenesses)[number];

const linesOf = async (file: string): Promise<string[]> =>
  (await readFile(file, "utf8").catch(() => "")).split("\n").map((line) => line.trim());

export class Matcher {
  private readonly ranges = new Map<string, Promise<LineRange>>();

  constructor(private readonly base: Base) {}

  /** Each former finding stands for one at most, so that a copy of a faulty line is new. */
  async twins(findings: readonly Finding[], former: readonly Finding[]): Promise<Map<Finding, Finding>> {
    const twins = new Map<Finding, Finding>();
    const free = new Set(former);
    for (const least of likenesses.keys()) {
      for (const finding of findings) {
        for (const candidate of free) {
          if (twins.has(finding) || !(await this.hasSameCause(finding, candidate, least))) continue;
          twins.set(finding, candidate);
          free.delete(candidate);
        }
      }
    }
    return twins;
  }

  /** False if a line at fault is an addition that the base has nowhere, so that no search of the base can find it. */
  async mayBeOld({ cause = [] }: Finding): Promise<boolean> {
    for (const place of cause) {
      const range = await this.formerLines(place);
      if (range && range.first <= range.last) continue;
      const text = (await linesOf(path.join(this.base.root, place.file)))[place.line - 1] ?? "";
      let isMoved = false;
      for (const { before } of this.base.changes)
        isMoved ||= !!before?.endsWith(".go") && (await linesOf(path.join(this.base.folder, before))).includes(text);
      if (!isMoved) return false;
    }
    return true;
  }

  private async hasSameCause(now: Finding, before: Finding, least: number): Promise<boolean> {
    const [places, formerPlaces] = [now.cause ?? [], before.cause ?? []];
    if (now.kind !== before.kind || now.property !== before.property || places.length !== formerPlaces.length)
      return false;
    if (places.length === 0) return formerFolder(now.folder ?? ".", this.base) === before.folder;
    for (const place of places) {
      const found = await Promise.all(formerPlaces.map((former) => this.likeness(place, former)));
      if (!found.some((likeness) => likeness && likenesses.indexOf(likeness) <= least)) return false;
    }
    return true;
  }

  /** Nothing for a line of a new file. */
  private async formerLines({ file, line }: Location): Promise<(LineRange & { file: string }) | undefined> {
    const { repository, commit, changes } = this.base;
    const after = inRepository(this.base, file);
    const change = changes.find((each) => each.after === after);
    if (!change) return { file: after, first: line, last: line, unchanged: true };
    if (change.before === undefined) return undefined;
    const range =
      this.ranges.get(`${file}:${line}`) ?? lineAt(repository, commit, { before: change.before, after }, line);
    this.ranges.set(`${file}:${line}`, range);
    return { file: change.before, ...(await range) };
  }

  private async likeness(now: Location, before: Location): Promise<Likeness | undefined> {
    const { base } = this;
    const [range, file] = [await this.formerLines(now), inRepository(base, before.file)];
    if (range?.file === file && range.first <= before.line && before.line <= range.last)
      return range.unchanged ? "unchanged" : "edited";
    // To git, code that was moved is new. Then its old place has changed as well.
    if (range?.unchanged || !base.changes.some((change) => change.before === file)) return undefined;
    const [text, formerText] = await Promise.all([
      linesOf(path.join(base.root, now.file)),
      linesOf(atBase(base, before.file)),
    ]);
    return text[now.line - 1] === formerText[before.line - 1] ? "moved" : undefined;
  }
}
