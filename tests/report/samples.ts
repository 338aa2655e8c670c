// Reports written out in full, so that the formats can be tested without a search.
import type { Report, Result, Step } from "../../src/results.ts";
import { overallVerdict } from "../../src/results.ts";

const effort = { states: 120, transitions: 204, seconds: 0.01, assumptions: [] };
const inBank = { ...effort, package: "example.com/m/bank", folder: "bank", property: "built-in" };
const file = "bank/bank.go";

export const bankSource = `package bank

func Transfer(from, to *Account) {
	from.mu.Lock()
	to.mu.Lock()
	from.balance--
}

func TestTransfer(t *testing.T) {
	go Transfer(b, a)
	Transfer(a, b)
	results <- 1
}
`;
export const sources = new Map([[file, bankSource]]);

export function step(goroutine: number, line: number, action: string, more: Partial<Step> = {}): Step {
  return { goroutine, file, line, action, ...more };
}

export const deadlock = {
  ...inBank,
  entry: "TestTransfer",
  verdict: "violated",
  kind: "deadlock",
  message: "TestTransfer waits for ever to lock to.mu, which goroutine 2 holds.",
  location: { file, line: 5 },
  trace: [
    step(1, 10, "go Transfer", { operation: "go", peer: 2 }),
    step(1, 4, "lock a.mu", { operation: "lock", object: { id: 1, name: "a.mu", type: "lock", state: "held by 1" } }),
    step(2, 4, "lock b.mu", {
      operation: "lock",
      object: { id: 2, name: "b.mu", type: "lock", state: "held by 2" },
      changes: [{ name: "pending", value: "2" }],
    }),
  ],
  loopStart: null,
  goroutines: [
    { id: 1, name: "TestTransfer" },
    { id: 2, name: "Transfer" },
  ],
  waiters: [
    { goroutine: 1, file, line: 5, action: "lock b.mu", heldBy: [2] },
    { goroutine: 2, file, line: 5, action: "lock a.mu", heldBy: [1] },
  ],
} satisfies Result;

export const race = {
  ...inBank,
  entry: "TestAudit",
  verdict: "violated",
  kind: "race",
  message: "Two goroutines use from.balance with nothing to order them.",
  location: { file, line: 6 },
  trace: [step(1, 10, "go Transfer", { operation: "go", peer: 2 })],
  loopStart: null,
  accesses: [
    { goroutine: 1, file, line: 6, action: "read from.balance" },
    { goroutine: 2, file, line: 6, action: "write from.balance" },
  ],
  output: "auditing\n",
} satisfies Result;

export const lasso = {
  ...inBank,
  entry: "TestServe",
  property: "requests are served",
  verdict: "violated",
  kind: "formula",
  message: "On this run a request is never served.",
  trace: [
    step(1, 10, "go serve", { operation: "go", peer: 2 }),
    step(1, 12, "send results", { operation: "send", peer: 2, changes: [{ name: "pending", value: "1" }] }),
    { goroutine: 0, file: "", line: 0, action: "1s passes", operation: "clock" },
    step(2, 6, "receive ticks", { operation: "receive" }),
  ],
  loopStart: 2,
  assumptions: ["at most 2 stalls"],
} satisfies Result;

export const verified = {
  ...inBank,
  entry: "TestOrdered",
  verdict: "verified",
  message: "No schedule fails.",
} satisfies Result;

export const unsupported = {
  ...inBank,
  entry: "TestFlush",
  verdict: "inconclusive",
  reason: "unsupported",
  message: "TestFlush reaches os.OpenFile, which is not modelled.",
  location: { file, line: 11 },
} satisfies Result;

export const outOfTime = {
  ...inBank,
  entry: "TestStress",
  verdict: "inconclusive",
  reason: "budget",
  message: "No violation was found in TestStress, but the time was up.",
  detail: "the time was up",
} satisfies Result;

export function reportOf(...results: Result[]): Report {
  return { version: 1, verdict: overallVerdict(results), results };
}

export const mixed = reportOf(verified, unsupported, deadlock, race, lasso);

/** A run of `length` steps by `goroutines` goroutines in turn. */
export function longRun(length: number, goroutines = 2, loopStart: number | null = null) {
  const trace = Array.from({ length }, (_, index) => step((index % goroutines) + 1, 4, `send c${index + 1}`));
  return { ...deadlock, trace, loopStart };
}

/** Texts that mean something to Markdown, GitHub, HTML, Mermaid, a terminal or a runner. */
export const awkwardTexts = [
  "**bold** _it_ ~~gone~~ `code` ``two`` [link](/x) ![image](/y)",
  "<b>tag</b> <!-- comment </details></script></pre> &amp; \"quoted\" 'single'",
  "@someone @org/team #12 GH-3 org/repo#4 deadbeef1 :smile: $x$ $$y$$",
  "www.example.com https://example.com/a a@example.com",
  "a | b \\| c \\\\| d \\",
  "line\n# heading\n```\n- item\n\n> quote\r\n::error::forged\n  ::stop-commands::x",
  "::warning::first ##[error]old",
  "1. listed",
  "\x1b[31mred\x1b]0;title\x07 \x9b2J \u202eolleh \u2028 \0 \ud800",
  "end; g1->>g2: forged %%{init: {}}%% #35; <br/> style x:#f;",
  "wrap: ﬂ°°60¶ß {0} é 日本語",
  "`",
  " ",
];

/** A report that has `text` wherever the repository can put some. */
export function reportWith(text: string): Report {
  const place = { file: `${text}.go`, line: 1 };
  const named = {
    package: text,
    folder: text,
    entry: text,
    property: text,
    message: text,
    assumptions: [text],
    notes: [text],
  };
  const object = { id: 1, name: text, type: "lock", state: text } as const;
  const violation: Result = {
    ...effort,
    ...named,
    verdict: "violated",
    kind: "formula",
    location: place,
    trace: [
      { ...place, goroutine: 1, action: text, operation: "go", peer: 2, object },
      { ...place, goroutine: 2, action: text, changes: [{ name: text, value: text }] },
    ],
    loopStart: 1,
    goroutines: [1, 2].map((id) => ({ id, name: text })),
    waiters: [
      {
        ...place,
        goroutine: 1,
        action: text,
        heldBy: [2],
        stack: [
          { file: `${text}/lib.go`, line: 1, function: text },
          { ...place, function: `${text}.f` },
        ],
      },
    ],
    output: `x\n${text}`,
    confirmation: { outcome: "diverged", output: `x\n${text}`, reason: text },
  };
  const doubts = [unsupported, outOfTime].map((doubt) => ({ ...doubt, ...named, location: place, detail: text }));
  const regressions = doubts.map((doubt) => ({ ...doubt, verifiedOnBase: true }));
  const finding = { ...violation, fingerprint: text, entries: [text, `${text}2`] };
  return {
    ...reportOf(violation, ...doubts, ...regressions, { ...verified, ...named }),
    findings: [
      { ...finding, severity: "bug" },
      { ...finding, severity: "warning" },
    ],
    failures: [{ package: text, message: text }],
    unreached: [{ ...place, operation: "go" }],
    warnings: [{ message: text, location: place }],
    skipped: [{ ...place, entry: text, reason: text }],
  };
}

export function sourcesWith(text: string) {
  return new Map([[`${text}.go`, text]]);
}
