// All that passes between go2pins and the exporter, defined once. boilerplate/exporter/main.go describes the dialogue.
// `npm run wire` writes boilerplate/exporter/messages.go, with a struct for each export whose name is capitalised.
import * as v from "valibot";
import { go, int, int64 } from "./go-types.ts";

const may = v.exactOptional;
const [text, flag] = [v.string(), may(v.boolean())];

/** Go writes a slice that is nil as null. */
const list = <Item extends v.GenericSchema>(item: Item) => v.nullable(v.array(item), () => []);

/** Files are named as a model names them, but the user's by their absolute paths. */
export const PointsRequest = v.strictObject({ entry: text, files: v.array(text) });

export const Request = v.strictObject({
  go: text,
  folder: text,
  patterns: v.array(text),
  tags: v.array(text),
  tests: v.boolean(),
  models: text,
  /** Keeps the export data of the standard library. Its path names the Go version. */
  cache: text,
  /** Go files of the user's whose stubs apply to every package. */
  stubs: v.array(text),
  /** Asks for places in the source, in place of the dialogue. */
  points: may(PointsRequest),
});

export const Directive = v.strictObject({ text, file: text, line: int, column: int });
export const ListedEntry = v.strictObject({
  name: text,
  isTest: v.boolean(),
  file: text,
  line: int,
  directives: list(Directive),
});
export const ListedPackage = v.strictObject({ path: text, folder: text, entries: list(ListedEntry) });
export const Listing = v.strictObject({ packages: list(ListedPackage), error: may(text) });

/** A package to export, with the atoms to compile in it. With `checkOnly`, the export has at most an error. */
export const Selection = v.strictObject({ package: text, atoms: v.array(text), checkOnly: flag });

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

export const Field = v.strictObject({
  name: may(text),
  /** Set if the field is not exported. */
  package: may(text),
  type: int,
  offset: int64,
  tag: may(text),
  embedded: flag,
});

/** `function` takes the data word of an interface as its receiver. */
export const Method = v.strictObject({ selector: int, function: may(int) });

/** A named type repeats all that its underlying type says. Sizes are in bytes, as on a 64-bit machine. */
export const IrType = v.strictObject({
  kind: v.picklist(typeKinds),
  size: int64,
  align: int64,
  /** As reflect spells it. */
  text,
  name: may(text),
  package: may(text),
  elem: may(int),
  key: may(int),
  length: may(int64),
  direction: may(int),
  fields: may(v.array(Field)),
  params: may(int),
  results: may(int),
  variadic: flag,
  /** An interface's, or those of a `live` type. */
  methods: may(v.array(Method)),
  /** It can be the dynamic type of an interface. */
  live: flag,
  /** The model of reflect selects on channels of any type with this one: a pointer to the value. */
  cell: flag,
  /** Go adds marks to the names of local types in and of generic code, which `text` lacks. */
  roughText: flag,
  underlying: may(int),
});

/** `constant` is "" for a zero value, the bytes of a string as Latin-1, and otherwise a Go literal. */
export const ConstantOperand = v.strictObject({ constant: text, type: int });
/** A global stands for its address. */
export const GlobalOperand = v.strictObject({ global: int });
export const FunctionOperand = v.strictObject({ function: int });
/** A number is a register. */
export const operand = go("operand", v.union([v.number(), ConstantOperand, GlobalOperand, FunctionOperand]));

export const Callee = v.strictObject({
  name: text,
  /** The subject is its receiver, and not its first argument. */
  method: flag,
  /** The source has no words for the subject, which is described by its type. */
  unnamed: flag,
  /** The name by which a stub would ask for it, if it is a library's function. */
  target: may(text),
  /** What the call is for, where a counterexample has its own words for that. */
  role: may(
    v.picklist([
      "lock",
      "unlock",
      "readLock",
      "readUnlock",
      "tryLock",
      "wait",
      "signal",
      "broadcast",
      "done",
      "close",
      "helper",
    ]),
  ),
});

export const SelectCase = v.strictObject({ send: v.boolean(), subject: text, line: int });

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
  /** It looks up what a program counter stands for. */
  "symbols",
  /** It looks at a lock without waiting for it. */
  "polls",
  /** It lets the clock stall. */
  "stalls",
  /** It fails the test. */
  "fails",
  /** It makes a time.Time without a time, so that each use of one must be checked. */
  "blank",
  /** It says whether the caller uses the result of the function that asks. */
  "result",
] as const;

/** The fields of all operations. src/compile/frontend/ir.ts says what they mean for each. */
export const Instruction = v.strictObject({
  op: text,
  to: may(go("*int", v.number())),
  args: v.array(go("operand", v.nullable(operand))),
  file: may(int),
  line: may(int),
  /** Only a gate has it: a place before which real Go can be made to wait. See boilerplate/exporter/gates.go. */
  column: may(int),
  /** The source's words for what is used. */
  subject: may(text),
  /** What is called. An "unsupported" instruction has it if a stub could replace that. */
  callee: may(Callee),
  name: may(text),
  type: may(int),
  offset: may(go("*int64", v.number())),
  selector: may(go("*int", v.number())),
  from: may(v.array(int)),
  cases: may(v.array(SelectCase)),
  stack: may(operand),
  commaOk: flag,
  blocking: flag,
  yields: flag,
  traits: may(v.array(v.picklist(nativeTraits))),
});

