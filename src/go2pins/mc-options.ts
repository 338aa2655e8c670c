// The flags of go2pins-mc.

import { type CheckOptions, checkUsage, readCheckOptions } from "../cli/check-options.ts";
import { type Arguments, lastValue, type Usage } from "../cli/flags.ts";
import { bounds, parseBackendOrSpot } from "../config/bounds.ts";
import { parseInteger } from "../config/values.ts";
import { InputError } from "../errors.ts";
import type { FormulaSource } from "../request.ts";

const { run, checks, timeout, memory, stalls, jitter, ranks, format } = checkUsage.flags;

const flags = {
  formulae: { help: "list the saved formulae, with their indexes" },
  formula: { value: "INDEX", help: "check a saved formula, counting from 0; may be repeated" },
  ltl: { value: "FORMULA", help: "check a new formula; may be repeated" },
  "list-variables": { help: "list the variables that were kept" },
  "kripke-size": { help: "count the states and transitions" },
  display: { help: "print the graph of states for Graphviz" },
  backend: { value: "NAME", help: "builtin (default) or ltsmin; spot means builtin" },
  "nb-threads": { value: "N", help: "for a search (default: all cores)" },
  "no-fairness": checkUsage.flags["no-fairness"],
  ...{ run, checks, timeout, memory, stalls, jitter, ranks, format },
};

export const mcUsage: Usage<keyof typeof flags> = {
  command: "go2pins-mc",
  operands: "[FLAG]... [FORMULA] [-- ARG...]",
  description:
    "Checks the model in its folder: the built-in properties, and the chosen formulae or else all saved ones.",
  flags,
  epilogue: checkUsage.epilogue,
  dashes: "-",
};

const actions = ["formulae", "list-variables", "kripke-size", "display"] as const;

export interface McOptions extends CheckOptions {
  action: (typeof actions)[number] | "check";
  indexes: string[];
}

export function readMcOptions(parsed: Arguments<keyof typeof flags>): McOptions {
  const [action = "check", other] = actions.filter((name) => parsed.flags[name]);
  if (other) throw new InputError(`-${action} and -${other} cannot be combined.`);
  if (parsed.operands.length > 1) throw new InputError("A formula is one argument: put it in single quotes.");
  const ltl = [...(parsed.flags.ltl ?? []), ...parsed.operands];
  const options = readCheckOptions({ ...parsed, flags: { ...parsed.flags, ltl, backend: [] } });
  options.overrides.backend = lastValue(parsed, "backend", (text) => parseBackendOrSpot(text, "-backend"));
  options.overrides.threads = lastValue(parsed, "nb-threads", (text) =>
    parseInteger(text, "-nb-threads", bounds.threads),
  );
  return { ...options, action, indexes: parsed.flags.formula ?? [] };
}

export function chosenFormulae({ indexes, overrides }: McOptions, saved: FormulaSource[]): FormulaSource[] {
  const byIndex = indexes.map((index) => {
    const formula = /^\d+$/.test(index) ? saved[Number(index)] : undefined;
    if (formula) return formula;
    const range = saved.length === 0 ? "no formula is saved" : `the indexes are 0 to ${saved.length - 1}`;
    throw new InputError(`-formula: there is no formula ${JSON.stringify(index)}; ${range}.`);
  });
  return indexes.length + overrides.formulae.length > 0 ? [...byIndex, ...overrides.formulae] : saved;
}
