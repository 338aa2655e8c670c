// Puts the calls of boilerplate/reproduce at the gates of a file. Every line keeps its number.
import type { Gate } from "../results.ts";
import { Edits } from "./edits.ts";
import type { Point, PointedFile } from "./points.ts";

const library = "go2pins_";

/** The numbers of the gates at one point. `main` is the one that is no part. */
export type Numbers = Partial<Record<NonNullable<Gate["part"]> | "main", number>>;

type Form<Name extends Point["form"]> = Extract<Point, { form: Name }>;

/** Whether a gate at this point can hold a goroutine. */
export function canHold(point: Point, part: Gate["part"]): boolean {
  const { form } = point;
  if (part === "relock") return form === "condWait";
  if (point.form === "go") return part === "start" ? "whole" in point : part === undefined && "operand" in point;
  if (part === "start") return false;
  if (part === "read") return ["read", "update", "operand"].includes(form);
  if (part === "write") return ["write", "update", "operand"].includes(form);
  return form === "random" ? randomCalls.has(point.function) || "operand" in point : form !== "none";
}

export const isAccess = ({ form }: Point): boolean => ["read", "write", "update"].includes(form);

export function rewrite(source: Buffer, file: PointedFile, gates: Map<Point, Numbers>, importPath: string): Buffer {
  const edits = new Edits(source);
  edits.insert(file.clauseEnd, `; import ${gates.size > 0 ? library : "_"} ${JSON.stringify(importPath)}`);
  // An operation's gate comes after those of the accesses in its operand, so it must be the outer.
  const outerFirst = [...gates].sort(([a], [b]) => Number(a.form === "read") - Number(b.form === "read"));
  for (const [point, numbers] of outerFirst) addGates(edits, point, numbers);
  return edits.apply();
}

function addGates(edits: Edits, point: Point, numbers: Numbers): void {
  const gate = numbers.main ?? 0;
  const at = (number: number): string => `${library}.At(${number}, `;
  const step = `${library}.Step(${gate})`;
  switch (point.form) {
    case "none":
      return;
    case "operand": {
      // A built-in function such as append may both read and write.
      const all = [numbers.write, numbers.read, numbers.main].filter((number) => number !== undefined);
      for (const number of all) edits.wrap(point.operand, at(number), ")");
      return;
    }
    case "go":
      if (point.operand && gate) edits.wrap(point.operand, at(gate), ")");
      if (point.whole && numbers.start) {
        edits.wrap(point.whole, `${library}.Start(${numbers.start}, `, ")");
        if (point.function) edits.replace(point.whole, `${library}.Close`);
      }
      return;
    case "defer":
      edits.wrap(point.whole, "", `; defer ${step}`);
      return;
    case "select":
      forceCase(edits, point, gate);
      return;
    case "channelRange":
      edits.wrap(point.operand, at(gate), ")");
      for (const statement of point.continues) edits.wrap(statement, `{ ${step}; `, " }");
      edits.insert(point.whole[1] - 1, `; ${step} `);
      return;
    case "mapRange": {
      const addresses = point.variables.map((name) => (name === "_" ? "nil" : `&${name}`));
      const iterator = `${library}keys`;
      edits.replace(point.operator, `for ${iterator}, ${point.variables.join(", ")} := ${library}.Range(${gate},`);
      edits.wrap(point.operand, "", `); ${iterator}.Next(${addresses.join(", ")}); `);
      return;
    }
    case "condWait":
      if (gate) edits.wrap(point.operand, at(gate), ")");
      if (numbers.relock)
        edits.wrap(point.whole, "", `; ${library}.Relock(${numbers.relock}, ${edits.text(point.receiver)}.L)`);
      return;
    case "random":
      forceNumber(edits, point, gate);
      return;
    case "timer":
      edits.wrap(point.operand, `${library}.Delay(${gate}, `, ")");
      return;
    case "read":
      if (point.map) edits.wrap(point.map, at(numbers.read ?? 0), ")");
      else edits.wrap(point.whole, `${library}.Load(${numbers.read}, &`, ")");
      return;
    case "write":
      if (point.operand ?? point.map) edits.wrap(point.operand ?? point.map ?? [0, 0], at(numbers.write ?? 0), ")");
      else edits.wrap(point.whole, `*${at(numbers.write ?? 0)}&`, ")");
      return;
    case "update":
      splitUpdate(edits, point, numbers);
      return;
  }
}

function forceCase(edits: Edits, { whole, clauses }: Form<"select">, gate: number): void {
  let index = 0;
  for (const { channel, body } of clauses) {
    if (channel) edits.wrap(channel, `${library}.Case(${gate}, ${index}, `, ")");
    edits.insert(body, ` ${library}.Took(${gate}, ${channel ? index++ : -1});`);
  }
  edits.insert(whole[1] - 1, `${clauses.length > 0 ? ";" : ""} case <-${library}.Never(${gate}): select {} `);
}

/** Others must be able to come between the read and the write. */
function splitUpdate(edits: Edits, { whole, map, operator, operand }: Form<"update">, numbers: Numbers): void {
  const { read = 0, write = 0 } = numbers;
  const old = map
    ? `${library}.At(${read}, ${edits.text(map)})${edits.text([map[1], whole[1]])}`
    : `${library}.Load(${read}, &${edits.text(whole)})`;
  const start = ` = ${library}.At(${write}, ${old} ${edits.text(operator).slice(0, -1)} `;
  edits.replace(operator, operand ? start : `${start}1)`);
  if (operand) edits.wrap(operand, "(", "))");
}

/** The function of boilerplate/reproduce/random.go for each of math/rand, and its arguments. */
const randomCalls = new Map<string, [string, ...number[]]>([
  ..."Intn Int31n Int63n IntN Int32N Int64N UintN Uint32N Uint64N N"
    .split(" ")
    .map((name): [string, [string]] => [name, ["Below"]]),
  ["Int", ["Bits", 0, 63]],
  ["Int63", ["Bits", 0, 63]],
  ["Int64", ["Bits", 0, 63]],
  ["Uint64", ["Bits", 0, 64]],
  ["Int31", ["Bits", 32, 31]],
  ["Int32", ["Bits", 33, 31]],
  ["Float64", ["Fraction", 0, 53]],
  ["Float32", ["Fraction", 0, 24]],
  ["Shuffle", ["Shuffle"]],
  ["Perm", ["Perm"]],
]);

function forceNumber(edits: Edits, point: Form<"random">, gate: number): void {
  const [name, ...parameters] = randomCalls.get(point.function) ?? [];
  if (name) {
    edits.wrap(point.whole, `${library}.${name}(${[gate, ...parameters].join(", ")}, `, "");
    edits.replace(point.operator, ", ");
  } else if (point.operand) {
    edits.wrap(point.operand, `${library}.At(${gate}, `, ")");
  }
}

/** Gives a text the place of `file`, and perhaps a later version of the language than its module has. */
export function withHeader(text: Buffer, file: string, version?: string): Buffer {
  const body = text.toString("latin1").replace(/^\xEF\xBB\xBF/, "");
  const clause = Math.max(body.search(/^package\s/m), 0);
  // The file has been chosen by its constraints already, and may have only one such line.
  const head = version ? body.slice(0, clause).replace(/^\/\/go:build .*/gm, "//") : body.slice(0, clause);
  const header = `${version ? `//go:build ${version}\n\n` : ""}//line ${file.replace(/[\r\n]/g, " ")}:1:1\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(head + body.slice(clause), "latin1")]);
}
