// Asks the exporter for the syntax at the gates of some files. boilerplate/exporter/syntax.go finds it.
import * as v from "valibot";
import { exporterRequest, type LoadRequest } from "../compile/frontend/exporter.ts";
import { runProcess } from "../toolchain/process.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";

/** A range of bytes. */
const span = v.tuple([v.number(), v.number()]);
export type Span = v.InferOutput<typeof span>;

const form = <const Form extends string, Parts extends v.ObjectEntries>(name: Form, parts: Parts) =>
  v.object({ line: v.number(), column: v.number(), form: v.literal(name), ...parts });

/** `whole` is the variable, or the element of the map `map`. */
const access = { whole: span, map: v.optional(span) };

/** An `operand` is the last to be evaluated that keeps its type when it passes through a generic function. */
const point = v.variant("form", [
  form("none", {}),
  form("operand", { operand: span }),
  /** Go's stacks show a deferred call at some line of its function, up to `lastLine`. */
  form("defer", { whole: span, lastLine: v.number() }),
  /** The default clause has no channel. `body` is where a clause's statements start. */
  form("select", {
    whole: span,
    clauses: v.optional(v.array(v.object({ channel: v.optional(span), body: v.number() })), []),
  }),
  form("channelRange", { whole: span, operand: span, continues: v.optional(v.array(span), []) }),
  /** `operator` reaches from `for` to the map. */
  form("mapRange", { operator: span, operand: span, variables: v.tuple([v.string(), v.string()]) }),
  form("condWait", { whole: span, operand: span, receiver: span }),
  /** A call of math/rand: `whole` is the function, and `operator` the opening parenthesis. */
  form("random", { function: v.string(), whole: span, operator: span, operand: v.optional(span) }),
  form("read", access),
  form("write", { ...access, operand: v.optional(span) }),
  /** As `x += operand`, or without an operand `x++`. */
  form("update", { ...access, operator: span, operand: v.optional(span) }),
]);
export type Point = v.InferOutput<typeof point>;

const file = v.object({
  /** As it was asked for. */
  name: v.string(),
  path: v.string(),
  package: v.string(),
  /** Of its language, as in "go1.17". It is empty where no go.mod says. */
  goVersion: v.string(),
  /** The end of the package clause. */
  clauseEnd: v.number(),
  points: v.array(point),
  module: v.string(),
  moduleFolder: v.string(),
});
export type PointedFile = v.InferOutput<typeof file>;

const sources = v.object({ isTest: v.boolean(), entry: file, files: v.array(file) });
export type PointedSources = v.InferOutput<typeof sources>;
const reply = v.union([v.object({ error: v.string() }), sources]);

/** `files` are the user's by their absolute paths, and a dependency's by its import path. */
export async function findPoints(
  request: LoadRequest,
  points: { entry: string; files: string[] },
  tools: Toolchain,
  signal: AbortSignal,
): Promise<PointedSources | { error: string }> {
  const input = JSON.stringify({ ...exporterRequest(request, tools), points });
  const { code, stdout, stderr } = await runProcess(tools.exporter, [], { env: tools.env, input, signal });
  return code === 0 ? v.parse(reply, JSON.parse(stdout)) : { error: stderr.trim() };
}
