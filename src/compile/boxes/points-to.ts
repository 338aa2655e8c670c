// Which objects may a register point to, and which functions may a call reach? This is Andersen's analysis, with one
// object for each place that allocates and without fields. It explains boxes and refuses named ones. No verdict rests
// on it: the machine knows the very object at each access.
import { at, functionOf, functionsOf, instructionsOf, isOneOf, typeIdOf } from "../frontend/inspect.ts";
import {
  type FunctionId,
  type Instruction,
  numberKinds,
  type Operand,
  type Program,
  referenceKinds,
  type TypeId,
} from "../frontend/ir.ts";
import { globalOf } from "./dependencies.ts";

/** A set of objects that grows, and tells those who listen. */
export class Targets {
  readonly objects = new Set<Place>();
  readonly listeners: ((object: Place) => void)[] = [];
  readonly supersets = new Set<Targets>();
}

/** An object of the analysis. */
export interface Place {
  contents: Targets;
  /** Set for a package variable. */
  global?: number;
  /** The source's name for a variable of a function. */
  name?: string | undefined;
  /** Set for a function value. */
  function?: FunctionId;
  /** Set for the value in an interface. */
  dynamicType?: TypeId;
}

export class PointsTo {
  readonly variables: Place[];
  readonly callees = new Map<Instruction, Set<FunctionId>>();
  private readonly program: Program;
  private readonly sets = new Map<string, Targets>();
  private readonly pending: [Targets, Place][] = [];

  constructor(program: Program) {
    this.program = program;
    this.variables = program.globals.map((_, global) => ({ contents: new Targets(), global }));
    for (const [id, func] of functionsOf(program)) {
      for (const instruction of instructionsOf(func)) this.constrain(id, instruction);
    }
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      const [targets, object] = next;
      for (const superset of targets.supersets) this.add(superset, object);
      for (const listener of [...targets.listeners]) listener(object);
    }
  }

  /** What an operand of a function may point to. */
  of(id: FunctionId, operand: Operand | null | undefined): Targets {
    const [global, callee] = [globalOf(operand), functionOf(operand)];
    if (global !== undefined) return this.named(`global ${global}`, () => at(this.variables, global));
    if (callee !== undefined)
      return this.named(`code ${callee}`, () => ({ contents: new Targets(), function: callee }));
    if (typeof operand !== "number") return new Targets();
    const type = at(this.program.types, typeIdOf(at(this.program.functions, id), operand));
    return isOneOf(type, [...numberKinds, "bool", "string"]) ? new Targets() : this.named(`${id}:${operand}`);
  }

  resultOf(id: FunctionId): Targets {
    return this.named(`${id}:result`);
  }

  private named(key: string, first?: () => Place): Targets {
    let targets = this.sets.get(key);
    if (!targets) {
      targets = new Targets();
      this.sets.set(key, targets);
      if (first) this.add(targets, first());
    }
    return targets;
  }

  private add(targets: Targets, object: Place): void {
    if (targets.objects.has(object)) return;
    targets.objects.add(object);
    this.pending.push([targets, object]);
  }

  private flow(from: Targets, to: Targets): void {
    if (from.supersets.has(to)) return;
    from.supersets.add(to);
    for (const object of from.objects) this.add(to, object);
  }

  private constrain(id: FunctionId, instruction: Instruction): void {
    const [to, args] = [this.of(id, instruction.to), instruction.args.map((operand) => this.of(id, operand))];
    const [first = new Targets(), ...rest] = args;
    const load = (from: Targets): void => void from.listeners.push(({ contents }) => this.flow(contents, to));
    const store = (into: Targets, values: Targets[]): void =>
      void into.listeners.push(({ contents, dynamicType }) => {
        // Nothing writes to the value in an interface.
        if (dynamicType === undefined) for (const value of values) this.flow(value, contents);
      });
    const allocate = (about: Partial<Place> = {}): void => this.add(to, { contents: new Targets(), ...about });
    switch (instruction.op) {
      case "alloc":
      case "makeMap":
      case "makeChan":
      case "makeSlice":
        allocate({ name: instruction.subject });
        break;
      case "box":
        allocate({ dynamicType: instruction.type, contents: first });
        break;
      case "closure": {
        const code = functionOf(instruction.args[0]) ?? 0;
        this.flow(first, to);
        const { params } = at(this.program.functions, code);
        for (const [index, captured] of rest.entries()) this.flow(captured, this.of(code, params + index));
        break;
      }
      case "assert":
        if (at(this.program.types, instruction.type).kind === "interface") this.flow(first, to);
        else first.listeners.push((box) => box.dynamicType === instruction.type && this.flow(box.contents, to));
        break;
      case "load":
      case "lookup":
      case "next":
      case "receive":
        load(first);
        break;
      case "store":
      case "mapSet":
      case "send":
        store(first, rest);
        break;
      case "select":
        for (let index = 0; index < args.length; index += 2) {
          load(at(args, index));
          store(at(args, index), args.slice(index + 1, index + 2));
        }
        break;
      case "setField":
        this.flow(at(rest, 0), first);
        break;
      case "return":
        for (const value of args) this.flow(value, this.resultOf(id));
        break;
      case "call":
      case "go":
      case "defer":
        first.listeners.push((object) => this.call(instruction, object, rest, to));
        break;
      case "builtin":
        if (instruction.name === "append") allocate();
        if (instruction.name === "append" || instruction.name === "copy") {
          const elements = new Targets();
          at(rest, 0).listeners.push(({ contents }) => this.flow(contents, elements));
          store(instruction.name === "copy" ? first : to, [elements]);
        }
        this.flow(first, to);
        break;
      default:
        for (const value of args) this.flow(value, to);
    }
  }

  private call(call: Instruction & { selector?: number }, object: Place, args: Targets[], to: Targets): void {
    let [callee, all] = [object.function, args];
    if (call.selector !== undefined) {
      const type = at(this.program.types, object.dynamicType ?? 0);
      callee = type.methods?.find(({ selector }) => selector === call.selector)?.function;
      const boxed = new Targets();
      this.add(boxed, object);
      all = [isOneOf(type, referenceKinds) ? object.contents : boxed, ...args];
    }
    if (callee === undefined || this.program.functions[callee]?.params !== all.length) return;
    this.callees.set(call, (this.callees.get(call) ?? new Set()).add(callee));
    for (const [index, argument] of all.entries()) this.flow(argument, this.of(callee, index));
    this.flow(this.resultOf(callee), to);
  }
}
