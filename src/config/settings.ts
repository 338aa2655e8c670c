// What a configuration file may say. schema/go2pins.schema.json describes the same, for editors.
import path from "node:path";
import type { ObjectNode, StringNode, ValueNode } from "@humanwhocodes/momoa";
import { InputError } from "../errors.ts";
import { didYouMean } from "../logic/names.ts";
import type { FormulaSource } from "../request.ts";
import { type BuiltInKind, builtInKinds } from "../results.ts";
import { bounds, parseBackendOrSpot } from "./bounds.ts";
import type { JsonDocument } from "./json.ts";
import { confine } from "./paths.ts";
import { maxFormulae } from "./text.ts";
import {
  type Bounds,
  buildTag,
  parseChecks,
  parseChoice,
  parseDuration,
  parseJitter,
  parseSize,
  quote,
} from "./values.ts";

/** A setting that the file leaves out is absent. Flags and inputs take precedence over those that are there. */
export interface Config {
  /** The file that was read, as an absolute path. */
  file?: string;
  formulae: FormulaSource[];
  backend?: "builtin" | "ltsmin";
  threads?: number;
  stalls?: number;
  /** Nanoseconds. */
  jitter?: number;
  /** Seconds for each entry. */
  timeout?: number;
  /** Bytes. */
  memory?: number;
  checks?: BuiltInKind[];
  fairness?: boolean;
  /** Build tags. */
  tags?: string[];
  /** Go files inside the repository, as absolute paths. */
  stubs?: string[];
}

export interface Context extends JsonDocument {
  /** The folder that paths in the file are relative to. */
  base: string;
  /** The folder that no path may leave. */
  root: string;
}

type Readers<Target> = Record<string, (node: ValueNode, context: Context) => Partial<Target>>;

export const settingReaders: Readers<Config> = {
  $schema: (node, context) => {
    asString(node, context);
    return {};
  },
  formulae: (node, context) => {
    const items = asList(node, context);
    if (items.length > maxFormulae) throw errorAt(node, context, `there are more than ${maxFormulae} formulae.`);
    return { formulae: items.map((item) => readFormula(item, context)) };
  },
  backend: (node, context) => ({ backend: parseBackendOrSpot(asString(node, context).value, placeOf(node, context)) }),
  threads: (node, context) => ({ threads: asInteger(node, context, bounds.threads) }),
  stalls: (node, context) => ({ stalls: asInteger(node, context, bounds.stalls) }),
  jitter: (node, context) => ({ jitter: parseJitter(asQuantity(node, context), placeOf(node, context)) }),
  timeout: (node, context) => ({ timeout: parseDuration(asQuantity(node, context), placeOf(node, context)) }),
  memory: (node, context) => ({ memory: parseSize(asQuantity(node, context), placeOf(node, context)) }),
  checks: (node, context) => {
    if (node.type === "String") return { checks: parseChecks(node.value, placeOf(node, context)) };
    const kinds = asList(node, context).map((item) =>
      parseChoice(asString(item, context).value, builtInKinds, placeOf(item, context)),
    );
    return { checks: [...new Set(kinds)] };
  },
  fairness: (node, context) => {
    if (node.type !== "Boolean") throw errorAt(node, context, "expected true or false, without quotes.");
    return { fairness: node.value };
  },
  tags: (node, context) => ({
    tags: asList(node, context).map((item) => asName(item, context, buildTag, "a build tag")),
  }),
  stubs: (node, context) => ({ stubs: asList(node, context).map((item) => readStub(item, context)) }),
};

export const formulaReaders: Readers<FormulaSource> = {
  name: (node, context) => ({ name: asName(node, context, /^\P{Cc}+$/u, "a name of one line") }),
  formula: (node, context) => formulaText(asString(node, context), context),
  package: (node, context) => ({ package: readPackage(node, context) }),
  entry: (node, context) => ({ entry: asName(node, context, /^[\p{L}_][\p{L}\p{N}_]*$/u, "the name of a function") }),
};

export function readSettings(context: Context): Config {
  if (context.body.type !== "Object") throw errorAt(context.body, context, 'expected an object: {"formulae": [...]}.');
  return { formulae: [], ...readObject(context.body, context, settingReaders) };
}

