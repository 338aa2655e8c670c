// The model IR: the SSA form that boilerplate/exporter prints, and that the passes rewrite. It is not for reading Go
// source back: names survive only as labels for counterexamples. src/wire/exporter.ts defines what the exporter prints,
// and this file adds what the passes do.
import type * as v from "valibot";
import type * as wire from "../../wire/exporter.ts";

export { integerKinds, numberKinds, referenceKinds } from "../../wire/exporter.ts";

/** Indexes into the tables of a `Program`. Type 0, function 0 and file 0 stand for none. */
export type TypeId = number;
export type FunctionId = number;
export type Register = number;

export type Type = v.InferOutput<typeof wire.IrType>;
export type TypeKind = Type["kind"];
export type Field = v.InferOutput<typeof wire.Field>;
export type Constant = v.InferOutput<typeof wire.ConstantOperand>;
export type Operand = v.InferOutput<typeof wire.operand>;
export type Callee = v.InferOutput<typeof wire.Callee>;
export type SelectCase = v.InferOutput<typeof wire.SelectCase>;
export type Atom = v.InferOutput<typeof wire.AtomReport>;

/** The exporter numbers these types first. */
export const intType: TypeId = 3;
export const pointerType: TypeId = 4;

export type NativeTrait = (typeof wire.nativeTraits)[number];

type Printed = v.InferOutput<typeof wire.Instruction>;
type May<Name extends keyof Printed> = Pick<Printed, Name>;
type Has<Name extends keyof Printed> = Required<May<Name>>;

type Operation =
  | { op: "alloc" | "copy" | "convert" | "sliceToArray" | "closure" | "makeMap" | "makeChan" | "makeSlice" | "slice" }
  | { op: "indexAddress" | "index" | "mapSet" | "range" | "next" | "send" | "jump" | "branch" | "return" | "panic" }
  /**
   * `private` marks an access to an object that nothing else can point to yet. One with `box` is never a scheduling
   * point, and if its variable is "dropped", what it stores is not the program's value.
   */
  | { op: "load" | "store"; private?: boolean; box?: "boxed" | "dropped" }
  /** One argument for each block of `from`. */
  | ({ op: "phi" } & Has<"from">)
  /** The first argument is the function, or with `selector` the interface. `panics` marks the call that a panic makes. */
  | ({ op: "call" | "go"; panics?: boolean } & May<"selector">)
  /** The exporter sets `stack` in the body of a range over a function. The defers pass then sets all three. */
  | ({ op: "defer"; recovery?: Operand } & May<"selector" | "stack">)
  | { op: "runDefers" }
  | ({ op: "binary" | "unary" | "builtin" | "pure" | "unsupported" } & Has<"name">)
  /** A function of boilerplate/runtime. One that yields is called again when the goroutine goes on. */
  | ({ op: "native" } & Has<"name"> & May<"yields" | "traits">)
  | ({ op: "field" | "fieldAddress" } & Has<"offset">)
  | ({ op: "box" } & Has<"type">)
  | ({ op: "assert" } & Has<"type"> & May<"commaOk">)
  | ({ op: "lookup" | "receive" } & May<"commaOk">)
  /** A channel and a value (or null) for each case. */
  | ({ op: "select" } & May<"cases" | "blocking">)
  // The passes add the rest.
  | { op: "level" | "holdLevel" | "spill" | "recovery" | "holdRecovery" | "claim" | "deepen" | "fuel" }
  /** Stores its further arguments, which are constants, at these distances from the first. */
  | { op: "fill"; offsets: number[] }
  /** Changes a part of the register that is its first argument. */
  | { op: "setField"; offset: number };

/** One member for each `op`, so that a switch narrows fully. */
type Split<T extends { op: string }, Op = T["op"]> = Op extends string
  ? T extends { op: infer Own }
    ? Op extends Own
      ? Omit<T, "op"> & { op: Op }
      : never
    : never
  : never;

export type Instruction = Split<Operation> &
  May<"to" | "args" | "file" | "line" | "column" | "subject" | "callee"> & {
    /** It comes from a model whose accesses cannot race. */
    unwatched?: boolean;
    /** Registers that stay live across it, although nothing may read them. */
    keeps?: Register[];
  };

export type InstructionOf<Op extends Instruction["op"]> = Extract<Instruction, { op: Op }>;

export interface Block extends Omit<v.InferOutput<typeof wire.Block>, "instructions"> {
  instructions: Instruction[];
}

export interface Func extends Omit<v.InferOutput<typeof wire.Func>, "blocks"> {
  blocks: Block[];
  /** The register that says whether the function may recover. */
  claimed?: Register;
  /** It can be suspended. */
  suspends?: boolean;
  /** Its accesses to shared memory can be scheduling points. */
  preemptible?: boolean;
}

export interface Program extends Omit<v.InferOutput<typeof wire.Program>, "functions" | "globals" | "yield"> {
  functions: (Func | null)[];
  /** No atom can observe one that is `boxed`. */
  globals: (v.InferOutput<typeof wire.Global> & { boxed?: boolean })[];
  yield: Instruction;
}
