// What the go2pins command needs to know of the Go2Pins command line. Each part is loaded only when it is chosen.
import { existsSync } from "node:fs";
import path from "node:path";
import type { Command } from "../cli/command.ts";

export const synopsis =
  "go2pins [-o DIR] [-formulae FILE | -ltl FORMULA] [-blackbox-fn NAMES] [-no-blackbox] [-debug] FILE.go | PACKAGE";

export const loadPslrec = async (): Promise<Command> => (await import("./pslrec.ts")).pslrecCommand;

/** The command for a command line of Go2Pins that starts with `first`, if it is one. It takes the whole line. */
export async function go2pinsCommand(first: string, folder: string): Promise<Command | undefined> {
  const named =
    (command: Command): Command =>
    (invocation) =>
      command({ ...invocation, args: invocation.args.slice(1) });
  // The executable in a model's folder passes its arguments on in this way.
  if (first === "go2pins-mc") return named((await import("./mc.ts")).mcCommand);
  if (first === "ltlrec") return named(await loadPslrec());
  const isFlagOrTarget = /^-|[./\\]/.test(first) || (first !== "" && existsSync(path.resolve(folder, first)));
  return isFlagOrTarget ? (await import("./transpile.ts")).transpileCommand : undefined;
}
