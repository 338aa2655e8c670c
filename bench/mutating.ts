// Small faults of concurrency, planted in Go source that gofmt has laid out. No mutation moves a line.

export interface Mutation {
  operator: string;
  /** From 1. */
  line: number;
  /** The new text of each changed line, by its index. */
  edits: Map<number, string>;
}

/** A critical section. `unlock` is the line of the deferred unlock, or the last of several. */
interface Section {
  lock: number;
  unlocks: number[];
  end: number;
  indent: string;
  unlockCall: string;
}

function sectionsOf(lines: string[]): Section[] {
  return lines.flatMap((text, lock) => {
    const [, indent, subject, shared] = /^(\t+)([\w.]+)\.(R?)Lock\(\)$/.exec(text) ?? [];
    if (indent === undefined) return [];
    const unlockCall = `${subject}.${shared}Unlock()`;
    const unlocks: number[] = [];
    let end = lock + 1;
    for (; lines[end] === "" || lines[end]?.startsWith(indent); end++) {
      if (lines[end]?.trim().replace(/^defer /, "") === unlockCall) unlocks.push(end);
      if (lines[end] === indent + unlockCall) break;
    }
    return unlocks.length > 0 ? [{ lock, unlocks, end, indent, unlockCall }] : [];
  });
}

function* mutationsOfSection(lines: string[], section: Section, all: Section[]): Generator<Mutation> {
  const { lock, unlocks, end, indent, unlockCall } = section;
  const lockCall = lines[lock]?.trim();
  yield { operator: "lock removed", line: lock + 1, edits: new Map([lock, ...unlocks].map((at) => [at, ""])) };

  const starts = new RegExp(`^${indent}(?!defer |case |default:)[\\w*]`);
  const statements = lines.flatMap((text, at) => (lock < at && at < end && starts.test(text) ? [at] : []));
  const middle = statements[statements.length >> 1];
  if (statements.length > 1 && middle !== undefined) {
    const text = `${indent}${unlockCall}; ${lockCall}; ${lines[middle]?.trim()}`;
    yield { operator: "section split", line: middle + 1, edits: new Map([[middle, text]]) };
  }

  const inner = all.find((other) => lock < other.lock && other.lock < end && other.indent === indent);
  if (inner && inner.unlockCall !== unlockCall) {
    const edits = new Map<number, string>().set(lock, lines[inner.lock] ?? "").set(inner.lock, lines[lock] ?? "");
    yield { operator: "locks swapped", line: lock + 1, edits };
  }
}

const lineOperators: [string, RegExp, string][] = [
  ["buffer removed", /(make\(chan [^,]+), (?!0\))[\w.]+\)/, "$1)"],
  ["Done dropped", /^\t+(defer )?[\w.]+\.Done\(\)$/, ""],
  ["Signal dropped", /^\t+(defer )?[\w.]+\.(Signal|Broadcast)\(\)$/, ""],
  ["close dropped", /^\t+(defer )?close\([\w.]+\)$/, ""],
];

export function mutationsOf(source: string): Mutation[] {
  const lines = source.split("\n");
  const sections = sectionsOf(lines);
  const ofLines = lines.flatMap((text, at) =>
    lineOperators
      .filter(([, pattern]) => pattern.test(text) && !text.trim().startsWith("//"))
      .map(([operator, pattern, replacement]) => ({
        operator,
        line: at + 1,
        edits: new Map([[at, text.replace(pattern, replacement)]]),
      })),
  );
  return [...sections.flatMap((section) => [...mutationsOfSection(lines, section, sections)]), ...ofLines];
}

export function mutate(source: string, { edits }: Mutation): string {
  return source
    .split("\n")
    .map((text, at) => edits.get(at) ?? text)
    .join("\n");
}
