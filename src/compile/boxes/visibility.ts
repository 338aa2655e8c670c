// Why an instruction or a function cannot be in a black box.
import { at, functionsOf, hasTrait, instructionsOf } from "../frontend/inspect.ts";
import type { FunctionId, Instruction, Operand, Program } from "../frontend/ir.ts";
import { closureOf } from "./dependencies.ts";
import { type Place, PointsTo } from "./points-to.ts";

type Effect =
  /** `what` is, say, "the observed variable a". */
  | { kind: "reads" | "writes"; what: string }
  | { kind: "synchronises"; how?: string }
  | { kind: "chooses" | "isObserved" };

/** An effect, with the instruction that has it, and the user's functions on the way there. */
export interface Reason {
  effect: Effect;
  instruction: Instruction;
  through: string[];
  /** The library's function that the instruction calls, if the effect is in there. */
  inside?: string;
}

const channelWords: Partial<Record<Instruction["op"], string>> = {
  send: "sends on a channel",
  receive: "receives from a channel",
  select: "selects",
  go: "starts a goroutine",
};

const isRead = ({ effect }: Reason): boolean => effect.kind === "reads";

export class Visibility {
  readonly pointsTo: PointsTo;
  private readonly program: Program;
  /** The objects that an atom may read, each with the variable through which it does. */
  private readonly observed = new Map<Place, string>();
  private readonly functions = new Map<FunctionId, Reason>();

  constructor(program: Program) {
    this.program = program;
    this.pointsTo = new PointsTo(program);
    this.findObserved();
    const callers = new Map<FunctionId, [FunctionId, Instruction][]>();
    for (const [id, func] of functionsOf(program)) {
      for (const instruction of instructionsOf(func)) {
        const reason = this.ownReason(id, instruction);
        const known = this.functions.get(id);
        if (reason && (!known || (isRead(known) && !isRead(reason)))) this.functions.set(id, reason);
        for (const callee of this.calleesOf(instruction))
          (callers.get(callee) ?? callers.set(callee, []).get(callee))?.push([id, instruction]);
      }
    }
    for (const callee of this.functions.keys()) {
      for (const [id, call] of callers.get(callee) ?? []) {
        const reason = this.functions.has(id) ? undefined : this.callReason(call, callee);
        if (reason) this.functions.set(id, reason);
      }
    }
  }

  calleesOf(instruction: Instruction): FunctionId[] {
    return [...(this.pointsTo.callees.get(instruction) ?? [])];
  }

  /** The functions that a call of these may run, themselves included. */
  reachedFrom(roots: FunctionId[]): Set<FunctionId> {
    return closureOf(roots, (id) =>
      instructionsOf(at(this.program.functions, id)).flatMap((call) => this.calleesOf(call)),
    );
  }

  ofFunction(id: FunctionId): Reason | undefined {
    return this.functions.get(id);
  }

  ofInstruction(id: FunctionId, instruction: Instruction): Reason | undefined {
    const calls = this.calleesOf(instruction).flatMap((callee) => this.callReason(instruction, callee) ?? []);
    return this.ownReason(id, instruction) ?? calls[0];
  }

  /** The objects that an instruction reads or writes itself. */
  touchedBy(id: FunctionId, instruction: Instruction): { place: Place; writes: boolean }[] {
    const name = instruction.op === "builtin" ? instruction.name : instruction.op;
    const touched = (operands: (Operand | null)[], writes: boolean): { place: Place; writes: boolean }[] =>
      operands.flatMap((operand) => [...this.pointsTo.of(id, operand).objects].map((place) => ({ place, writes })));
    const [first, rest] = [instruction.args.slice(0, 1), instruction.args.slice(1)];
    if (["store", "mapSet", "delete", "clear"].includes(name)) return touched(first, true);
    if (["append", "copy"].includes(name) && instruction.op === "builtin")
      return [...touched(first, true), ...touched(rest, false)];
    return ["load", "lookup", "next", "len"].includes(name) ? touched(first, false) : [];
  }

  private findObserved(): void {
    const { program, pointsTo } = this;
    const inAtoms = this.reachedFrom(program.atoms.flatMap((atom) => atom.function ?? []));
    const read = new Set(
      [...inAtoms]
        .filter((id) => at(program.functions, id).role !== "observer")
        .flatMap((id) =>
          instructionsOf(at(program.functions, id)).flatMap((access) =>
            this.touchedBy(id, access).map(({ place }) => place),
          ),
        ),
    );
    const nameOf = (variable: Place): string => at(program.globals, variable.global).name;
    const variables = pointsTo.variables.filter((variable) => read.has(variable));
    for (const variable of variables) this.observed.set(variable, `the observed variable ${nameOf(variable)}`);
    for (const place of Object.values(program.locals).flatMap((accessor) => [...pointsTo.resultOf(accessor).objects]))
      this.observed.set(place, `the observed variable ${place.name}`);
    for (const variable of variables) {
      for (const place of closureOf([variable], ({ contents }) => contents.objects)) {
        if (read.has(place) && !this.observed.has(place) && place.dynamicType === undefined)
          this.observed.set(place, `memory that is observed through ${nameOf(variable)}`);
      }
    }
  }

  private ownReason(id: FunctionId, instruction: Instruction): Reason | undefined {
    const effect = schedulingEffect(instruction) ?? this.accessEffect(id, instruction);
    return effect && { effect, instruction, through: [] };
  }

  private accessEffect(id: FunctionId, instruction: Instruction): Effect | undefined {
    const effects = this.touchedBy(id, instruction).flatMap(({ place, writes }): Effect[] => {
      const what = this.observed.get(place);
      return what === undefined ? [] : [{ kind: writes ? "writes" : "reads", what }];
    });
    return effects.find(({ kind }) => kind === "writes") ?? effects[0];
  }

  private callReason(call: Instruction, id: FunctionId): Reason | undefined {
    const [callee, reason] = [at(this.program.functions, id), this.functions.get(id)];
    if (!reason) return undefined;
    if (callee.role === "observer") return { effect: { kind: "isObserved" }, instruction: call, through: [] };
    if (callee.origin === "user") return { ...reason, through: [callee.name, ...reason.through] };
    // The user's call is a better place than a library's insides.
    if (reason.through.length > 0) return reason;
    return { effect: reason.effect, instruction: call, through: [], inside: callee.name };
  }
}

function schedulingEffect(instruction: Instruction): Effect | undefined {
  if (instruction.op === "native") {
    if (!instruction.yields || hasTrait(instruction, "nosync")) return undefined;
    return { kind: hasTrait(instruction, "chooses") ? "chooses" : "synchronises" };
  }
  const closes = instruction.op === "builtin" && instruction.name === "close";
  const how = closes ? "closes a channel" : channelWords[instruction.op];
  return how === undefined ? undefined : { kind: "synchronises", how };
}

function effectText({ effect, inside }: Reason): string {
  switch (effect.kind) {
    case "reads":
    case "writes":
      return `${effect.kind} ${effect.what}`;
    case "synchronises":
      return effect.how && !inside ? `synchronises: it ${effect.how}` : "synchronises";
    case "chooses":
      return "makes a nondeterministic choice";
    case "isObserved":
      return "has a call or a variable that is observed";
  }
}

/** "calls g, which writes the observed variable a" */
export function reasonText(reason: Reason): string {
  const calls = reason.through.map((name) => `calls ${name}, which `).join("");
  return `${calls}${effectText(reason)}${reason.inside ? ` in ${reason.inside}` : ""}`;
}
