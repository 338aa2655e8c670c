// The model IR: the SSA form that boilerplate/exporter prints, and that the passes rewrite. It is not for reading Go
// source back: names survive only as labels for counterexamples.

/** Indexes into the tables of a `Program`. Type 0, function 0 and file 0 stand for none. */
export type TypeId = number;
export type FunctionId = number;
export type Register = number;

export const integerKinds = [
  "int",
  "int8",
  "int16",
  "int32",
  "int64",
  "uint",
  "uint8",
  "uint16",
  "uint32",
  "uint64",
  "uintptr",
] as const;
export const numberKinds = [...integerKinds, "float32", "float64", "complex64", "complex128"] as const;
export const referenceKinds = ["pointer", "unsafePointer", "map", "chan", "func"] as const;

export const typeKinds = [
  ...numberKinds,
  ...referenceKinds,
  "invalid",
  "bool",
  "string",
  "slice",
  "interface",
  "array",
  "struct",
  /** Several values, each starting at a multiple of 8 bytes: results, and parameters. */
  "tuple",
] as const;
export type TypeKind = (typeof typeKinds)[number];

/** The exporter numbers these types first. */
export const intType: TypeId = 3;
export const pointerType: TypeId = 4;

/** A named type repeats all that its underlying type says. Sizes are in bytes, as on a 64-bit machine. */
export interface Type {
  kind: TypeKind;
  size: number;
  align: number;
  /** As reflect spells it. */
  text: string;
  /** Go adds marks to the names of local types in and of generic code, which `text` lacks. */
  roughText?: boolean;
  name?: string;
  package?: string;
  elem?: TypeId;
  key?: TypeId;
  length?: number;
  direction?: number;
  fields?: Field[];
  params?: TypeId;
  results?: TypeId;
  variadic?: boolean;
  /** An interface's, or those of a `live` type. `function` takes the data word of an interface as its receiver. */
  methods?: { selector: number; function?: FunctionId }[];
  /** It can be the dynamic type of an interface. */
  live?: boolean;
  /** The model of reflect selects on channels of any type with this one: a pointer to the value. */
  cell?: boolean;
  underlying?: TypeId;
}

export interface Field {
  name?: string;
  /** Set if the field is not exported. */
  package?: string;
  type: TypeId;
  offset: number;
  tag?: string;
  embedded?: boolean;
}

/** `constant` is "" for a zero value, the bytes of a string as Latin-1, and otherwise a Go literal. */
export type Constant = { constant: string; type: TypeId };
/** A global stands for its address. */
export type Operand = Register | Constant | { global: number } | { function: FunctionId };

export interface Callee {
  name: string;
  /** The subject is its receiver, and not its first argument. */
  method?: boolean;
  /** The source has no words for the subject, which is described by its type. */
  unnamed?: boolean;
  /** What the call is for, where a counterexample has its own words for that. */
  role?:
    | "lock"
    | "unlock"
    | "readLock"
    | "readUnlock"
    | "tryLock"
    | "wait"
    | "signal"
    | "broadcast"
    | "close"
    | "helper";
}

export interface SelectCase {
  send: boolean;
  subject: string;
  line: number;
}

/**
 * What the directive of a native may declare after its name and `yields`. No pass looks at the name. One that declares
 * nothing may run any code of the program's, also in a new goroutine, and if it yields, it synchronises.
 */
export const nativeTraits = [
  /** It yields only to get at the stack or at memory. */
  "nosync",
  /** It yields to make a nondeterministic choice. */
  "chooses",
  /** It starts no goroutine, now or later. */
  "nogo",
  /** It leads to no code of the program's at all. */
  "leaf",
  /** It needs the frame of the function that calls it. */
  "noinline",
  /** It shows the program its own stack. */
  "traceback",
  /** It looks at a lock without waiting for it. */
  "polls",
] as const;
export type NativeTrait = (typeof nativeTraits)[number];

/** What a model may declare of a function, or of a whole package, with `//go2pins:role`. */
export const roles = [
  /** It keeps the running calls and their variables for atoms. */
  "observer",
  /** A test that reaches it is concurrent, although it has no `go` statement. */
  "concurrent",
  /** Its `go` statements do not make a test concurrent. */
  "sequential",
] as const;

