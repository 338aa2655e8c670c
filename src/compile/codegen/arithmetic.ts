// Operators and conversions. Numbers keep their Go types, so overflow and rounding are Go's own.
import { at, isConstant, isOneOf, typeIdOf } from "../frontend/inspect.ts";
import {
  type Instruction,
  type InstructionOf,
  integerKinds,
  numberKinds,
  type Operand,
  referenceKinds,
} from "../frontend/ir.ts";
import { goString, goType, type Writer } from "./writer.ts";

const comparisons = ["==", "!=", "<", "<=", ">", ">="];
const isZero = (operand: Operand): boolean => isConstant(operand) && operand.constant === "";

export function writeBinary(w: Writer, instruction: InstructionOf<"binary">): void {
  const [x, y, operator] = [at(instruction.args, 0), at(instruction.args, 1), instruction.name];
  const type = w.typeOf(x);
  if (!isOneOf(type, [...numberKinds, ...referenceKinds, "bool"])) {
    w.assign(instruction, composite(w, instruction, x, y));
    return;
  }
  const divides = operator === "/" || operator === "%";
  const shifts = operator === "<<" || operator === ">>";
  // The compiler refuses a constant that would panic, and a constant result that overflows.
  const mayPanic = !isConstant(y) || !/^(0x)?[1-9]/.test(y.constant);
  const right = (divides || shifts) && mayPanic ? w.variable(y) : w.value(y);
  if (divides && mayPanic && isOneOf(type, integerKinds))
    w.line(`if ${right} == 0 { m.DivideFault(${w.site(instruction)}) }`);
  if (shifts && mayPanic && w.typeOf(y).kind.startsWith("int"))
    w.line(`if ${right} < 0 { m.ShiftFault(${w.site(instruction)}) }`);
  const result = `${isConstant(y) ? w.variable(x) : w.value(x)} ${operator} ${right}`;
  // The conversion keeps two floating-point operations from being fused.
  w.assign(instruction, comparisons.includes(operator) ? result : `${goType(type)}(${result})`);
}

function composite(w: Writer, instruction: InstructionOf<"binary">, x: Operand, y: Operand): string {
  const [left, right, operator] = [w.value(x), w.value(y), instruction.name];
  const not = operator === "!=" ? "!" : "";
  const other = isZero(x) ? right : left;
  switch (w.typeOf(x).kind) {
    case "string":
      if (operator === "+") return `m.Concat(${left}, ${right})`;
      if (operator !== "==" && operator !== "!=") return `m.Compare(${left}, ${right}) ${operator} 0`;
      return isZero(x) || isZero(y) ? `${other}.N ${operator} 0` : `${not}m.SameString(${left}, ${right})`;
    case "slice":
      return `${other}.P ${operator} 0`;
    case "interface":
      return isZero(x) || isZero(y)
        ? `${other}.T ${operator} 0`
        : `${not}m.SameIface(${left}, ${right}, ${w.site(instruction)})`;
    default: {
      const [, second] = w.pass([w.typed(x), w.typed(y)]);
      return `${not}m.Equal(${typeIdOf(w.func, x)}, io, unsafe.Add(io, ${second}), ${w.site(instruction)})`;
    }
  }
}

export function writeUnary(w: Writer, instruction: InstructionOf<"unary">): void {
  w.assign(instruction, `${instruction.name}${w.variable(at(instruction.args, 0))}`);
}

export function writeConvert(w: Writer, instruction: Instruction): void {
  const operand = at(instruction.args, 0);
  const [from, to, value] = [w.typeOf(operand), w.typeOf(instruction.to ?? 0), w.value(operand)];
  const hasBytes = (elem: number | undefined): boolean => w.type(elem).size === 1;
  if (goType(from) === goType(to)) {
    w.assign(instruction, value);
  } else if (from.kind === "unsafePointer" && to.kind === "uintptr") {
    w.assign(instruction, `m.Address(${value})`);
  } else if (from.kind === "uintptr" && to.kind === "unsafePointer") {
    w.assign(instruction, `m.Pointer(${value}, ${w.site(instruction)})`);
  } else if (isOneOf(from, numberKinds) && to.kind === "string") {
    w.assign(instruction, `m.RuneToString(int64(${w.variable(operand)}))`);
  } else if (isOneOf(from, numberKinds)) {
    w.assign(instruction, `${goType(to)}(${w.variable(operand)})`);
  } else if (from.kind === "slice" && to.kind === "string") {
    const method = hasBytes(from.elem) ? "BytesToString" : "RunesToString";
    w.repeatable(instruction, (site) => w.assign(instruction, `m.${method}(${value}, ${site})`));
  } else if (from.kind === "string" && to.kind === "slice") {
    const made = w.tables.addClass({ form: "value", types: [to.elem ?? 0] });
    w.assign(
      instruction,
      hasBytes(to.elem) ? `m.NewBytes(m.String(${value}), ${made})` : `m.StringToRunes(${value}, ${made})`,
    );
  } else {
    w.line(`m.Unsupported(${goString(`a conversion from ${from.text} to ${to.text}`)}, ${w.site(instruction)})`);
  }
}
