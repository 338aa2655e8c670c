// A reading of the clock is blank until some run has looked at it (boilerplate/runtime/machine/blanks.go). The fields of a
// time.Time are private, so only the functions of its package can: each starts by checking the times that it is given.
import { addRegister, at, functionsOf, hasNative } from "../frontend/inspect.ts";
import type { Instruction, Program } from "../frontend/ir.ts";

export function checkReadings(program: Program): void {
  if (!hasNative(program, "blank")) return;
  for (const [, func] of functionsOf(program)) {
    if (func.package !== "time" || func.wrapper || func.blocks.length === 0) continue;
    const checks = func.registers.slice(0, func.params).flatMap((id, register): Instruction[] => {
      const type = at(program.types, id);
      if (type.package !== "time" || type.name !== "Time") return [];
      const word = addRegister(func, at(type.fields ?? [], 0).type);
      return [
        { op: "field", to: word, args: [register], offset: 0 },
        { op: "native", name: "machine.UseReading", args: [word], traits: ["leaf"] },
      ];
    });
    at(func.blocks, 0).instructions.unshift(...checks);
  }
}
