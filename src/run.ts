// `go2pins run`: one schedule of the model, with the program's own output and exit code.
import { type StdioOptions, spawn } from "node:child_process";
import { buildModule } from "./backends/build.ts";
import { systemEnvironment } from "./backends/repository.ts";
import { exportPackages, type LoadRequest } from "./compile/frontend/exporter.ts";
import { compile } from "./compile/index.ts";
import { InputError } from "./errors.ts";
import { moduleRoot, relativeTo } from "./plan/root.ts";
import type { Toolchain } from "./toolchain/toolchain.ts";

export interface RunRequest extends Omit<LoadRequest, "tests"> {
  args: string[];
  /** Where the program reads and prints. */
  stdio: StdioOptions;
}

export async function runProgram(request: RunRequest, tools: Toolchain): Promise<number> {
  const asked = request.patterns.join(" ");
  const [exported] = await exportPackages({ ...request, tests: false }, tools, (packages) => {
    if (packages.length !== 1)
      throw new InputError(`${asked} is ${packages.length} packages, and only one can be run.`);
    return packages.map(({ path }) => ({ package: path, atoms: [] }));
  });
  if (!exported || "error" in exported) throw new InputError(exported?.error);
  const { program } = exported;
  if (program.starts.main === undefined) throw new InputError(`${asked} has no func main to run.`);
  const files = compile(program, {
    entries: ["main"],
    preemptLibraries: false,
    filePath: relativeTo(moduleRoot(request.folder)),
    sanityChecks: tools.sanityChecks,
    tier: tools.tier,
  });
  const build = await buildModule(files, tools);
  try {
    return await new Promise<number>((resolve, reject) => {
      const child = spawn(build.product, ["run", ...request.args], {
        env: { ...tools.env, ...systemEnvironment(moduleRoot(request.folder), request.folder, tools) },
        stdio: request.stdio,
        windowsHide: true,
      });
      child.on("error", reject);
      child.on("close", (code) => resolve(code ?? 2));
    });
  } finally {
    await build.dispose();
  }
}
