// When the checked code may run for real.
import { InputError } from "../errors.ts";

/** After these events, a workflow has secrets and a token that can write, although a stranger may have started it. */
export function refuseIfPrivileged(event: string | undefined, what: string): void {
  if (event === "pull_request_target" || event === "workflow_run") {
    throw new InputError(
      `${what} runs the checked code, and is refused on ${event}, where that code may be a stranger's and the job has secrets. Use it on pull_request.`,
    );
  }
}
