// Decodes the exporter's replies. What is missing, or of another type, or an unknown word, is an error.
import * as v from "valibot";
import type { Export, Package, Selection } from "./exporter.ts";
import { type Instruction, nativeTraits, type Program, roles, typeKinds } from "./ir.ts";

const [text, number] = [v.string(), v.number()];
const [maybeText, maybeNumber, flag] = [v.optional(text), v.optional(number), v.optional(v.boolean())];

/** Go writes a slice that is nil as null. */
const list = <Item extends v.GenericSchema>(item: Item) => v.nullable(v.array(item), () => []);

/** The exporter's operations, each with the field that it must have besides `args`. */
const operations = new Map<string, string>([
  ..."alloc copy convert sliceToArray closure makeMap makeChan makeSlice slice indexAddress index mapSet range next send"
    .concat(" jump branch return panic load store call go defer runDefers lookup receive select")
    .split(" ")
    .map((op) => [op, "op"] as const),
  ...["binary", "unary", "builtin", "pure", "unsupported", "native"].map((op) => [op, "name"] as const),
  ["phi", "from"],
  ["field", "offset"],
  ["fieldAddress", "offset"],
  ["box", "type"],
  ["assert", "type"],
]);

const traits = v.optional(v.array(v.picklist(nativeTraits)));

function isOperand(operand: unknown): boolean {
  if (typeof operand !== "object") return typeof operand === "number";
  if (operand === null || "global" in operand || "function" in operand) return true;
  return "constant" in operand && "type" in operand;
}

/** A large program has hundreds of thousands, so they are looked at where they are, and not copied by a schema. */
function isInstruction(input: unknown): boolean {
  if (typeof input !== "object" || input === null || !("op" in input && "args" in input)) return false;
  const field = operations.get(String(input.op));
  if (field === undefined || !(field in input) || ("traits" in input && !v.is(traits, input.traits))) return false;
  return Array.isArray(input.args) && input.args.every(isOperand);
}

const instruction = v.custom<Instruction>(isInstruction, ({ input }) => `a bad instruction ${JSON.stringify(input)}`);

const func = v.looseObject({
  name: text,
  package: text,
  origin: v.picklist(["user", "library", "primitive"]),
  role: v.optional(v.picklist(roles)),
  params: number,
  captures: number,
  results: number,
  registers: v.array(number),
  blocks: v.array(v.object({ instructions: list(instruction), successors: v.array(number) })),
});

const type = v.looseObject({
  kind: v.picklist(typeKinds),
  size: number,
  align: number,
  text,
  fields: v.optional(v.array(v.looseObject({ type: number, offset: number }))),
  methods: v.optional(v.array(v.object({ selector: number, function: maybeNumber }))),
});

const program: v.GenericSchema<unknown, Program> = v.looseObject({
  types: v.array(type),
  selectors: list(v.looseObject({ name: text, type: number })),
  functions: v.array(v.nullable(func)),
  globals: list(v.looseObject({ name: text, type: number, own: flag })),
  files: v.array(v.looseObject({ path: text, own: flag })),
  inits: list(number),
  omissible: list(v.object({ package: text, own: v.boolean(), changes: v.array(number) })),
  starts: v.record(text, number),
  support: v.looseObject({ Panic: number, Fault: number, Freeze: number, Initialize: number }),
  yield: instruction,
  atoms: list(v.looseObject({ text, function: maybeNumber, error: maybeText })),
  variables: list(text),
  locals: v.record(text, number),
  packageName: text,
  declared: list(text),
  godebug: text,
});

const directive = v.object({ text, file: text, line: number, column: number });
const entry = v.looseObject({ name: text, isTest: v.boolean(), file: text, line: number, directives: list(directive) });
const listing = v.object({
  packages: list(v.looseObject({ path: text, folder: text, entries: list(entry) })),
  error: maybeText,
});

const malformed = (why: string): Error => new Error(`the SSA exporter's reply is malformed: ${why}`);

function decode<Output>(schema: v.GenericSchema<unknown, Output>, reply: unknown): Output {
  const result = v.safeParse(schema, reply, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw malformed(`${v.getDotPath(issue) ?? "the top level"}: ${issue.message}`);
}

export const decodeListing = (reply: unknown): { packages: Package[]; error?: string } => decode(listing, reply);

/** The reply must also answer all that was asked: the package, each of its entries, and each atom. */
export function decodeExport(reply: unknown, asked: Selection, entries: string[]): Export {
  const { error } = decode(v.object({ package: v.literal(asked.package), error: maybeText }), reply);
  if (error !== undefined) return { package: asked.package, error };
  const exported = decode(v.object({ package: text, program }), reply);
  const { starts, atoms } = exported.program;
  const unstarted = entries.find((name) => !Object.hasOwn(starts, name));
  if (unstarted !== undefined) throw malformed(`it lacks the entry ${unstarted}`);
  const answered = new Set(atoms.filter((atom) => atom.function || atom.error).map((atom) => atom.text));
  const unanswered = asked.atoms.find((atom) => !answered.has(atom));
  if (unanswered !== undefined) throw malformed(`it lacks the atom ${unanswered}`);
  return exported;
}
