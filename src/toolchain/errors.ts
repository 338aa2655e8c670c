import { InputError } from "../errors.ts";

/** A tool could not be found, built or trusted. The remedy lies with the user, so the fronts print the message alone. */
export class ToolchainError extends InputError {}

/** A download did not arrive. Unlike one that arrived and was refused, it may be sought elsewhere. */
export class UnavailableError extends ToolchainError {
  /** The server answered that it has no such file. */
  readonly notFound: boolean;

  constructor(message: string, notFound = false) {
    super(message);
    this.notFound = notFound;
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(messageOf).join(", ");
  return error instanceof Error ? error.message : String(error);
}
