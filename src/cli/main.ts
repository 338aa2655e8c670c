// The go2pins command: reads the process, and turns errors into exit codes.
import { InputError } from "../errors.ts";
import { printableLines } from "../report/printable.ts";
import { exitCodes } from "./command.ts";
import { dispatch } from "./dispatch.ts";

/** Node would end with exit code 1, which here means a violation. */
function fail(error: unknown): void {
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  const message = error instanceof InputError ? error.message : `internal error: ${detail}`;
  process.stderr.write(`${printableLines(`go2pins: ${message}`).join("\n")}\n`);
  process.exitCode = exitCodes.error;
}

process.on("uncaughtException", (error) => {
  fail(error);
  process.exit();
});
for (const stream of [process.stdout, process.stderr]) {
  // A reader that has seen enough, such as head, does not change the verdict.
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

// Should the work be dropped unfinished, the process must not end as if all were verified.
process.exitCode = exitCodes.error;
try {
  process.exitCode = await dispatch({
    args: process.argv.slice(2),
    folder: process.cwd(),
    environment: process.env,
    stdout: process.stdout,
    stderr: process.stderr,
  });
} catch (error) {
  fail(error);
}
