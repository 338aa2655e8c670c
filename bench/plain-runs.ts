// Runs each test of some packages once in the model, on the schedule of `go2pins run`.
import { spawnSync } from "node:child_process";
import { systemEnvironment } from "../src/backends/repository.ts";
import { plan } from "../src/plan/index.ts";
import { moduleRoot, relativeTo } from "../src/plan/root.ts";
import { modelOf } from "../src/prepare.ts";
import type { Toolchain } from "../src/toolchain/toolchain.ts";
import { buildAudited, requestFor } from "./auditing.ts";

export interface PlainRun {
  package: string;
  entry: string;
  outcome: "passes" | "fails" | "unsupported" | "unfinished";
  cause: string;
  /** The end of what the test printed. */
  output: string;
}

const limit = "20s";

export async function* plainRuns(
  folder: string,
  patterns: string[],
  run: RegExp,
  tools: Toolchain,
): AsyncGenerator<PlainRun> {
  const [request, root] = [requestFor({ folder, patterns, run }), moduleRoot(folder)];
  const filePath = relativeTo(root);
  const { packages, failures } = await plan(request, tools, filePath);
  for (const failure of failures) console.log(`${failure.package} does not load: ${failure.message}`);
  for (let planned = packages.shift(); planned; planned = packages.shift()) {
    const left = planned.entries.filter(({ entry }) => entry.isTest).map(({ entry }) => entry.name);
    if (left.length === 0) continue;
    const build = await buildAudited(modelOf(planned, { request, tools, filePath }), tools);
    const env = { ...tools.env, ...systemEnvironment(root, planned.package.folder, tools) };
    while (left.length > 0) {
      const { stdout, stderr } = spawnSync(build.product, ["plain", limit, ...left], {
        env,
        encoding: "utf8",
        maxBuffer: 1 << 30,
      });
      const lines = stdout.split("\n").slice(0, -1);
      for (const line of lines) yield { package: planned.package.path, ...JSON.parse(line) };
      const [crashed] = left.splice(0, lines.length + 1).slice(lines.length);
      if (crashed)
        yield {
          package: planned.package.path,
          entry: crashed,
          outcome: "fails",
          cause: "the model crashed",
          output: stderr.slice(0, 2000),
        };
    }
    await build.dispose();
  }
}
