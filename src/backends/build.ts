// Compiles a generated module.
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { goModFile, type ModuleFiles } from "../compile/codegen/module.ts";
import { runProcess } from "../toolchain/process.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";

export interface Build {
  folder: string;
  /** The program or library that was built. */
  product: string;
  dispose(): Promise<void>;
}

export interface BuildOptions {
  product?: string;
  flags?: string[];
  env?: Record<string, string>;
  signal?: AbortSignal | undefined;
}

export async function buildModule(files: ModuleFiles, tools: Toolchain, options: BuildOptions = {}): Promise<Build> {
  const folder = await mkdtemp(path.join(os.tmpdir(), "go2pins-"));
  const dispose = (): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 3 });
  try {
    const all = { ...files, "go.mod": goModFile(path.join(tools.boilerplate, "runtime")) };
    await Promise.all(Object.entries(all).map(([name, text]) => writeFile(path.join(folder, name), text)));
    const product = path.join(folder, options.product ?? (process.platform === "win32" ? "model.exe" : "model"));
    // Nobody debugs a model, and symbols and debug data take a third of the time to build one.
    const flags = ["-gcflags=-dwarf=false", "-ldflags=-s -w", ...(options.flags ?? [])];
    const env = { ...tools.env, GOWORK: "off", GOFLAGS: "-mod=mod -buildvcs=false", ...options.env };
    const result = await runProcess(tools.go, ["build", ...flags, "-o", product, "."], {
      cwd: folder,
      env,
      signal: options.signal,
    });
    if (result.code !== 0) throw new Error(`the generated model does not build:\n${result.stderr.trim()}`);
    return { folder, product, dispose };
  } catch (error) {
    await dispose();
    throw error;
  }
}
