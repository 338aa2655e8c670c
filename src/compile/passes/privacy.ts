// Marks the accesses to a new object before its address has gone anywhere: composite literals, and the arguments of
// variadic calls. They need no check, no race detection and no scheduling point.
import { functionsOf, registersRead } from "../frontend/inspect.ts";
import type { Program, Register } from "../frontend/ir.ts";

export function markPrivateAccesses(program: Program): void {
  for (const { instructions } of functionsOf(program).flatMap(([, func]) => func.blocks)) {
    const objectOf = new Map<Register, { escaped: boolean }>();
    for (const instruction of instructions) {
      const [address] = instruction.args;
      const object = typeof address === "number" ? objectOf.get(address) : undefined;
      const accesses = instruction.op === "load" || instruction.op === "store";
      const derives = instruction.op === "fieldAddress" || instruction.op === "indexAddress";
      for (const register of registersRead(instruction).slice(object && (accesses || derives) ? 1 : 0)) {
        const passed = objectOf.get(register);
        if (passed) passed.escaped = true;
      }
      if (accesses && object?.escaped === false) instruction.private = true;
      if (instruction.to === undefined) continue;
      if (instruction.op === "alloc") objectOf.set(instruction.to, { escaped: false });
      else if (derives && object) objectOf.set(instruction.to, object);
    }
  }
}
