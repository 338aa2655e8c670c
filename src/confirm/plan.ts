// Fits a schedule to the source as it is now, and writes the plan that boilerplate/reproduce/plan.go declares.
import type { Location, Schedule, Turn } from "../results.ts";
import type { Point, PointedFile } from "./points.ts";
import { canHold, isAccess, type Numbers } from "./rewrite.ts";

/** Finds a file of the report among those of the exporter's reply. */
export type FileOf = (name: string) => PointedFile | undefined;

export interface Fitting {
  gates: Map<PointedFile, Map<Point, Numbers>>;
  /** The gates whose turns are left out. One that the source has lost is not among them: the run must stop there. */
  unenforced: Set<number>;
}

export function fit(schedule: Schedule, fileOf: FileOf): Fitting {
  const fitting: Fitting = { gates: new Map(), unenforced: new Set() };
  for (const [index, { file: name, line, column, part }] of schedule.gates.entries()) {
    const file = fileOf(name);
    const point = file?.points.find(
      (each) => each.line === line && each.column === column && (part || !isAccess(each)),
    );
    if (file && point && canHold(point, part)) {
      const points = fitting.gates.get(file) ?? new Map<Point, Numbers>();
      fitting.gates.set(file, points.set(point, { ...points.get(point), [part ?? "main"]: index + 1 }));
    } else if (point || part) {
      fitting.unenforced.add(index + 1);
    }
  }
  return fitting;
}

/** The lines of a file by which Go's stacks may show a place. */
export interface Lines {
  file: string;
  from: number;
  to: number;
}

export function linesOf({ file: name, line }: Location, fileOf: FileOf): Lines {
  const file = fileOf(name);
  const deferred = file?.points.find((point) => point.line === line && point.form === "defer");
  return { file: file?.path ?? name, from: line, to: deferred?.form === "defer" ? deferred.lastLine : line };
}

export interface Launch {
  folder: string;
  args: string[];
  waiters: (Lines & { goroutine: number })[];
  crashes: boolean;
}

/** JSON's strings are Go's too, but for these. */
const quoted = (text: string): string => JSON.stringify(text.toWellFormed()).replaceAll("\uFEFF", "\\ufeff");

function turnLiteral({ goroutine, gate = 0, ...turn }: Turn, number: number): string {
  const fields = [
    `goroutine: ${goroutine}, gate: ${gate}, number: ${number}`,
    ...(turn.case ? [`selects: true, choice: ${turn.case.index}`] : []),
    ...(turn.order ? [`order: []int{${turn.order.join(", ")}}`] : []),
    ...(turn.draws ? [`draws: []uint64{${turn.draws.join(", ")}}`] : []),
    ...(turn.starts ? [`starts: ${turn.starts}`] : []),
    ...(turn.due ? [`due: ${turn.due}`] : []),
    ...(turn.nanoseconds ? [`nanoseconds: ${turn.nanoseconds}`] : []),
  ];
  return `{${fields.join(", ")}},`;
}

export function planSource(schedule: Schedule, { unenforced }: Fitting, launch: Launch): string {
  const literals = (turns: Turn[], first: number): string[] =>
    turns.flatMap((turn, index) => {
      if (!unenforced.has(turn.gate ?? 0)) return turnLiteral(turn, first + index);
      return turn.nanoseconds ? turnLiteral({ goroutine: 0, nanoseconds: turn.nanoseconds }, first + index) : [];
    });
  const turns = literals(schedule.turns, 1);
  return [
    "package reproduce",
    "var given = plan{",
    `folder: ${quoted(launch.folder)}, args: []string{${launch.args.map(quoted).join(", ")}},`,
    `epoch: ${schedule.epoch}, pending: ${turns.length}, crashes: ${launch.crashes},`,
    "gates: []gate{{},",
    ...schedule.gates.map(
      ({ file, line, part }) => `{${quoted(`${file}:${line}`)}, ${part !== undefined && part !== "start"}},`,
    ),
    "}, turns: []turn{",
    ...turns,
    ...literals(schedule.pending, schedule.turns.length + 1),
    "}, waiters: []waiter{",
    ...launch.waiters.map(({ goroutine, file, from, to }) => `{${goroutine}, ${quoted(file)}, ${from}, ${to}},`),
    "}}",
    "func init() { start(given) }\n",
  ].join("\n");
}
