// What scripts/wire.ts cannot tell from a schema alone.
import * as v from "valibot";

/** Gives a schema its type in Go. */
export const go = <Schema extends v.GenericSchema>(name: string, schema: Schema) =>
  v.pipe(schema, v.metadata({ go: name }));

const integer = v.pipe(v.number(), v.integer());
export const [int, int32, int64] = [go("int", integer), go("int32", integer), go("int64", integer)];
