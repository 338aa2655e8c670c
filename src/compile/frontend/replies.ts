// Decodes the exporter's replies. What is missing, of another type or unknown is an error.
import * as v from "valibot";
import * as wire from "../../wire/exporter.ts";
import { type PointedSources, PointsReply } from "../../wire/points.ts";
import type { Export, Selection } from "./exporter.ts";
import type { Program } from "./ir.ts";

const malformed = (why: string): Error => new Error(`the SSA exporter's reply is malformed: ${why}`);

function decode<Output>(schema: v.GenericSchema<unknown, Output>, reply: unknown): Output {
  const result = v.safeParse(schema, reply, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw malformed(`${v.getDotPath(issue) ?? "the top level"}: ${issue.message}`);
}

export const decodeListing = (reply: unknown): v.InferOutput<typeof wire.Listing> => decode(wire.Listing, reply);

export function decodePoints(reply: unknown): v.InferOutput<typeof PointedSources> | { error: string } {
  const { sources, error } = decode(PointsReply, reply);
  if (error !== undefined) return { error };
  if (!sources) throw malformed("it has neither sources nor an error");
  return sources;
}

/** The reply must also answer all that was asked: the package, each of its entries, and each atom. */
export function decodeExport(reply: unknown, asked: Selection, entries: string[]): Export | undefined {
  const { package: name, program, error } = decode(wire.Export, reply);
  if (name !== asked.package) throw malformed(`it is about ${name}, not ${asked.package}`);
  if (error !== undefined) return { package: asked.package, error };
  if (asked.checkOnly) return undefined;
  if (!program) throw malformed("it has neither a program nor an error");
  const { starts, atoms } = program;
  const unstarted = entries.find((name) => !Object.hasOwn(starts, name));
  if (unstarted !== undefined) throw malformed(`it lacks the entry ${unstarted}`);
  const answered = new Set(atoms.filter((atom) => atom.function || atom.error).map((atom) => atom.text));
  const unanswered = asked.atoms.find((atom) => !answered.has(atom));
  if (unanswered !== undefined) throw malformed(`it lacks the atom ${unanswered}`);
  // Each instruction has been seen to have the fields of its operation.
  return { package: name, program: program as Program };
}
