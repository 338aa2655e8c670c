// The IR as Go for people to read. It parses, but what Go has no words for is written as a call.
import { at, functionsOf, instructionsOf, pointeeOf, registersRead, typeIdOf } from "../../compile/frontend/inspect.ts";
import type { Func, Instruction, Operand, Program, TypeId } from "../../compile/frontend/ir.ts";

export function listProgram(program: Program, pass: string): string {
  const listing = new Listing(program);
  const functions = functionsOf(program).map(([, func]) => func);
  const variables = program.globals.flatMap(({ name, type, own, boxed }) =>
    own ? [`var ${name} ${listing.type(type)}${boxed ? " // in a black box" : ""}`] : [],
  );
  return [
    `//go:build ignore\n\n// The program after the pass "${pass}", for reading only.\npackage ${program.packageName}\n`,
    ...(variables.length > 0 ? [`${variables.join("\n")}\n`] : []),
    ...functions.filter(({ origin }) => origin === "user").map((func) => listing.function(func)),
    "// The rest is from libraries and their models.\n",
    ...functions.filter(({ origin }) => origin !== "user").map((func) => listing.function(func)),
  ].join("\n");
}

const withoutPaths = (text: string): string => text.replace(/[\w.~-]+\//g, "");

const identifier = (name: string): string =>
  withoutPaths(name)
    .replace(/[^\p{L}\p{N}_]+/gu, "_")
    .replace(/^(?=\d|$)/, "_");

class Listing {
  private readonly program: Program;
  private func?: Func;
  private names: string[] = [];

  constructor(program: Program) {
    this.program = program;
  }

  type(id: TypeId): string {
    const { kind, text, fields = [] } = at(this.program.types, id);
    if (kind === "tuple") return `struct{ ${fields.map(({ type }, i) => `r${i} ${this.type(type)}`).join("; ")} }`;
    if (kind === "invalid") return "struct{}";
    return withoutPaths(text).replace(/·\d+/g, "").replaceAll(`${this.program.packageName}.`, "");
  }

  function(func: Func): string {
    this.func = func;
    // A variable has a register for each value that it takes.
    this.names = func.registers.map((_, register) => {
      const name = func.names?.[register];
      if (name === undefined || name === "_") return `t${register}`;
      return register < func.params + func.captures ? name : `${name}_${register}`;
    });
    const declare = (register: number): string => `${this.names[register]} ${this.type(at(func.registers, register))}`;
    const parameters = Array.from({ length: func.params }, (_, register) => declare(register));
    const results = (at(this.program.types, func.results).fields ?? []).map(({ type }) => this.type(type));
    const used = new Set(instructionsOf(func).flatMap((each) => [each.to ?? [], registersRead(each)].flat()));
    const locals = [...used].filter((register) => register >= func.params).sort((a, b) => a - b);
    const targets = new Set([...func.blocks.flatMap(({ successors }) => successors), func.recover]);
    const returned = results.length > 1 ? `(${results.join(", ")}) ` : results.map((type) => `${type} `).join("");
    return [
      `// ${func.name}${func.suspends ? " can be suspended." : ""}`,
      `func ${identifier(func.name)}(${parameters.join(", ")}) ${returned}{`,
      ...locals.map((r) => `\tvar ${declare(r)}${r < func.params + func.captures ? " // captured" : ""}`),
      ...func.blocks.flatMap(({ instructions, successors }, index) => [
        ...(targets.has(index) ? [`b${index}:`] : []),
        ...instructions.map((instruction) => `\t${this.statement(instruction, successors)}${remark(instruction)}`),
      ]),
      "}\n",
    ].join("\n");
  }

  private typeIdOf(operand: Operand | null | undefined): TypeId {
    return this.func && operand !== null && operand !== undefined ? typeIdOf(this.func, operand) : 0;
  }

  private operand(operand: Operand | null | undefined): string {
    if (operand === null || operand === undefined) return "nil";
    if (typeof operand === "number") return at(this.names, operand);
    if ("global" in operand) return `&${identifier(at(this.program.globals, operand.global).name)}`;
    if ("function" in operand) return identifier(this.program.functions[operand.function]?.name ?? "");
    const { kind } = at(this.program.types, operand.type);
    if (kind === "string") return JSON.stringify(Buffer.from(operand.constant, "latin1").toString());
    if (operand.constant !== "") return operand.constant;
    if (kind === "struct" || kind === "array" || kind === "tuple") return `(${this.type(operand.type)}{})`;
    return kind === "bool" ? "false" : /^u?int|^float|^complex/.test(kind) && kind !== "interface" ? "0" : "nil";
  }

  private field(owner: TypeId, offset: number): string {
    const { fields = [] } = at(this.program.types, owner);
    const index = fields.findLastIndex((field) => field.offset === offset);
    return index < 0 ? `at${offset}` : (fields[index]?.name ?? `r${index}`);
  }

  private statement(instruction: Instruction, successors: number[]): string {
    const values = instruction.args.map((operand) => this.operand(operand));
    const [first = "", second, third] = values;
    const pointee = first.startsWith("&") ? first.slice(1) : `*${first}`;
    switch (instruction.op) {
      case "jump":
        return `goto b${successors[0]}`;
      case "branch":
        return `if ${first} {\n\t\tgoto b${successors[0]}\n\t}\n\tgoto b${successors[1]}`;
      case "return":
        return `return ${values.join(", ")}`.trimEnd();
      case "store":
        return `${pointee} = ${second}`;
      case "setField":
        return `${first}.${this.field(this.typeIdOf(instruction.args[0]), instruction.offset)} = ${second}`;
      case "mapSet":
        return `${first}[${second}] = ${third}`;
      case "send":
        return `${first} <- ${second}`;
      case "go":
      case "defer":
        return `${instruction.op} ${this.expression(instruction, values)}`;
      default: {
        const value = instruction.op === "load" ? pointee : this.expression(instruction, values);
        const isEmpty =
          at(this.program.types, this.typeIdOf(instruction.to)).kind === "tuple" && this.isEmpty(instruction);
        return instruction.to === undefined || isEmpty ? value : `${this.operand(instruction.to)} = ${value}`;
      }
    }
  }

  private isEmpty({ to }: Instruction): boolean {
    return !at(this.program.types, this.typeIdOf(to)).fields?.length;
  }

  private expression(instruction: Instruction, values: string[]): string {
    const [first = "", ...rest] = values;
    const [base, result] = [first.replace(/^&/, "").replace(/^[-\d].*/, "($&)"), this.typeIdOf(instruction.to)];
    const call = (callee: string, args = values): string => `${callee}(${args.join(", ")})`;
    switch (instruction.op) {
      case "copy":
        return first;
      case "binary":
        return `${first} ${instruction.name} ${rest[0]}`;
      case "unary":
        return `${instruction.name}(${first})`;
      case "convert":
      case "sliceToArray":
      case "box":
        return call(`(${this.type(result)})`);
      case "assert":
        return `${first}.(${this.type(instruction.type)})`;
      case "alloc":
        return `new(${this.type(at(this.program.types, result).elem ?? 0)})`;
      case "makeMap":
      case "makeChan":
      case "makeSlice":
        return call("make", [this.type(result), ...values]);
      case "field":
        return `${base}.${this.field(this.typeIdOf(instruction.args[0]), instruction.offset)}`;
      case "fieldAddress": {
        const owner = this.func ? pointeeOf(this.program, this.func, at(instruction.args, 0)) : 0;
        return `&${base}.${this.field(owner, instruction.offset)}`;
      }
      case "indexAddress":
        return `&${base}[${rest[0]}]`;
      case "index":
      case "lookup":
        return `${base}[${rest[0]}]`;
      case "slice": {
        const bounds = rest.slice(0, instruction.args[3] === null ? 2 : 3);
        return `${base}[${bounds.map((bound) => (bound === "nil" ? "" : bound)).join(":")}]`;
      }
      case "receive":
        return `<-${first}`;
      case "call":
      case "go":
      case "defer":
        if (instruction.selector === undefined) return call(first, rest);
        return call(`${first}.${at(this.program.selectors, instruction.selector).name}`, rest);
      case "builtin":
        return call(identifier(instruction.name));
      case "native":
      case "pure":
        return call(withoutPaths(instruction.name));
      case "unsupported":
        return call("unsupported", [JSON.stringify(instruction.name)]);
      case "select":
      case "range":
        return call(`${instruction.op}Over`);
      default:
        return call(instruction.op);
    }
  }
}

function remark(instruction: Instruction): string {
  const accesses = instruction.op === "load" || instruction.op === "store";
  const remarks = [
    instruction.op !== "branch" && instruction.op !== "jump" && instruction.line && `line ${instruction.line}`,
    instruction.op === "phi" && `from ${instruction.from.map((block) => `b${block}`).join(", ")}`,
    accesses && instruction.private && "private",
    accesses && instruction.box,
    instruction.unwatched && "unwatched",
  ].filter(Boolean);
  return remarks.length > 0 ? ` // ${remarks.join("; ")}` : "";
}