type Operation =
  | { op: "alloc" | "copy" | "convert" | "sliceToArray" | "closure" | "makeMap" | "makeChan" | "makeSlice" | "slice" }
  | { op: "indexAddress" | "index" | "mapSet" | "range" | "next" | "send" | "jump" | "branch" | "return" | "panic" }
  /**
   * `private` marks an access to an object that nothing else can point to yet. One with `box` is never a scheduling
   * point, and if its variable is "dropped", what it stores is not the program's value.
   */
  | { op: "load" | "store"; private?: boolean; box?: "boxed" | "dropped" }
  /** One argument for each block of `from`. */
  | { op: "phi"; from: number[] }
  /** The first argument is the function, or with `selector` the interface. */
  | { op: "call" | "go"; selector?: number }
  /** The exporter sets `stack` in the body of a range over a function. The defers pass then sets all three. */
  | { op: "defer"; selector?: number; stack?: Operand; recovery?: Operand }
  | { op: "runDefers" }
  | { op: "binary" | "unary" | "builtin" | "pure" | "unsupported"; name: string }
  /** A function of boilerplate/runtime. One that yields is called again when the goroutine goes on. */
  | { op: "native"; name: string; yields?: boolean; traits?: NativeTrait[] }
  | { op: "field" | "fieldAddress"; offset: number }
  | { op: "box"; type: TypeId }
  | { op: "assert"; type: TypeId; commaOk?: boolean }
  | { op: "lookup" | "receive"; commaOk?: boolean }
  /** A channel and a value (or null) for each case. */
  | { op: "select"; cases?: SelectCase[]; blocking?: boolean }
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

export type Instruction = Split<Operation> & {
  to?: Register;
  args: (Operand | null)[];
  file?: number;
  line?: number;
  /** Only a gate has it: a place before which real Go can be made to wait. See boilerplate/exporter/gates.go. */
  column?: number;
  /** The source's words for what is used. */
  subject?: string;
  /** What is called. An "unsupported" instruction has it if a stub could replace that. */
  callee?: Callee;
  /** It comes from a model whose accesses cannot race. */
  unwatched?: boolean;
};

export type InstructionOf<Op extends Instruction["op"]> = Extract<Instruction, { op: Op }>;

export interface Block {
  instructions: Instruction[];
  successors: number[];
}

export interface Func {
  name: string;
  package: string;
  /** "primitive" is a model that says itself how its operations synchronise. */
  origin: "user" | "library" | "primitive";
  role?: (typeof roles)[number];
  /** It only passes a call on, and with it the right to recover. */
  wrapper?: boolean;
  /** The first registers are the parameters, and the next the captured variables. */
  params: number;
  captures: number;
  results: TypeId;
  registers: TypeId[];
  /** The user's names for the registers that hold a variable, or its address. */
  names?: Record<Register, string>;
  blocks: Block[];
  /** The block that returns after a recovered panic. */
  recover?: number;
  /** The register that says whether the function may recover. */
  claimed?: Register;
  /** It can be suspended. */
  suspends?: boolean;
  /** Its accesses to shared memory can be scheduling points. */
  preemptible?: boolean;
}

/** An expression of a formula: a function, or why it is none. */
export interface Atom {
  text: string;
  function?: FunctionId;
  error?: string;
  /** Of the error, in bytes. */
  offset?: number;
  /** The name that was not found. */
  unknown?: string;
  /** What it may have been meant for, besides the variables. */
  candidates?: string[];
}

export interface Program {
  types: Type[];
  selectors: { name: string; package?: string; type: TypeId }[];
  functions: (Func | null)[];
  /** No atom can observe one that is `boxed`. */
  globals: { name: string; type: TypeId; own?: boolean; package?: string; boxed?: boolean }[];
  /** The user's own have absolute paths. `ours` marks the files of models, and `model` their support. */
  files: { path: string; own?: boolean; ours?: boolean; model?: boolean }[];
  /** The initialisers of the packages, in order: one for each initial value and `init` function. */
  inits: FunctionId[];
  /** Those that may reach something unsupported, by the number that they ask with, and the globals that they may change. */
  omissible: { package: string; own: boolean; changes: number[] }[];
  /** For each entry, the function that runs it. */
  starts: Record<string, FunctionId>;
  /** `Initialize` runs the initialisers, and ends with `Freeze`. */
  support: Record<"Panic" | "Fault" | "Freeze" | "Initialize", FunctionId>;
  /** A scheduling point that does nothing else, for the passes to copy. */
  yield: Instruction;
  atoms: Atom[];
  /** The names that an atom may use. */
  variables: string[];
  /** For each old name of a function's variable that atoms can read, a function from a depth to its address. */
  locals: Record<string, FunctionId>;
  /** The name of the package under test, with which the old names start. */
  packageName: string;
  /** Its functions, as "f" and "T.m", reached or not. */
  declared: string[];
  godebug: string;
}
