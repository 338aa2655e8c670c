// Go's built-in functions, and those of package unsafe.
import { at, pointeeOf, typeIdOf } from "../frontend/inspect.ts";
import type { InstructionOf, Operand } from "../frontend/ir.ts";
import { asInt } from "./memory.ts";
import { goString, type Writer } from "./writer.ts";

type Builtin = InstructionOf<"builtin">;

export function writeBuiltin(w: Writer, instruction: Builtin): void {
  const { name } = instruction;
  const operands = instruction.args.map((_, index) => at(instruction.args, index));
  const value = (index: number): string => w.value(at(operands, index));
  const first = (): Operand => at(operands, 0);
  const elemSize = (): number => w.type(w.typeOf(first()).elem).size;
  const asSlice = (operand: Operand): string =>
    w.typeOf(operand).kind === "string"
      ? `Slice{P: ${w.value(operand)}.P, N: ${w.value(operand)}.N}`
      : w.value(operand);
  const result = (expression: string): void => w.assign(instruction, expression);

  switch (name) {
    case "len":
    case "cap":
      writeLength(w, instruction, first());
      break;
    case "append": {
      const grown = w.tables.addClass({ form: "value", types: [w.typeOf(first()).elem ?? 0] });
      w.repeatable(instruction, (site) =>
        result(`m.Append(${value(0)}, ${asSlice(at(operands, 1))}, ${grown}, ${elemSize()}, ${site})`),
      );
      break;
    }
    case "copy":
      w.repeatable(instruction, (site) =>
        result(`m.Copy(${value(0)}, ${asSlice(at(operands, 1))}, ${elemSize()}, ${site})`),
      );
      break;
    case "clear":
      w.repeatable(instruction, (site) =>
        w.line(
          w.typeOf(first()).kind === "map"
            ? `m.MapClear(${value(0)}, ${site})`
            : `m.Clear(${value(0)}, ${elemSize()}, ${site})`,
        ),
      );
      break;
    case "delete":
      w.repeatable(instruction, (site) => {
        w.pass([w.typed(at(operands, 1))]);
        w.line(`m.MapDelete(${value(0)}, ${typeIdOf(w.func, first())}, io, ${site})`);
      });
      break;
    case "close":
      w.repeatable(instruction, (site) => w.line(`m.Close(${value(0)}, ${site})`));
      break;
    case "min":
    case "max":
      writeExtreme(w, instruction, operands);
      break;
    case "real":
    case "imag":
    case "complex":
      result(`${name}(${operands.map((operand) => w.variable(operand)).join(", ")})`);
      break;
    case "print":
    case "println":
      operands.forEach((operand, index) => {
        w.pass([w.typed(operand)]);
        const separator = name === "println" && index + 1 < operands.length ? " " : "";
        w.line(`m.PrintValue(${typeIdOf(w.func, operand)}, io, "${separator}")`);
      });
      if (name === "println") w.line("m.PrintNewline()");
      break;
    case "recover":
      result(`m.Recover(${value(0)})`);
      break;
    case "ssa:wrapnilchk":
      result(`m.NilReceiver(${value(0)}, ${value(1)}, ${value(2)})`);
      break;
    case "Sizeof":
      result(String(w.typeOf(first()).size));
      break;
    case "Alignof":
      result(String(w.typeOf(first()).align));
      break;
    case "Add":
      result(`${value(0)} + Ptr(${w.variable(at(operands, 1))})`);
      break;
    case "SliceData":
    case "StringData":
      result(`${value(0)}.P`);
      break;
    case "Slice":
    case "String": {
      const { size } = w.type(pointeeOf(w.program, w.func, first()));
      const length = `m.UnsafeLength("${name}", ${value(0)}, ${asInt(w, at(operands, 1))}, ${size}, ${w.site(instruction)})`;
      result(
        name === "String" ? `Str{P: ${value(0)}, N: ${length}}` : `Slice{P: ${value(0)}, N: ${length}, C: ${length}}`,
      );
      break;
    }
    default:
      w.line(`m.Unsupported(${goString(`the built-in function ${name}`)}, ${w.site(instruction)})`);
  }
}

function writeLength(w: Writer, instruction: Builtin, operand: Operand): void {
  const [type, value, isLength] = [w.typeOf(operand), w.value(operand), instruction.name === "len"];
  switch (type.kind) {
    case "string":
    case "slice":
      w.assign(instruction, `${value}.${isLength ? "N" : "C"}`);
      break;
    case "map":
      w.repeatable(instruction, (site) => w.assign(instruction, `m.MapLen(${value}, ${site})`));
      break;
    case "chan":
      w.repeatable(instruction, () => w.assign(instruction, `m.Chan${isLength ? "Len" : "Cap"}(${value})`));
      break;
    default:
      w.assign(
        instruction,
        String((type.kind === "array" ? type : w.type(pointeeOf(w.program, w.func, operand))).length ?? 0),
      );
  }
}

function writeExtreme(w: Writer, instruction: Builtin, operands: Operand[]): void {
  const values = operands.map((operand) => w.value(operand));
  if (w.typeOf(at(operands, 0)).kind !== "string") {
    w.assign(instruction, `${instruction.name}(${values.join(", ")})`);
    return;
  }
  const best = w.register(instruction.to ?? 0);
  w.assign(instruction, at(values, 0));
  for (const value of values.slice(1))
    w.line(`if m.Compare(${value}, ${best}) ${instruction.name === "min" ? "<" : ">"} 0 { ${best} = ${value} }`);
}
