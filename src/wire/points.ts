// The exporter's reply to a request for points: the syntax at the gates of some files. boilerplate/exporter/syntax.go
// finds it. `npm run wire` writes boilerplate/exporter/point_messages.go.
import * as v from "valibot";
import { go, int } from "./go-types.ts";

const may = v.exactOptional;

/** A range of bytes. */
export const span = go("*extent", v.strictTuple([int, int]));

/** The default clause has no channel. `body` is where a clause's statements start. */
export const Clause = v.strictObject({ channel: may(span), body: int });

const form = <const Form extends string, Parts extends v.ObjectEntries>(name: Form, parts: Parts) =>
  v.strictObject({ line: int, column: int, form: v.literal(name), ...parts });

/** `whole` is the variable, or the element of the map `map`. */
const access = { whole: span, map: may(span) };

/**
 * It lies at the position that go/ssa gives its instruction. An `operand` is the last to be evaluated that keeps its type
 * when it passes through a generic function.
 */
export const Point = v.variant("form", [
  form("none", {}),
  form("operand", { operand: span }),
  /** `whole` is the function, unless that is no value. The built-in function close is named in `function`. */
  form("go", { operand: may(span), whole: may(span), function: may(v.string()) }),
  /** Go's stacks show a deferred call at some line of its function, up to `lastLine`. */
  form("defer", { whole: span, lastLine: int }),
  form("select", { whole: span, clauses: may(v.array(Clause), []) }),
  form("channelRange", { whole: span, operand: span, continues: may(v.array(span), []) }),
  /** `operator` reaches from `for` to the map. */
  form("mapRange", {
    operator: span,
    operand: span,
    variables: go("[]string", v.strictTuple([v.string(), v.string()])),
  }),
  form("condWait", { whole: span, operand: span, receiver: span }),
  /** A call of math/rand: `whole` is the function, and `operator` the opening parenthesis. */
  form("random", { function: v.string(), whole: span, operator: span, operand: may(span) }),
  /** A call that sleeps or sets a timer: `operand` is the delay. */
  form("timer", { operand: span }),
  form("read", access),
  form("write", { ...access, operand: may(span) }),
  /** As `x += operand`, or without an operand `x++`. */
  form("update", { ...access, operator: span, operand: may(span) }),
]);

export const PointedFile = v.strictObject({
  /** As it was asked for. */
  name: v.string(),
  path: v.string(),
  package: v.string(),
  /** Of its language, as in "go1.17". It is empty where no go.mod says. */
  goVersion: v.string(),
  /** The end of the package clause. */
  clauseEnd: int,
  points: v.array(Point),
  module: v.string(),
  moduleFolder: v.string(),
});

/** `entry` is the file that declares the entry, without its points. */
export const PointedSources = v.strictObject({ isTest: v.boolean(), entry: PointedFile, files: v.array(PointedFile) });

export const PointsReply = v.strictObject({ sources: may(PointedSources), error: may(v.string()) });
