// Putting values in interfaces, and taking them out.
import { at, isOneOf, typeIdOf } from "../frontend/inspect.ts";
import { type InstructionOf, referenceKinds } from "../frontend/ir.ts";
import type { Writer } from "./writer.ts";

export function writeBox(w: Writer, instruction: InstructionOf<"box">): void {
  const value = at(instruction.args, 0);
  if (isOneOf(w.type(instruction.type), referenceKinds)) {
    w.assign(instruction, `Iface{T: ${instruction.type}, P: ${w.value(value)}}`);
  } else {
    w.pass([w.typed(value)]);
    w.assign(instruction, `m.Box(${instruction.type}, io)`);
  }
}

export function writeAssert(w: Writer, instruction: InstructionOf<"assert">): void {
  const operand = at(instruction.args, 0);
  const [boxed, wanted, to] = [w.value(operand), w.type(instruction.type), instruction.to ?? 0];
  const holds =
    wanted.kind === "interface" ? `m.Implements(${boxed}, ${instruction.type})` : `${boxed}.T == ${instruction.type}`;
  let value = isOneOf(wanted, referenceKinds) ? `${boxed}.P` : w.place(wanted, `m.At(${boxed}.P)`);
  if (wanted.kind === "interface") value = boxed;
  if (instruction.commaOk) {
    w.line(`clear(${w.register(to)}[:])`);
    w.line(`if ${holds} { ${w.part(to, 0)} = ${value}; ${w.part(to, 1)} = true }`);
  } else {
    w.line(
      `if !(${holds}) { m.AssertionFault(${boxed}, ${typeIdOf(w.func, operand)}, ${instruction.type}, ${w.site(instruction)}) }`,
    );
    w.assign(instruction, value);
  }
}
