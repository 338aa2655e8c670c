// Runs the SSA exporter. boilerplate/exporter/main.go describes the dialogue.
import { spawn } from "node:child_process";
import path from "node:path";
import { createInterface } from "node:readline";
import type * as v from "valibot";
import { InputError } from "../../errors.ts";
import { targetEnvironment } from "../../toolchain/target.ts";
import type { Toolchain } from "../../toolchain/toolchain.ts";
import type * as wire from "../../wire/exporter.ts";
import type { Program } from "./ir.ts";
import { decodeExport, decodeListing } from "./replies.ts";

export interface LoadRequest {
  folder: string;
  patterns: string[];
  buildTags: string[];
  stubs?: string[];
  tests: boolean;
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

/** Lists the packages, asks `select` which are wanted, and exports those in that order. */
export async function exportPackages(
  request: LoadRequest,
  tools: Toolchain,
  select: (packages: Package[]) => Selection[],
): Promise<Export[]> {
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
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const send = (message: v.InferOutput<typeof wire.Request> | Selection[]): boolean =>
    child.stdin.write(`${JSON.stringify(message)}\n`);
  const receive = async (): Promise<unknown> => {
    const line = await lines.next();
    if (!line.done) return JSON.parse(line.value);
    await closed;
    throw new Error(`the SSA exporter failed: ${complaints.trim()}`);
  };

  try {
    send(exporterRequest(request, tools));
    const listing = decodeListing(await receive());
    if (listing.error) throw new InputError(listing.error);
    const selections = select(listing.packages);
    send(selections);
    const exports: Export[] = [];
    const entries = new Map(listing.packages.map((pkg) => [pkg.path, pkg.entries.map(({ name }) => name)]));
    for (const asked of selections)
      exports.push(decodeExport(await receive(), asked, entries.get(asked.package) ?? []));
    return exports;
  } finally {
    child.kill();
  }
}
