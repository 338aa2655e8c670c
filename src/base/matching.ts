// Which finding of the base commit has the same cause as one of the work tree.
import { readFile } from "node:fs/promises";
import path from "node:path";
import { type LineRange, lineAt } from "../changes/lines.ts";
import { loadGoSyntax } from "../changes/syntax.ts";
import { tokensOf } from "../findings/code.ts";
import { readGoFiles } from "../report/sources.ts";
import type { Finding, Location } from "../results.ts";
import { atBase, type Base, formerFolder, inRepository } from "./tree.ts";

/** How a line at fault can correspond to one of the base, from the surest way to the least sure. */
const likenesses = ["unchanged", "edited", "moved"] as const;
type Likeness = (typeof likenesses)[number];

/** A finding, and one of its lines at fault. */
type Fault = [Finding, Location];

const codeOf = async (file: string): Promise<string[][]> =>
  (await readFile(file, "utf8").catch(() => "")).split("\n").map(tokensOf);

/** The same but for literals, and for names of which the file has lost the one and gained the other. */
function isRenamed(now: string[], before: string[], file: string[][], formerFile: string[][]): boolean {
  const [names, formerNames] = [new Set(file.flat()), new Set(formerFile.flat())];
  const isLiteral = (text: string): boolean => /^["'`\d]/.test(text);
  const corresponds = (text: string, former = ""): boolean =>
    text === former || (isLiteral(text) && isLiteral(former)) || (!names.has(former) && !formerNames.has(text));
  return now.length === before.length && now.every((text, index) => corresponds(text, before[index]));
}

/** What races or blocks on a line, without the variables that lead to it: "write done" of "write q.done". */
function operationsAt({ accesses = [], waiters = [] }: Finding, { file, line }: Location): string[] {
  return [...accesses, ...waiters]
    .filter((end) => end.file === file && end.line === line)
    .map(({ action }) => action.replace(/[\p{L}\p{N}_]+\./gu, ""));
}

/** The tokens of a test or of main, in the package of a folder. */
export async function codeOfEntry(folder: string, entry: string): Promise<string | undefined> {
  const syntax = await loadGoSyntax();
  const declarations = [...readGoFiles(folder, ".").values()]
    .filter((text) => text.includes(entry))
    .map((text) =>
      syntax.read(
        text,
        (root) =>
          root.namedChildren.find(
            (node) => node.type === "function_declaration" && node.childForFieldName("name")?.text === entry,
          )?.text,
      ),
    );
  return declarations.find(Boolean)?.split("\n").flatMap(tokensOf).join(" ");
}

export class Matcher {
  private readonly ranges = new Map<string, Promise<LineRange>>();
  private readonly files = new Map<string, Promise<string[][]>>();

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
      const code = (await this.code(path.join(this.base.root, place.file)))[place.line - 1]?.join(" ");
      let isMoved = false;
      for (const { before } of this.base.changes) {
        const lines = before?.endsWith(".go") ? await this.code(path.join(this.base.folder, before)) : [];
        isMoved ||= lines.some((tokens) => tokens.join(" ") === code);
      }
      if (!isMoved) return false;
    }
    return true;
  }

  private async hasSameCause(now: Finding, before: Finding, least: number): Promise<boolean> {
    const [places, formerPlaces] = [now.cause ?? [], before.cause ?? []];
    if (now.kind !== before.kind || now.property !== before.property || places.length !== formerPlaces.length)
      return false;
    if (places.length === 0) return formerFolder(now.folder ?? ".", this.base) === before.folder;
    const free = new Set(formerPlaces);
    for (const place of places) {
      for (const former of free) {
        const likeness = await this.likeness([now, place], [before, former]);
        if (likeness && likenesses.indexOf(likeness) <= least && free.delete(former)) break;
      }
    }
    return free.size === 0;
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

  private code(file: string): Promise<string[][]> {
    const code = this.files.get(file) ?? codeOf(file);
    this.files.set(file, code);
    return code;
  }

  private async likeness([finding, now]: Fault, [twin, before]: Fault): Promise<Likeness | undefined> {
    const { base } = this;
    const [range, name] = [await this.formerLines(now), inRepository(base, before.file)];
    const isInPlace = range?.file === name && range.first <= before.line && before.line <= range.last;
    if (range?.unchanged) return isInPlace ? "unchanged" : undefined;
    // To git, code that was moved is new. Then its old place has changed as well.
    if (!base.changes.some((change) => change.before === name)) return undefined;
    const [file, formerFile] = [
      await this.code(path.join(base.root, now.file)),
      await this.code(atBase(base, before.file)),
    ];
    const [code = [], formerCode = []] = [file[now.line - 1], formerFile[before.line - 1]];
    if (code.join(" ") === formerCode.join(" ")) return isInPlace ? "unchanged" : "moved";
    // One edit can mend a fault and bring another, so it is not enough that a line takes the other's place.
    const doesTheSame = operationsAt(finding, now).some((each) => operationsAt(twin, before).includes(each));
    return isInPlace && (doesTheSame || isRenamed(code, formerCode, file, formerFile)) ? "edited" : undefined;
  }
}
