// Chooses the command. Each is loaded only when it is chosen, to keep the start quick.

import { quote } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { go2pinsCommand, loadPslrec, synopsis } from "../go2pins/index.ts";
import { didYouMean } from "../logic/names.ts";
import { type Command, exitCodes, type Invocation } from "./command.ts";
import { version } from "./version.ts";

const commands = new Map<string, { summary: string; load(): Promise<Command> }>([
  [
    "check",
    {
      summary: "explore every schedule; report deadlocks, leaks, panics, races and violated formulae",
      load: async () => (await import("./check.ts")).checkCommand,
    },
  ],
  [
    "run",
    { summary: "run one schedule of a program's model", load: async () => (await import("./run.ts")).runCommand },
  ],
  [
    "replay",
    {
      summary: "step through the counterexamples of a saved report",
      load: async () => (await import("./replay.ts")).replayCommand,
    },
  ],
  [
    "reproduce",
    {
      summary: "make the real test follow the counterexamples of a saved report",
      load: async () => (await import("./reproduce.ts")).reproduceCommand,
    },
  ],
  [
    "init",
    {
      summary: "write a GitHub workflow and a configuration",
      load: async () => (await import("./init.ts")).initCommand,
    },
  ],
  [
    "pslrec",
    {
      summary: "print a formula about a recursion with its quantifiers written out",
      load: loadPslrec,
    },
  ],
]);

const overview = `Usage: go2pins COMMAND [FLAG]... [ARGUMENT]...

${[...commands].map(([name, { summary }]) => `  ${name.padEnd(11)}${summary}`).join("\n")}

Without a command, it writes a model to output/, as Go2Pins did:

  ${synopsis}

go2pins COMMAND --help lists a command's flags, and go2pins --version prints the version.
`;

export async function dispatch(invocation: Invocation): Promise<number> {
  const [first, ...args] = invocation.args;
  if (first === undefined) {
    invocation.stderr.write(overview);
    return exitCodes.error;
  }
  if (/^(?:--?)?version$/.test(first)) {
    invocation.stdout.write(`go2pins ${version}\n`);
    return 0;
  }
  if (/^(?:(?:--?)?help|-h)$/.test(first)) {
    if (args[0] !== undefined && commands.has(args[0])) return dispatch({ ...invocation, args: [args[0], "--help"] });
    invocation.stdout.write(overview);
    return 0;
  }
  const command = commands.get(first);
  if (command) return (await command.load())({ ...invocation, args });
  const old = await go2pinsCommand(first, invocation.folder);
  if (old) return old(invocation);
  const advice = didYouMean(first, commands.keys()) || ` The commands are ${[...commands.keys()].join(", ")}.`;
  throw new InputError(`${quote(first)} is not a command.${advice}`);
}
