// Turns the constant parts of large composite literals into data. Go's compiler takes minutes over a function of
// thousands of stores, and the tables of unicode alone have 20,000.
import {
  at,
  functionsOf,
  instructionsOf,
  isConstant,
  isOneOf,
  pointeeOf,
  rewrite,
  usesOf,
} from "../frontend/inspect.ts";
import { type Func, type Instruction, integerKinds, type Operand, type Program } from "../frontend/ir.ts";

const shortestRun = 4;
const dataKinds = [...integerKinds, "bool", "string"];

/** An address at a known distance from a new object or a variable. */
interface Place {
  base: Operand;
  offset: number;
}

export function foldLiterals(program: Program): void {
  const inits = new Set(program.inits);
  for (const [id, func] of functionsOf(program)) {
    const places = placesIn(program, func);
    if (places.size === 0) continue;
    const isInitialiser = inits.has(id);
    const placeOfStore = (store: Instruction): Place | undefined => {
      const [address, value] = store.args;
      if (store.op !== "store" || typeof address !== "number" || !isConstant(value)) return undefined;
      const isData = isOneOf(at(program.types, value.type), dataKinds);
      return isData && (store.private || isInitialiser) ? places.get(address) : undefined;
    };
    const isAddressing = ({ to }: Instruction): boolean => to !== undefined && places.has(to);
    for (const block of func.blocks) block.instructions = foldRuns(block.instructions, placeOfStore, isAddressing);
    removeUnused(func, isAddressing);
  }
}

function placesIn(program: Program, func: Func): Map<Operand, Place> {
  const places = new Map<Operand, Place>();
  for (const instruction of instructionsOf(func)) {
    const { to, args } = instruction;
    const [from, index] = args;
    if (to === undefined) continue;
    if (instruction.op === "alloc") places.set(to, { base: to, offset: 0 });
    if (from === undefined || from === null) continue;
    const outer = typeof from === "object" && "global" in from ? { base: from, offset: 0 } : places.get(from);
    if (outer && instruction.op === "fieldAddress") {
      places.set(to, { base: outer.base, offset: outer.offset + instruction.offset });
    } else if (outer && instruction.op === "indexAddress" && isConstant(index)) {
      const { elem, length = 0 } = at(program.types, pointeeOf(program, func, from));
      const position = Number(index.constant);
      if (position >= 0 && position < length) {
        places.set(to, { base: outer.base, offset: outer.offset + position * at(program.types, elem).size });
      }
    }
  }
  return places;
}

const globalOf = (base: Operand | undefined): number | undefined =>
  typeof base === "object" && "global" in base ? base.global : undefined;

const isSame = (a: Operand, b: Operand | undefined): boolean =>
  typeof a === "number" ? a === b : globalOf(a) === globalOf(b);

/** Between the stores of a run only addresses are computed, so they can all be made at its end. */
function foldRuns(
  instructions: Instruction[],
  placeOfStore: (store: Instruction) => Place | undefined,
  isAddressing: (instruction: Instruction) => boolean,
): Instruction[] {
  const result: Instruction[] = [];
  let run: (Place & { store: Instruction })[] = [];
  const flush = (): void => {
    const [first] = run;
    if (!first) return;
    if (run.length >= shortestRun) {
      const args = [first.base, ...run.map(({ store }) => at(store.args, 1))];
      const { file = 0, line = 0, unwatched = false } = first.store;
      result.push({ op: "fill", args, offsets: run.map(({ offset }) => offset), file, line, unwatched });
    } else {
      result.push(...run.map(({ store }) => store));
    }
    run = [];
  };
  for (const instruction of instructions) {
    const place = placeOfStore(instruction);
    if (place ? !isSame(place.base, run[0]?.base) : !isAddressing(instruction)) flush();
    if (place) run.push({ ...place, store: instruction });
    else result.push(instruction);
  }
  flush();
  return result;
}

function removeUnused(func: Func, isAddressing: (instruction: Instruction) => boolean): void {
  const counts = usesOf(func).map((uses) => uses.length);
  const unused = new Set<Instruction>();
  for (const instruction of instructionsOf(func).reverse()) {
    if (!isAddressing(instruction) || at(counts, instruction.to) > 0) continue;
    unused.add(instruction);
    const [from] = instruction.args;
    if (typeof from === "number") counts[from] = at(counts, from) - 1;
  }
  rewrite(func, (instruction) => (unused.has(instruction) ? [] : instruction));
}
