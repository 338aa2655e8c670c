// What the black boxes pass decided, for people to read.
import { closureOf, globalValue, type Value } from "../../compile/boxes/dependencies.ts";
import { type Statement, statementsOf } from "../../compile/boxes/statements.ts";
import type { Fate } from "../../compile/boxes/variables.ts";
import { reasonText, Visibility } from "../../compile/boxes/visibility.ts";
import { at, functionsOf } from "../../compile/frontend/inspect.ts";
import type { Decisions } from "../../compile/passes/black-boxes.ts";

const fateWords: Record<Fate, string> = {
  observed: "visible: observed",
  dependent: "visible: depends on an observed variable",
  constant: "constant",
  shared: "black box, except where it races or an atom reads it",
  boxed: "black box",
  dropped: "black box, and no part of the state",
};

/** For each variable, those that it is computed from. A function's variable is "f.x". */
function variableGraph({ program, graph }: Decisions): Map<string, string[]> {
  const names = new Map<Value, string>();
  for (const [id, global] of program.globals.entries()) if (global.own) names.set(globalValue(id), global.name);
  for (const [id, func] of functionsOf(program)) {
    for (const [register, name] of Object.entries(func.names ?? {}))
      names.set(`${id}:${Number(register)}`, `${func.name}.${name}`);
  }
  const sourcesOf = (value: Value): Value[] => [
    ...(graph.sources.get(value) ?? []),
    ...(graph.passed.get(value) ?? []),
  ];
  const edges = new Map<string, Set<string>>();
  for (const [value, name] of names) {
    const reached = closureOf(sourcesOf(value), (source) => (names.has(source) ? [] : sourcesOf(source)));
    const known = edges.get(name) ?? new Set();
    for (const source of reached) known.add(names.get(source) ?? name);
    known.delete(name);
    if (known.size > 0) edges.set(name, known);
  }
  return new Map([...edges].map(([name, sources]) => [name, [...sources].sort()]));
}

export function dependenciesAsDot(decisions: Decisions): string {
  const quoted = (name: string): string => JSON.stringify(name);
  const nodes = [...decisions.fates].map(([id, fate]) => {
    const isVisible = fate === "observed" || fate === "dependent";
    const look = isVisible ? `peripheries=${fate === "observed" ? 2 : 1}` : "shape=box, style=filled";
    return `  ${quoted(at(decisions.program.globals, id).name)} [${look}];`;
  });
  const edges = [...variableGraph(decisions)].flatMap(([name, sources]) =>
    sources.map((source) => `  ${quoted(name)} -> ${quoted(source)};`),
  );
  return ["digraph dependencies {", ...nodes, ...edges, "}\n"].join("\n");
}

/** `lineOf` gives the place and the text of a line of the user's. */
export function describeBoxes(decisions: Decisions, lineOf: (file: string, line: number) => [string, string]): string {
  const { program, fates, automatic, named } = decisions;
  const visibility = new Visibility(program);
  const row = ({ file, line, visible, box }: Statement): string[] => {
    const [place, text] = lineOf(at(program.files, file).path, line);
    const label = automatic ? (visible ? "visible" : `black box ${box}`) : "a step";
    return [place, label, visible ? `${text}  // ${visible}` : text];
  };
  const functions = functionsOf(program).flatMap(([id, func]) => {
    const statements =
      func.origin === "user" && !program.inits.includes(id) ? statementsOf(decisions, visibility, id) : [];
    if (statements.length === 0) return [];
    if (named.has(id)) return [`${func.name}: black box, by -blackbox-fn`];
    if (automatic && statements.every(({ visible }) => !visible)) return [`${func.name}: black box`];
    const reason = visibility.ofFunction(id);
    return [`${func.name}: visible${reason ? `, as it ${reasonText(reason)}` : ""}`, ...table(statements.map(row))];
  });
  const variables = [...fates].map(([id, fate]) => [
    at(program.globals, id).name,
    automatic ? fateWords[fate] : "visible",
  ]);
  const sections = [
    ["Variables", ...table(variables).sort()],
    [
      "Dependencies",
      ...table([...variableGraph(decisions)].map(([name, from]) => [name, `<- ${from.join(", ")}`])).sort(),
    ],
    ["Functions", ...functions.map((line) => `  ${line}`)],
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function table(rows: string[][]): string[] {
  const widths = [0, 1].map((column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ")}`.trimEnd());
}
