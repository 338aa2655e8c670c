// Flags as Go's tools take them: with one dash or two, the value after a space or "=". They may follow the operands.
// node:util's parseArgs would read -run as three short flags.
import { quote } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { nearestNames } from "../logic/names.ts";

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  value?: string;
  help: string;
  /** A switch of `go test`, which may be written -short=false. Its value is "true" or "false". */
  takesBoolean?: boolean;
}

export interface Usage<Name extends string> {
  /** "go2pins check" */
  command: string;
  operands: string;
  description: string;
  flags: Record<Name, Flag>;
  epilogue?: string;
  /** How help and errors write a flag. Default: two dashes. */
  dashes?: "-";
}

export interface Arguments<Name extends string> {
  /** Each value that a flag was given, in order. A switch has an empty one. */
  flags: Partial<Record<Name, string[]>>;
  operands: string[];
  /** What follows "--". */
  rest: string[];
  wantsHelp: boolean;
}

export function parseArguments<Name extends string>(args: readonly string[], usage: Usage<Name>): Arguments<Name> {
  const parsed: Arguments<Name> = { flags: {}, operands: [], rest: [], wantsHelp: false };
  const names = Object.keys(usage.flags) as Name[];
  const queue = [...args];
  for (let argument = queue.shift(); argument !== undefined; argument = queue.shift()) {
    const [, written, inline] = /^--?([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (argument === "--") return { ...parsed, rest: queue };
    if (written === "help" || written === "h") return { ...parsed, wantsHelp: true };
    if (written === undefined) {
      parsed.operands.push(argument);
      continue;
    }
    const name = names.find((known) => known === written);
    if (name === undefined) throw unknownFlag(argument.replace(/=.*/s, ""), names, usage);
    parsed.flags[name] = [
      ...(parsed.flags[name] ?? []),
      valueOfFlag(spelled(name, usage), usage.flags[name], inline, queue),
    ];
  }
  return parsed;
}

const spelled = (name: string, { dashes }: Usage<string>): string => `${dashes ?? "--"}${name}`;

function valueOfFlag(name: string, flag: Flag, inline: string | undefined, queue: string[]): string {
  if (flag.takesBoolean) {
    if (/^(?:1|t|true)$/i.test(inline ?? "true")) return "true";
    if (/^(?:0|f|false)$/i.test(inline ?? "")) return "false";
    throw new InputError(`${name}: ${quote(inline ?? "")} is neither true nor false.`);
  }
  if (flag.value === undefined) {
    if (inline !== undefined) throw new InputError(`${name} takes no value.`);
    return "";
  }
  // "--run --format json" has lost a value, and would otherwise check nothing and pass.
  const value = inline ?? (queue[0]?.startsWith("--") ? undefined : queue.shift());
  if (value === undefined) throw new InputError(`${name} needs a value: ${name} ${flag.value}.`);
  return value;
}

function unknownFlag(written: string, names: readonly string[], usage: Usage<string>): InputError {
  const { command } = usage;
  const [nearest] = nearestNames(written.replace(/^-+/, ""), names);
  const advice = nearest === undefined ? `See ${command} --help.` : `Did you mean ${spelled(nearest, usage)}?`;
  return new InputError(`${quote(written)} is not a flag of ${command}. ${advice}`);
}

export function helpText<Name extends string>(usage: Usage<Name>): string {
  const flags = Object.entries<Flag>(usage.flags).map(
    ([name, { value = "", help }]) => `  ${`${spelled(name, usage)} ${value}`.padEnd(26)}${help}`,
  );
  const line = `Usage: ${usage.command} ${usage.operands}`.trimEnd();
  return `${[line, usage.description, flags.join("\n"), usage.epilogue].filter(Boolean).join("\n\n")}\n`;
}

/** The value that a flag was given last, read by `parse`, which is told the flag's name for its errors. */
export function lastValue<Name extends string, Value>(
  { flags }: Arguments<Name>,
  name: Name,
  parse: (text: string, what: string) => Value,
): Value | undefined {
  const text = flags[name]?.at(-1);
  return text === undefined ? undefined : parse(text, `--${name}`);
}
