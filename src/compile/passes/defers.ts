// Spells out what defer and recover need of the runtime; see boilerplate/runtime/machine/defers.go.
import {
  addRegister,
  at,
  functionOf,
  functionsOf,
  instructionsOf,
  registersRead,
  rewrite,
  staticCallee,
} from "../frontend/inspect.ts";
import { type Func, type Instruction, intType, type Program, pointerType, type Register } from "../frontend/ir.ts";

const isBuiltin = (instruction: Instruction, name: string): boolean =>
  instruction.op === "builtin" && instruction.name === name;
const callsRecover = (func: Func): boolean =>
  instructionsOf(func).some((instruction) => isBuiltin(instruction, "recover") || isBuiltin(instruction, "mayRecover"));

export function lowerDefers(program: Program): void {
  const functions = functionsOf(program).map(([, func]) => func);
  const recoverers = new Set(functions.filter(callsRecover));
  const boolType = program.types.push({ kind: "bool", size: 1, align: 1, text: "bool" }) - 1;
  for (const func of functions) {
    const instructions = instructionsOf(func);
    const makers = new Map<unknown, Instruction>(
      instructions.filter(({ op }) => op === "closure").map((maker) => [maker.to, maker]),
    );
    const mayRecover = (instruction: Instruction & { op: "defer" }): boolean => {
      const maker = makers.get(instruction.args[0]);
      const callee = program.functions[staticCallee(instruction) ?? functionOf(maker?.args[0]) ?? 0];
      return recoverers.size > 0 && (!callee || callee.wrapper === true || recoverers.has(callee));
    };
    const holds = instructions.some((instruction) => isBuiltin(instruction, "ssa:deferstack"));
    if (holds || instructions.some((instruction) => instruction.op === "defer" && instruction.stack === undefined)) {
      addLevel(func, holds, mayRecover);
    } else {
      rewrite(func, (instruction) => (instruction.op === "runDefers" ? [] : instruction));
      dropRecoverBlock(func);
    }
    if (recoverers.has(func) || (func.wrapper && recoverers.size > 0)) {
      const claimed = addRegister(func, boolType);
      func.claimed = claimed;
      at(func.blocks, 0).instructions.unshift({ op: "claim", to: claimed, args: [] });
      rewrite(func, (instruction) => {
        if (isBuiltin(instruction, "mayRecover")) return { ...instruction, op: "copy", args: [claimed] };
        return isBuiltin(instruction, "recover") ? { ...instruction, args: [claimed] } : instruction;
      });
    }
  }
}

function dropRecoverBlock(func: Func): void {
  if (func.recover !== undefined) at(func.blocks, func.recover).instructions = [];
  delete func.recover;
}

/** `holds` says that the bodies of range loops over functions defer in this function's name. */
function addLevel(
  func: Func,
  holds: boolean,
  mayRecover: (instruction: Instruction & { op: "defer" }) => boolean,
): void {
  const level = addRegister(func, intType);
  const entry = at(func.blocks, 0);
  const afterPanic = func.recover === undefined ? [] : at(func.blocks, func.recover).instructions;
  afterPanic.unshift({ op: "runDefers", args: [level] });
  const defined = afterPanic.map(({ to }) => to);
  const needed = [...new Set(afterPanic.flatMap(registersRead))].filter((register) => !defined.includes(register));
  let recovers = false;
  const recovery = (): [Register, Instruction[]] => {
    recovers = true;
    const to = addRegister(func, pointerType);
    return [
      to,
      [
        { op: "spill", args: [] },
        { op: "recovery", to, args: needed },
      ],
    ];
  };

  rewrite(func, (instruction) => {
    if (instruction.op === "runDefers") return { ...instruction, args: [level] };
    if (isBuiltin(instruction, "ssa:deferstack")) return { ...instruction, op: "convert", args: [level] };
    if (instruction.op !== "defer") return instruction;
    if (holds || !mayRecover(instruction)) return { ...instruction, stack: level };
    const [register, preparation] = recovery();
    return [...preparation, { ...instruction, stack: level, recovery: register }];
  });
  entry.instructions.unshift({ op: holds ? "holdLevel" : "level", to: level, args: [] });
  if (holds && func.recover !== undefined) {
    const [register, preparation] = recovery();
    const ready = entry.instructions.findLastIndex(({ to }) => to !== undefined && needed.includes(to));
    entry.instructions.splice(ready + 1, 0, ...preparation, { op: "holdRecovery", args: [register] });
  }
  if (!recovers) dropRecoverBlock(func);
}
