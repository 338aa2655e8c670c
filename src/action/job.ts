import type { GitHub } from "../github/client.ts";
import type { WorkflowRun } from "./event.ts";
import type { Inputs } from "./inputs.ts";

/** All that the runner hands to the action. */
export interface Job {
  inputs: Inputs;
  run: WorkflowRun;
  github: GitHub;
  environment: NodeJS.ProcessEnv;
  workspace: string;
  /** This step's own folder. Apart from the caches and git's objects, nothing is written elsewhere. */
  workFolder: string;
  /** When the time budget ends, as Date.now() counts. */
  deadline: number;
  /** The runner has cancelled the job. */
  signal: AbortSignal;
}
