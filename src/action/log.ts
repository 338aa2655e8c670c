// The job's log. All text passes through here, because any of it may quote the repository.
import * as core from "@actions/core";

/** The runner obeys "::" at the start of a line, and "##[" anywhere in one. */
export function inert(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\n\t]/gu, "")
    .replace(/^([^\S\n]*):(?=:)/gm, "$1: ")
    .replaceAll("##[", "## [");
}

export function info(text: string): void {
  core.info(inert(text));
}

export function notice(text: string): void {
  core.notice(inert(text));
}

export function warn(text: string): void {
  core.warning(inert(text));
}

export function logError(text: string): void {
  core.error(inert(text));
}

export function fail(text: string): void {
  core.setFailed(inert(text));
}

export async function phase<T>(title: string, work: () => Promise<T>): Promise<T> {
  const start = performance.now();
  return core.group(inert(title), async () => {
    try {
      return await work();
    } finally {
      info(`Took ${((performance.now() - start) / 1000).toFixed(1)} s.`);
    }
  });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
