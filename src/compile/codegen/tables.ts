// The data that generated code refers to by number. boilerplate/runtime/program/program.go reads it.
import { hasNative } from "../frontend/inspect.ts";
import type { Callee, FunctionId, Program, TypeId } from "../frontend/ir.ts";

export interface Case {
  send: boolean;
  used: boolean;
  offset: number;
  elem: TypeId;
  subject: string;
  line: number;
}

export interface Site {
  function?: number;
  file?: number;
  line?: number;
  column?: number;
  subject?: string;
  callee?: Callee;
  type?: TypeId;
  resumes?: boolean;
  retries?: boolean;
  /** Pairs of a word's index in the frame and a type. */
  live?: number[];
  class?: number;
  cases?: Case[];
  defers?: boolean;
  panics?: boolean;
  initializes?: boolean;
  default?: boolean;
}

interface Shape {
  form: "value" | "container" | "record";
  types: TypeId[];
  site?: number;
}

/** Each distinct kind of site once, and a row of numbers for each site. program/sites.go reads them. */
function packSites(sites: Site[]): { sites: Site[]; places: string } {
  const [kinds, numbers] = [[] as Site[], new Map<string, number>()];
  const rows: number[] = [];
  for (const { function: func = 0, file = 0, line = 0, column = 0, live = [], ...kind } of sites) {
    const key = JSON.stringify(kind);
    const number = numbers.get(key) ?? kinds.push(kind) - 1;
    numbers.set(key, number);
    rows.push(number, func, file, line, column, live.length);
    for (const word of live) rows.push(word);
  }
  return { sites: kinds, places: Buffer.from(Uint32Array.from(rows).buffer).toString("base64") };
}

export class Tables {
  readonly sites: Site[] = [{}];
  /** The Go packages that the code calls, by their names in it. */
  readonly imports = new Map<string, string>();
  /** The functions that become bytecode, and not Go. */
  readonly interpreted: ReadonlySet<FunctionId>;
  ioSize = 64;
  polls = false;
  private readonly shapes: Shape[] = [];
  private readonly plainSites = new Map<string, number>();
  private readonly strings = new Map<string, number>();
  private stringBytes = 0;
  private readonly program: Program;

  constructor(program: Program, interpreted: ReadonlySet<FunctionId>) {
    this.program = program;
    this.interpreted = interpreted;
  }

  addSite(site: Site): number {
    return this.sites.push(site) - 1;
  }

  /** A site that is only a place, and may be shared. */
  plainSite(site: Site): number {
    const key = JSON.stringify(site);
    const id = this.plainSites.get(key) ?? this.addSite(site);
    this.plainSites.set(key, id);
    return id;
  }

  /** The runtime has two classes for each type before these. */
  addClass(shape: Shape): number {
    return 2 * this.program.types.length + this.shapes.push(shape) - 1;
  }

  /** Where a constant string lies among all of them. */
  stringOffset(bytes: string): number {
    const known = this.strings.get(bytes);
    if (known !== undefined) return known;
    this.strings.set(bytes, this.stringBytes);
    this.stringBytes += bytes.length;
    return this.stringBytes - bytes.length;
  }

  /** A line of JSON, and then a line for each long text, which the runtime need not scan as JSON. */
  serialize(filePath: (path: string) => string, bytecode: string): string {
    const { types, selectors, functions, files, starts, support, atoms, godebug } = this.program;
    const globals = this.program.globals.map(({ type }) => this.addClass({ form: "value", types: [type] }));
    const isNamed = hasNative(this.program, "symbols");
    const { sites, places } = packSites(this.sites);
    const strings = Buffer.from([...this.strings.keys()].join(""), "latin1").toString("base64");
    const tables = JSON.stringify({
      names: functions.map((func) => func?.name ?? ""),
      packages: functions.map((func) => func?.package ?? ""),
      symbols: isNamed ? functions.map((func) => func?.symbol ?? null) : [],
      types,
      selectors,
      sites,
      shapes: this.shapes,
      globals,
      omissible: this.program.omissible,
      files: files.map(({ source, ...file }) =>
        file.own ? { ...file, path: filePath(file.path) } : { ...file, ...(isNamed && { source }) },
      ),
      starts,
      support: { panic: support.Panic, fault: support.Fault },
      atoms: atoms.map((atom) => atom.function),
      ioSize: this.ioSize,
      polls: this.polls,
      godebug,
      residents: Object.fromEntries(functions.flatMap((func, id) => (func?.role === "resident" ? [[id, true]] : []))),
    });
    return [tables, ...[strings, places, bytecode].map((text) => `"${text}"`)].join("\n");
  }
}
