// Runs a child process without a shell and collects what it prints.
import { spawn } from "node:child_process";

export interface ProcessOptions {
  cwd?: string;
  /** The child's whole environment: nothing is inherited. */
  env: Record<string, string>;
  /** Its standard input. Default: none. */
  input?: string | Uint8Array;
  /** Ends the child; the promise then rejects. */
  signal?: AbortSignal | undefined;
}

export interface ProcessResult {
  /** Null if a signal ended the child. */
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

/** Resolves whatever the exit code is. Rejects only if the child cannot start or is aborted. */
export function runProcess(command: string, args: string[], options: ProcessOptions): Promise<ProcessResult> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      cwd: options.cwd,
      env: options.env,
      signal: options.signal,
      windowsHide: true,
    });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
    child.on("error", reject);
    child.on("close", (code, signal) => {
      try {
        resolve({ code, signal, stdout: Buffer.concat(stdout).toString(), stderr: Buffer.concat(stderr).toString() });
      } catch (tooLongForAString) {
        reject(tooLongForAString);
      }
    });
    // A child may exit without reading its input; its exit code tells whether that was a fault.
    child.stdin.on("error", () => {});
    child.stdin.end(options.input);
  });
}