function readObject<Target>(node: ObjectNode, context: Context, readers: Readers<Target>): Partial<Target> {
  const result: Partial<Target> = {};
  const seen = new Set<string>();
  for (const { name, value } of node.members) {
    const key = name.type === "String" ? name.value : name.name;
    const reader = Object.hasOwn(readers, key) ? readers[key] : undefined;
    if (!reader) {
      const keys = Object.keys(readers).filter((known) => known !== "$schema");
      const advice = didYouMean(key, keys) || ` The keys are ${keys.join(", ")}.`;
      throw errorAt(name, context, `${quote(key)} is not a known key.${advice}`);
    }
    // The second would silently replace the first, and with it perhaps some formulae.
    if (seen.has(key)) throw errorAt(name, context, `${quote(key)} is given twice.`);
    seen.add(key);
    Object.assign(result, reader(value, context));
  }
  return result;
}

function readFormula(node: ValueNode, context: Context): FormulaSource {
  if (node.type !== "String" && node.type !== "Object") {
    throw errorAt(node, context, 'expected a formula in quotes, or an object with "formula".');
  }
  const fields: Partial<FormulaSource> =
    node.type === "String" ? formulaText(node, context) : readObject(node, context, formulaReaders);
  if (fields.text === undefined) throw errorAt(node, context, 'this object needs a "formula".');
  return { name: fields.text.trim(), ...fields, text: fields.text };
}

function formulaText(node: StringNode, context: Context): Pick<FormulaSource, "text" | "origin"> {
  const { start, end } = node.loc;
  const written = context.text.slice(start.offset + 1, end.offset - 1);
  const origin: FormulaSource["origin"] = { file: context.label, line: start.line, column: start.column + 1 };
  if (written.includes("\\")) {
    origin.columns = [...written.matchAll(/\\u.{4}|\\.|.|$/gs)].map((match) => origin.column + match.index);
  }
  return { text: node.value, origin };
}

function readPackage(node: ValueNode, context: Context): string {
  const name = asString(node, context).value.trim().replaceAll("\\", "/");
  if (name.includes("...")) throw errorAt(node, context, 'name one package, or leave "package" out for all of them.');
  if (/^\.\.?(\/|$)/.test(name)) return readPath(node, context, "folder");
  if (/^\w[\w.~+/-]*$/.test(name) && !name.split("/").includes("..")) return name;
  throw errorAt(node, context, `${quote(name)} is neither an import path nor a folder that starts with "./".`);
}

function readStub(node: ValueNode, context: Context): string {
  const name = asString(node, context).value.trim();
  if (!name.endsWith(".go")) throw errorAt(node, context, `${quote(name)} is not a Go file.`);
  return readPath(node, context, "file");
}

function readPath(node: ValueNode, context: Context, kind: "file" | "folder"): string {
  const name = asString(node, context).value.trim().replaceAll("\\", "/");
  if (/^\/|^\w+:|\p{Cc}/u.test(name)) {
    throw errorAt(node, context, `${quote(name)} must be a relative path inside the repository.`);
  }
  const target = path.resolve(context.base, name);
  const found = confine(target, context.root);
  if (found === "outside") throw errorAt(node, context, `${quote(name)} leads outside the repository.`);
  if (found !== kind) throw errorAt(node, context, `there is no ${kind} ${quote(name)}.`);
  return target;
}

function asString(node: ValueNode, context: Context): StringNode {
  if (node.type !== "String") throw errorAt(node, context, "expected a string in quotes.");
  return node;
}

function asName(node: ValueNode, context: Context, shape: RegExp, description: string): string {
  const name = asString(node, context).value.trim();
  if (!shape.test(name)) throw errorAt(node, context, `${quote(name)} is not ${description}.`);
  return name;
}

function asQuantity(node: ValueNode, context: Context): string {
  return node.type === "Number" ? String(node.value) : asString(node, context).value;
}

function asInteger(node: ValueNode, context: Context, { least, most }: Bounds): number {
  if (node.type === "Number" && Number.isInteger(node.value) && node.value >= least && node.value <= most) {
    return node.value;
  }
  throw errorAt(node, context, `expected a whole number from ${least} to ${most}, without quotes.`);
}

function asList(node: ValueNode, context: Context): ValueNode[] {
  if (node.type !== "Array") throw errorAt(node, context, "expected a list in square brackets.");
  return node.elements.map((element) => element.value);
}

function placeOf({ loc }: Pick<ValueNode, "loc">, context: Context): string {
  return `${context.label}:${loc.start.line}:${loc.start.column}`;
}

function errorAt(node: Pick<ValueNode, "loc">, context: Context, message: string): InputError {
  return new InputError(`${placeOf(node, context)}: ${message}`);
}
