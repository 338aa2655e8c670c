// Builds the SSA exporter. It type-checks with the go/types that it was linked with, so each Go has its own.
import path from "node:path";
import { contentName, type Files } from "./boilerplate.ts";
import { ToolchainError } from "./errors.ts";
import type { Go } from "./go.ts";
import { atLeast } from "./go-version.ts";
import { programName } from "./host.ts";
import { type ProcessResult, runProcess } from "./process.ts";
import type { Setup } from "./setup.ts";

/** Names the release of golang.org/x/tools that can read a Go's packages. */
export const exporterModfile = (goVersion: string): string => (atLeast(goVersion, "1.27") ? "newest.mod" : "go.mod");

export async function buildExporter(files: Files, boilerplate: string, go: Go, setup: Setup): Promise<string> {
  const program = programName("exporter", go.host);
  const flags = [`-modfile=${exporterModfile(go.version)}`, "-ldflags=-s -w"];
  const folder = await setup.cache.ensure({
    name: `exporter-go${go.version}-${go.host.os}-${go.host.arch}-${contentName(files, "exporter/")}`,
    async make(folder, scratch) {
      setup.log(`Building the SSA exporter with Go ${go.version}`);
      const build = (env: Record<string, string>): Promise<ProcessResult> =>
        runProcess(go.command, ["build", ...flags, "-o", path.join(folder, program), "."], {
          cwd: path.join(boilerplate, "exporter"),
          // The user's flags and workspace are meant for the user's module.
          env: { ...go.env, GOFLAGS: "-mod=readonly -buildvcs=false", GOWORK: "off", CGO_ENABLED: "0", ...env },
          signal: setup.signal,
        });
      const first = await build({});
      if (first.code === 0) return;
      // Go trusts its caches, so damage to them shows as a failed build. A cut-off download gets its second try too.
      const second = await build({
        GOCACHE: path.join(scratch, "build"),
        GOMODCACHE: path.join(scratch, "modules"),
        GOFLAGS: "-mod=readonly -buildvcs=false -modcacherw",
      });
      if (second.code !== 0) {
        throw new ToolchainError(
          `Cannot build the SSA exporter with Go ${go.version}. The first run needs golang.org/x/tools from GOPROXY.\n` +
            first.stderr.trim(),
        );
      }
      setup.warn(
        "The SSA exporter built only without Go's caches. If they are damaged, `go clean -cache -modcache` resets them.\n" +
          first.stderr.trim(),
      );
    },
  });
  return path.join(folder, program);
}
