// Sorts the statements of a function, one a line, into visible ones and black boxes.
import { at, instructionsOf, registersRead } from "../frontend/inspect.ts";
import type { FunctionId, Instruction, Program } from "../frontend/ir.ts";
import type { Dependencies } from "./dependencies.ts";
import type { Place } from "./points-to.ts";
import type { Fates } from "./variables.ts";
import { reasonText, type Visibility } from "./visibility.ts";

export interface Statement {
  file: number;
  line: number;
  /** Why it is in no box. */
  visible?: string;
  /** Neighbours have the same number, also across visible statements that they are independent of. */
  box?: number;
}

type Facts = Fates & { program: Program; graph: Dependencies };

export function statementsOf(facts: Facts, visibility: Visibility, id: FunctionId): Statement[] {
  const lines = new Map<number, Instruction[]>();
  for (const instruction of instructionsOf(at(facts.program.functions, id))) {
    const { op, file, line = 0, args } = instruction;
    const isGlue = op === "phi" || op === "jump" || (op === "return" && args.length === 0) || op === "level";
    if (!isGlue && facts.program.files[file ?? 0]?.own)
      (lines.get(line) ?? lines.set(line, []).get(line))?.push(instruction);
  }
  let box = 0;
  // The visible statements since the last boxed one.
  let between: Instruction[] = [];
  return [...lines]
    .sort(([a], [b]) => a - b)
    .map(([line, instructions]): Statement => {
      const file = at(instructions, 0).file ?? 0;
      const reasons = instructions.flatMap((instruction) => whyVisible(facts, visibility, id, instruction) ?? []);
      if (reasons.length > 0) {
        between.push(...instructions);
        return { file, line, visible: (reasons.find(({ writesObserved }) => writesObserved) ?? at(reasons, 0)).text };
      }
      if (box === 0 || !isIndependent(facts.program, visibility, id, instructions, between)) box++;
      between = [];
      return { file, line, box };
    });
}

function whyVisible(
  facts: Facts,
  visibility: Visibility,
  id: FunctionId,
  instruction: Instruction,
): { text: string; writesObserved: boolean } | undefined {
  const reason = visibility.ofInstruction(id, instruction);
  if (reason)
    return { text: reasonText(reason), writesObserved: reason.effect.kind === "writes" && reason.through.length === 0 };
  const variable = facts.graph.accesses.get(instruction) ?? -1;
  const [fate, name] = [facts.fates.get(variable), facts.program.globals[variable]?.name];
  const writes = instruction.op === "store";
  if (fate === "observed")
    return { text: `${writes ? "writes" : "reads"} the observed variable ${name}`, writesObserved: writes };
  return fate === "dependent" && writes
    ? { text: `writes ${name}, which depends on an observed variable`, writesObserved: false }
    : undefined;
}

function isIndependent(
  program: Program,
  visibility: Visibility,
  id: FunctionId,
  statement: Instruction[],
  visible: Instruction[],
): boolean {
  if (visible.length === 0) return true;
  const orders = (instruction: Instruction): boolean =>
    ["branch", "return", "panic"].includes(instruction.op) ||
    visibility.ofInstruction(id, instruction)?.effect.kind === "synchronises";
  const defined = new Set(visible.map(({ to }) => to));
  if (visible.some(orders) || statement.flatMap(registersRead).some((register) => defined.has(register))) return false;
  const touchedBy = (instructions: Instruction[]): { place: Place; writes: boolean }[] => [
    ...instructions.flatMap((instruction) => visibility.touchedBy(id, instruction)),
    ...[...visibility.reachedFrom(instructions.flatMap((call) => visibility.calleesOf(call)))].flatMap((callee) =>
      instructionsOf(at(program.functions, callee)).flatMap((access) => visibility.touchedBy(callee, access)),
    ),
  ];
  const isWritten = new Map<Place, boolean>();
  for (const { place, writes } of touchedBy(visible)) isWritten.set(place, writes || isWritten.get(place) === true);
  return touchedBy(statement).every(({ place, writes }) => !isWritten.has(place) || !(writes || isWritten.get(place)));
}