/** The operations that must have a field besides `args`, and then all others. */
const needs = new Map<string, keyof typeof Instruction.entries>([
  ...["binary", "unary", "builtin", "pure", "unsupported", "native"].map((op) => [op, "name"] as const),
  ["phi", "from"],
  ["field", "offset"],
  ["fieldAddress", "offset"],
  ["box", "type"],
  ["assert", "type"],
  ..."alloc copy convert sliceToArray closure makeMap makeChan makeSlice slice indexAddress index mapSet range next send"
    .concat(" jump branch return panic load store call go defer runDefers lookup receive select")
    .split(" ")
    .map((op) => [op, "op"] as const),
]);

function isOperand(operand: unknown): boolean {
  if (typeof operand !== "object") return typeof operand === "number";
  if (operand === null || "global" in operand || "function" in operand) return true;
  return "constant" in operand && "type" in operand;
}

function isInstruction(input: unknown): boolean {
  if (typeof input !== "object" || input === null || !("op" in input && "args" in input)) return false;
  const field = needs.get(String(input.op));
  if (
    field === undefined ||
    !(field in input) ||
    ("traits" in input && !v.is(Instruction.entries.traits, input.traits))
  )
    return false;
  return Array.isArray(input.args) && input.args.every(isOperand);
}

const instruction = go(
  "*instruction",
  v.custom<v.InferOutput<typeof Instruction>>(
    isInstruction,
    ({ input }) => `a bad instruction ${JSON.stringify(input)}`,
  ),
);

export const Block = v.strictObject({ instructions: list(instruction), successors: v.array(int) });

/** What a model may declare of a function, or of a whole package, with `//go2pins:role`. */
export const roles = [
  /** It keeps the running calls and their variables for atoms. */
  "observer",
  /** A test that reaches it is concurrent, although it has no `go` statement. */
  "concurrent",
  /** The same, and the test that calls it runs beside other tests. */
  "parallel",
  /** Its `go` statements do not make a test concurrent. */
  "sequential",
  /** A goroutine that it is the start of waits for work on a library's behalf, and so does not leak. */
  "resident",
] as const;

/** A frame of Go's that a model stands for, with the absolute path of its file. */
export const DeclaredFrame = v.strictObject({ name: text, file: text });

/** What Go's runtime would know of a function. */
export const FunctionSymbol = v.strictObject({
  package: text,
  name: text,
  file: may(int),
  line: may(int),
  /** Its package is called main, except under `go test`. */
  command: flag,
  /** On a stack, `frames` stand in its place, innermost first. */
  hidden: flag,
  frames: may(v.array(DeclaredFrame)),
  /** It is a model that does not say which frames Go has. */
  rough: flag,
});

export const Func = v.strictObject({
  name: text,
  package: text,
  /** "primitive" is a model that says itself how its operations synchronise. */
  origin: v.picklist(["user", "library", "primitive"]),
  role: may(v.picklist(roles)),
  symbol: may(FunctionSymbol),
  /** It only passes a call on, and with it the right to recover. */
  wrapper: flag,
  /** The first registers are the parameters, and the next the captured variables. */
  params: int,
  captures: int,
  results: int,
  /** The type of each. */
  registers: v.array(int),
  /** The user's names for the registers that hold a variable, or its address. */
  names: may(go("map[int]string", v.record(text, text))),
  blocks: v.array(go("*block", Block)),
  /** The block that returns after a recovered panic. */
  recover: may(int),
});

/** An expression of a formula: a function, or why it is none. */
export const AtomReport = v.strictObject({
  text,
  function: may(int),
  error: may(text),
  /** Of the error, in bytes. */
  offset: may(int),
  /** The name that was not found. */
  unknown: may(text),
  /** What it may have been meant for, besides the variables. */
  candidates: may(v.array(text)),
});

export const Selector = v.strictObject({ name: text, package: may(text), type: int });
export const Global = v.strictObject({ name: text, type: int, own: flag, package: text });

/** The user's own have absolute paths. `ours` marks the files of models, and `model` their support. */
export const File = v.strictObject({
  path: text,
  /** The absolute path that a program is told for a library's file. */
  source: may(text),
  own: flag,
  model: flag,
  ours: flag,
});

/** An initialiser that may reach something unsupported, and the globals that it may change. */
export const Omissible = v.strictObject({ package: text, own: v.boolean(), changes: v.array(int) });

/** Types, functions and files are named by their indexes in these tables, and 0 stands for none. */
export const Program = v.strictObject({
  types: v.array(go("*irType", IrType)),
  selectors: list(Selector),
  functions: v.array(v.nullable(Func)),
  globals: list(Global),
  files: v.array(File),
  /** The initialisers of the packages, in order: one for each initial value and `init` function. */
  inits: list(int),
  /** By the number that they ask with. */
  omissible: list(Omissible),
  /** For each entry, the function that runs it. */
  starts: v.record(text, int),
  /** For each test, a function that enrols it in the group that a start then takes its companion from. */
  enrolments: v.record(text, int),
  /** `Initialize` runs the initialisers, and ends with `Freeze`. */
  support: go("map[string]int", v.object({ Panic: int, Fault: int, Freeze: int, Initialize: int })),
  /** A scheduling point that does nothing else, for the passes to copy. */
  yield: instruction,
  atoms: list(go("*atomReport", AtomReport)),
  /** The names that an atom may use. */
  variables: list(text),
  /** For each old name of a function's variable that atoms can read, a function from a depth to its address. */
  locals: v.record(text, int),
  /** The name of the package under test, with which the old names start. */
  packageName: text,
  /** Its functions, as "f" and "T.m", reached or not. */
  declared: list(text),
  godebug: text,
});

/** It has a program, or the compiler's message. */
export const Export = v.strictObject({ package: text, program: may(Program), error: may(text) });
