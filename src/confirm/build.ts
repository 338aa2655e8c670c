// Builds the real program, with gates in its source and the library that they call.
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { atLeast } from "../toolchain/go-version.ts";
import { runProcess } from "../toolchain/process.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import { type GoCommand, type Modules, Overlay } from "./overlay.ts";
import type { Fitting } from "./plan.ts";
import type { PointedFile, PointedSources } from "./points.ts";
import { rewrite, withHeader } from "./rewrite.ts";

export interface Build {
  folder: string;
  patterns: string[];
  tags: string[];
  sources: PointedSources;
  fitting: Fitting;
  plan: string;
  race: boolean;
  /** Keeps the debug information, and optimises none of the rewritten packages. */
  forDebugger: boolean;
  binary: string;
  scratch: string;
  signal: AbortSignal;
}

/** Its message is what the go command printed. */
export class BuildError extends Error {}

const libraryFolder = "go2pins_reproduce";

export async function buildProgram(build: Build, tools: Toolchain): Promise<void> {
  const { folder, sources, fitting, scratch, signal } = build;
  const env = { ...tools.env, GOTMPDIR: scratch };
  const go: GoCommand = async (args) => {
    const { code, stdout, stderr } = await runProcess(tools.go, args, { cwd: folder, env, signal });
    if (code !== 0) throw new BuildError(stderr.trim());
    return stdout;
  };
  const modules = JSON.parse(await go(["env", "-json", "GOMOD", "GOWORK", "GOMODCACHE"])) as Modules;
  const overlay = new Overlay(scratch, modules);
  const inModule = path.basename(modules.GOMOD) === "go.mod";
  const home = inModule
    ? { folder: path.dirname(modules.GOMOD), path: sources.entry.module || (await modulePath(go)) }
    : { folder, path: "program" };
  if (!inModule) await overlay.set(path.join(folder, "go.mod"), `module program\ngo ${language(tools.goVersion)}\n`);
  await addLibrary(overlay, path.join(home.folder, libraryFolder), build.plan, tools);

  const files = [...fitting.gates.keys()];
  if (!files.some((file) => file.path === sources.entry.path)) files.push(sources.entry);
  for (const file of files) {
    const gates = fitting.gates.get(file) ?? new Map();
    const text = rewrite(await readFile(file.path), file, gates, `${home.path}/${libraryFolder}`);
    await overlay.setSource(file, withHeader(text, file.path, lacksGenerics(file) ? "go1.21" : undefined));
  }

  const unoptimised = new Set(files.map((file) => `-gcflags=${file.package.replace(/_test$/, "")}=-N -l`));
  await go([
    ...(sources.isTest ? ["test", "-c", "-vet=off"] : ["build"]),
    ...["-o", build.binary, "-overlay", await overlay.finish(go), "-buildvcs=false", "-trimpath=false"],
    `-tags=${[...build.tags, "faketime"].join(",")}`,
    `-race=${build.race}`,
    `-ldflags=-checklinkname=0${build.forDebugger ? "" : " -w"}`,
    ...(build.forDebugger ? unoptimised : []),
    ...build.patterns,
  ]);
}

const language = (version: string): string => /\d+\.\d+/.exec(version)?.[0] ?? "";

/** Go 1.21 infers the type arguments that the gates need, and its loops still have the old variables. */
function lacksGenerics({ goVersion, module }: PointedFile): boolean {
  return goVersion === "" ? module !== "" : !atLeast(language(goVersion), "1.21");
}

async function modulePath(go: GoCommand): Promise<string> {
  return (JSON.parse(await go(["mod", "edit", "-json"])) as { Module: { Path: string } }).Module.Path;
}

/** The library becomes a package of the user's module, which its dependencies can import too. */
async function addLibrary(overlay: Overlay, folder: string, plan: string, tools: Toolchain): Promise<void> {
  const original = path.join(tools.boilerplate, "reproduce");
  for (const name of (await readdir(original)).filter((each) => each.endsWith(".go"))) {
    const text = await readFile(path.join(original, name));
    const version = text.includes("//go:build") ? undefined : "go1.25";
    await overlay.set(path.join(folder, name), withHeader(text, path.join(original, name), version));
  }
  await overlay.set(path.join(folder, "given.go"), plan);
}
