// What a command is given and what it returns.
import type { TerminalOptions } from "../report/terminal.ts";

export interface Invocation {
  /** The arguments after the command's name. */
  args: string[];
  folder: string;
  environment: NodeJS.ProcessEnv;
  stdout: NodeJS.WriteStream;
  stderr: NodeJS.WriteStream;
}

/** Resolves to the exit code. */
export type Command = (invocation: Invocation) => Promise<number>;

export const exitCodes = { verified: 0, violated: 1, error: 2, inconclusive: 3 } as const;

/** Whether a line on the stream can be drawn again. */
export function isScreen(stream: NodeJS.WriteStream, environment: NodeJS.ProcessEnv): boolean {
  return stream.isTTY === true && environment.TERM !== "dumb";
}

/** Follows no-color.org and force-color.org. NO_COLOR wins. */
export function terminalOptions({ stdout, environment }: Invocation): TerminalOptions {
  const { NO_COLOR, FORCE_COLOR } = environment;
  const wanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : isScreen(stdout, environment);
  return { colour: wanted && !NO_COLOR, width: stdout.columns || undefined };
}
