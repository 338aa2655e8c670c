// Runs boilerplate/runtime/audit on packages: it compares the search's incremental states with plain execution.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { type Build, buildModule } from "../src/backends/build.ts";
import { searchWith } from "../src/backends/builtin.ts";
import { questionFor } from "../src/backends/question.ts";
import { systemEnvironment } from "../src/backends/repository.ts";
import type { ModuleFiles } from "../src/compile/codegen/module.ts";
import { isLikelyEntry, plan } from "../src/plan/index.ts";
import { moduleRoot } from "../src/plan/root.ts";
import { modelOf } from "../src/prepare.ts";
import type { CheckRequest } from "../src/request.ts";
import { builtInKinds } from "../src/results.ts";
import { exporterModfile } from "../src/toolchain/exporter.ts";
import type { Toolchain } from "../src/toolchain/toolchain.ts";

export interface Audit {
  entry: string;
  transitions: number;
  /** The transitions whose step came from the cache. */
  cached: number;
  difference: string | undefined;
}

/** The Go on PATH with the boilerplate of this checkout. The exporter is built into `scratch`. */
export function toolsOfCheckout(scratch: string): Toolchain {
  const boilerplate = path.resolve(import.meta.dirname, "../boilerplate");
  const exporter = path.join(scratch, "exporter.exe");
  const goVersion = execFileSync("go", ["env", "GOVERSION"], { encoding: "utf8" }).trim();
  const modfile = `-modfile=${exporterModfile(goVersion.replace(/^go/, ""))}`;
  execFileSync("go", ["build", modfile, "-o", exporter, "."], { cwd: path.join(boilerplate, "exporter") });
  const env = Object.fromEntries(Object.entries(process.env).map(([name, value]) => [name, value ?? ""]));
  const ltsmin = (): Promise<never> => Promise.reject(new Error("an audit has no LTSmin"));
  return {
    go: "go",
    goVersion,
    goRoot: execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim(),
    env,
    cacheFolder: scratch,
    boilerplate,
    exporter,
    sanityChecks: true,
    tier: "mixed",
    ltsmin,
  };
}

type Subject = Pick<CheckRequest, "folder" | "patterns"> & Partial<CheckRequest>;

export const requestFor = (subject: Subject): CheckRequest => ({
  buildTags: [],
  formulae: [],
  partial: false,
  fairness: true,
  checks: [...builtInKinds],
  limits: { seconds: 0.2, bytes: 2 ** 30, threads: 1, stalls: 2, jitter: 100_000 },
  backend: "builtin",
  reductions: true,
  args: [],
  ...subject,
});

export const buildAudited = (files: ModuleFiles, tools: Toolchain): Promise<Build> =>
  buildModule({ ...files, "audit.go": 'package main\n\nimport _ "go2pins/audit"\n' }, tools);

/** Audits each entry with and without reductions, after a brief search has learned how it shares memory. */
export async function audit(subject: Subject, tools: Toolchain): Promise<Audit[]> {
  const request = requestFor(subject);
  const { packages, failures } = await plan(request, tools, path.basename);
  if (failures[0]) throw new Error(failures[0].message);
  const audits: Audit[] = [];
  for (const planned of packages) {
    const files = modelOf(planned, { request, tools, filePath: path.basename });
    const build = await buildAudited(files, tools);
    const env = { ...tools.env, ...systemEnvironment(moduleRoot(request.folder), planned.package.folder, tools) };
    const atoms = planned.program.atoms.map(({ text }) => text);
    for (const entry of planned.entries.filter(isLikelyEntry)) {
      const run = async (reductions: boolean): Promise<Audit> => {
        const question = questionFor(entry, atoms, { ...request, reductions }, request.limits.seconds);
        const dialogue = { args: ["audit"] };
        const { states, transitions, incomplete } = await searchWith(build.product, env, question, {}, dialogue);
        const name = `${planned.package.path}.${entry.entry.name}${reductions ? "" : " without reductions"}`;
        return { entry: name, transitions, cached: states, difference: incomplete?.detail };
      };
      audits.push(...(await Promise.all([run(true), run(false)])));
    }
    await build.dispose();
  }
  return audits;
}
