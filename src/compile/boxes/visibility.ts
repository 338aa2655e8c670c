// Why an instruction or a function cannot be in a black box.
import { at, functionsOf, instructionsOf } from "../frontend/inspect.ts";
import type { FunctionId, Instruction, Operand, Program } from "../frontend/ir.ts";
import { closureOf } from "./dependencies.ts";
import { type Place, PointsTo } from "./points-to.ts";

/** "writes the observed variable a", with the instruction that does it, and the user's functions on the way there. */
export interface Reason {
  text: string;
  instruction: Instruction;
  through: string[];
}

const channelWords: Record<string, string> = {
  send: "synchronises: it sends on a channel",
  receive: "synchronises: it receives from a channel",
  select: "synchronises: it selects",
  go: "synchronises: it starts a goroutine",
};

/** These primitives yield only to get at the stack. */
const stackPrimitives = ["Spill", "BeginPanic", "Unwind", "Freeze"].map((name) => `machine.${name}`);
const isScheduling = (name: string): boolean => name.startsWith("machine.") && !stackPrimitives.includes(name);
const isRead = ({ text }: Reason): boolean => text.startsWith("reads");
const callsPackage = "go2pins/models/calls";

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
        .filter((id) => at(program.functions, id).package !== callsPackage)
        .flatMap((id) =>
          instructionsOf(at(program.functions, id)).flatMap((access) =>
            this.touchedBy(id, access).map(({ place }) => place),
          ),
        ),
    );
    const nameOf = (variable: Place): string => at(program.globals, variable.global).name.replace(/^go2pins_/, "");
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
    const seen = this.touchedBy(id, instruction).filter(({ place }) => this.observed.has(place));
    const access = seen.find(({ writes }) => writes) ?? seen[0];
    let text = access && `${access.writes ? "writes" : "reads"} ${this.observed.get(access.place)}`;
    if (instruction.op === "builtin" && instruction.name === "close") text = "synchronises: it closes a channel";
    if (instruction.op === "native" && instruction.yields && isScheduling(instruction.name))
      text = instruction.name === "machine.Choose" ? "makes a nondeterministic choice" : "synchronises";
    text = channelWords[instruction.op] ?? text;
    return text === undefined ? undefined : { text, instruction, through: [] };
  }

  private callReason(call: Instruction, id: FunctionId): Reason | undefined {
    const [callee, reason] = [at(this.program.functions, id), this.functions.get(id)];
    if (!reason) return undefined;
    if (callee.package === callsPackage)
      return { text: "has a call or a variable that is observed", instruction: call, through: [] };
    if (callee.origin === "user") return { ...reason, through: [callee.name, ...reason.through] };
    // The user's call is a better place than a library's insides.
    if (reason.through.length > 0) return reason;
    return { text: `${reason.text.replace(/(?::| in) .*/, "")} in ${callee.name}`, instruction: call, through: [] };
  }
}

/** "calls g, which writes the observed variable a" */
export const reasonText = ({ through, text }: Reason): string =>
  [...through.map((name) => `calls ${name}, which `), text].join("");
