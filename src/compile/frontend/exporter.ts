// Runs the SSA exporter. boilerplate/exporter/main.go describes the dialogue.
import { spawn } from "node:child_process";
import path from "node:path";
import type * as v from "valibot";
import { InputError } from "../../errors.ts";
import { targetEnvironment } from "../../toolchain/target.ts";
import type { Toolchain } from "../../toolchain/toolchain.ts";
import type * as wire from "../../wire/exporter.ts";
import type { Program } from "./ir.ts";
import { linesOf } from "./lines.ts";
import { decodeExport, decodeListing } from "./replies.ts";

export interface LoadRequest {
  folder: string;
  patterns: string[];
  buildTags: string[];
  stubs?: string[];
  tests: boolean;
  /** Ends the exporter, and the exports with it. */
  signal?: AbortSignal | undefined;
}

export type Entry = v.InferOutput<typeof wire.ListedEntry>;
export type Package = v.InferOutput<typeof wire.ListedPackage>;
export type Selection = v.InferOutput<typeof wire.Selection>;

/** `error` is the compiler's message. */
export type Export = { package: string } & ({ program: Program } | { error: string });

export function exporterRequest(request: LoadRequest, tools: Toolchain): v.InferOutput<typeof wire.Request> {
  return {
    go: tools.go,
    folder: request.folder,
    patterns: request.patterns,
    tags: request.buildTags,
    tests: request.tests,
    stubs: request.stubs ?? [],
    models: path.join(tools.boilerplate, "models"),
    cache: path.join(tools.cacheFolder, "exports", `${tools.goVersion}-${process.platform}-${process.arch}`),
  };
}

/**
 * Lists the packages, and asks `select` which are wanted. Their exports come in that order, each when it is asked for;
 * one that is only checked has none unless it is an error. The caller must at least start to take them.
 */
export async function loadPackages(
  request: LoadRequest,
  tools: Toolchain,
  select: (packages: Package[]) => Selection[],
): Promise<AsyncGenerator<Export>> {
  const child = spawn(tools.exporter, [], { env: targetEnvironment(tools), windowsHide: true });
  let complaints = "";
  child.stderr.on("data", (chunk: Buffer) => {
    complaints += chunk.toString();
  });
  child.on("error", (error) => {
    complaints += error.message;
  });
  child.stdin.on("error", () => {});
  const closed = new Promise((resolve) => child.on("close", resolve));
  const lines = linesOf(child.stdout);
  const stop = (): void => {
    request.signal?.removeEventListener("abort", stop);
    child.kill();
  };
  request.signal?.addEventListener("abort", stop);
  const send = (message: v.InferOutput<typeof wire.Request> | Selection[]): boolean =>
    child.stdin.write(`${JSON.stringify(message)}\n`);
  const receive = async (): Promise<unknown> => {
    const line = await lines.next();
    if (!line.done) return JSON.parse(line.value);
    await closed;
    throw new Error(`the SSA exporter failed: ${complaints.trim()}`);
  };

  async function* exports(listed: Package[], selections: Selection[]): AsyncGenerator<Export> {
    const entries = new Map(listed.map((pkg) => [pkg.path, pkg.entries.map(({ name }) => name)]));
    try {
      for (const asked of selections) {
        if (request.signal?.aborted) return;
        const exported = decodeExport(await receive(), asked, entries.get(asked.package) ?? []);
        if (exported) yield exported;
      }
    } catch (error) {
      if (!request.signal?.aborted) throw error;
    } finally {
      stop();
      child.stdout.destroy();
    }
  }

  try {
    request.signal?.throwIfAborted();
    send(exporterRequest(request, tools));
    const listing = decodeListing(await receive());
    if (listing.error) throw new InputError(listing.error);
    const selections = select(listing.packages);
    send(selections);
    return exports(listing.packages, selections);
  } catch (error) {
    stop();
    if (request.signal?.aborted) return exports([], []);
    throw error;
  }
}

/** Takes all the exports at once. */
export async function exportPackages(...args: Parameters<typeof loadPackages>): Promise<Export[]> {
  const all: Export[] = [];
  for await (const exported of await loadPackages(...args)) all.push(exported);
  return all;
}
