// Which of LTSmin's programs plays a round, and with which options. Many other options make it exit with 0 despite a
// violation, so these are the only combinations that are used.
import { totalmem } from "node:os";
import path from "node:path";
import { ToolchainError } from "../toolchain/errors.ts";
import { isProgram } from "../toolchain/host.ts";
import type { Order } from "../wire/index.ts";
import type { SearchRequest } from "./protocol.ts";

export interface Programs {
  folder: string;
  /** The command that starts pins2lts-dist on its ranks. */
  mpi?: { launcher: string[]; ranks: number };
}

/** Each command is a program and its arguments. They run in the folder of the round. */
export interface Commands {
  name: string;
  search: string[];
  /** The number of processes that load the plugin. */
  workers: number;
  /** These turn `traceFile` into `tableFile`. */
  decode: string[][];
}

export const traceFile = "trace.gcf";
export const tableFile = "trace.csv";
const mostProcesses = 64;

export function findPrograms(folder: string, ranks: number | undefined, env: Record<string, string>): Programs {
  const needed = ["pins2lts-seq", "pins2lts-mc", "ltsmin-printtrace"];
  if (ranks !== undefined) needed.push("pins2lts-dist", "ltsmin-convert");
  const missing = needed.filter((name) => !isProgram(path.join(folder, name)));
  if (missing.length > 0) throw new ToolchainError(`The LTSmin in ${folder} lacks ${missing.join(" and ")}.`);
  if (ranks === undefined) return { folder };

  const [name = "mpirun", ...options] = env.GO2PINS_MPIRUN?.match(/\S+/g) ?? [];
  const folders = name.includes("/") ? ["."] : (env.PATH ?? "").split(path.delimiter);
  const launcher = folders.map((on) => path.resolve(on, name)).find(isProgram);
  if (!launcher) {
    throw new ToolchainError(`--ranks needs MPI, but ${name} was not found. GO2PINS_MPIRUN can name another launcher.`);
  }
  return { folder, mpi: { launcher: [launcher, ...options], ranks } };
}

export function commandsFor(order: Order, request: SearchRequest, { folder, mpi }: Programs, plugin: string): Commands {
  const program = (name: string): string => path.join(folder, name);
  const print = (trace: string): string[] => [program("ltsmin-printtrace"), "--all", trace, tableFile];
  const shared = [...(order.cycles ? [] : ["--invariant=goal == 0"]), `--trace=${traceFile}`, plugin];

  // pins2lts-dist cannot look for cycles, so such a round stays on this machine.
  if (mpi && !order.cycles) {
    const name = "pins2lts-dist";
    const search = [...mpi.launcher, "-n", String(mpi.ranks), program(name), "--mpi", ...shared];
    const sort = [program("ltsmin-convert"), "--rdwr", "--bfs", traceFile, "sorted.gcf"];
    return { name, search, workers: mpi.ranks, decode: [sort, print("sorted.gcf")] };
  }
  const decode = [print(traceFile)];
  if (request.threads === 1) {
    // Its breadth-first search writes no traces.
    const name = "pins2lts-seq";
    return {
      name,
      search: [program(name), `--strategy=${order.cycles ? "scc" : "dfs"}`, ...shared],
      workers: 1,
      decode,
    };
  }
  // The strict breadth-first search can crash when it finds something.
  const name = "pins2lts-mc";
  const workers = order.alone ? 1 : Math.min(request.threads, mostProcesses);
  const table = [`--size=${tableSize(order, request)}`, "--ratio=0"];
  const options = [`--strategy=${order.cycles ? "cndfs" : "bfs"}`, `--procs=${workers}`, ...table];
  return { name, search: [program(name), ...options, ...shared], workers, decode };
}

/**
 * The binary logarithm of the number of entries. One takes 24 bytes; a state takes one, and several that it shares.
 * pins2lts-mc maps as much as the machine or container has and keeps half for pieces, so a larger table makes it abort.
 */
function tableSize({ transitions }: Order, { bytes }: SearchRequest): number {
  const machine = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const entries = Math.min(bytes / 32, machine / 50, transitions > 0 ? 128 * transitions : Number.POSITIVE_INFINITY);
  return Math.max(12, Math.min(30, Math.floor(Math.log2(entries))));
}
