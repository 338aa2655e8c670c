// Writes the model's folder: a Go module with the runtime inside it, the executable, and the saved formulae.
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { chmod, copyFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { buildModule } from "../../backends/build.ts";
import { goModFile, header } from "../../compile/codegen/module.ts";
import { goString } from "../../compile/codegen/writer.ts";
import { settingReaders } from "../../config/settings.ts";
import { InputError } from "../../errors.ts";
import type { FormulaSource } from "../../request.ts";
import type { Toolchain } from "../../toolchain/toolchain.ts";
import { manifestName, readManifest } from "./manifest.ts";
import type { Transpiled } from "./transpile.ts";

export const executableName = process.platform === "win32" ? "go2pins-mc.exe" : "go2pins-mc";
export const configName = "config.json";

/** The bundle that is running, and the Node.js that runs it. go2pins-mc hands its arguments to a copy. */
export interface Front {
  bundle: string;
  node: string;
}

const makefile = `GO ?= go

${executableName}: go.mod main.go model.go tables.json $(wildcard runtime/*/*.go runtime/*/*/*.go)
\tGOWORK=off $(GO) build -buildvcs=false -o $@ .

.PHONY: all clean
all: ${executableName}

clean:
\trm -f ${executableName}
`;

/** `label` is the folder as the user knows it. */
export function refuseForeignFolder(folder: string, label: string): void {
  if (!lstatSync(folder, { throwIfNoEntry: false }) || readManifest(folder)) return;
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder && readdirSync(folder).length === 0) return;
  throw new InputError(`${label} exists, and go2pins did not make it. Remove it, or name another folder with -o.`);
}

/** Replaces what go2pins wrote there before. Other files stay, and so do the settings in config.json. */
export async function writeFolder(folder: string, model: Transpiled, front: Front, tools: Toolchain): Promise<void> {
  const main = `${header}\nimport "go2pins/launcher"\n\nfunc main() { launcher.Main(program, ${goString(front.node)}) }\n`;
  const module = { ...model.files, "main.go": main };
  const licenses = path.join(path.dirname(front.bundle), "licenses.txt");
  const files: Record<string, string | Buffer> = {
    [manifestName]: asJson(model.manifest),
    [configName]: asJson({ formulae: model.formulae.map(saved), ...settingsIn(folder) }),
    ...module,
    "go.mod": goModFile("./runtime"),
    Makefile: makefile,
    "go2pins.mjs": await readFile(front.bundle),
    ...(existsSync(licenses) && { "licenses.txt": await readFile(licenses) }),
    ...(await filesBelow(path.join(tools.boilerplate, "runtime"), "runtime")),
    ...Object.fromEntries(Object.entries(model.debug).map(([name, text]) => [`debug/${name}`, text])),
  };
  // Built elsewhere, against the copy of the runtime that Go's build cache knows.
  const build = await buildModule(module, tools);
  try {
    for (const name of ["debug", "runtime", executableName])
      await rm(path.join(folder, name), { recursive: true, force: true });
    for (const [name, content] of Object.entries(files)) {
      const file = path.join(folder, name);
      await mkdir(path.dirname(file), { recursive: true });
      // A link is replaced, not followed.
      await rm(file, { force: true });
      await writeFile(file, content);
    }
    await copyFile(build.product, path.join(folder, executableName));
    await chmod(path.join(folder, executableName), 0o755);
  } catch (error) {
    if (error instanceof Error && "syscall" in error) throw new InputError(`cannot write the model: ${error.message}.`);
    throw error;
  } finally {
    await build.dispose();
  }
}

const asJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

function saved({ name, text, entry }: FormulaSource): unknown {
  const isNamed = name !== text.trim();
  return isNamed || entry ? { ...(isNamed && { name }), formula: text, entry } : text;
}

function settingsIn(folder: string): Record<string, unknown> {
  try {
    const old: object = JSON.parse(readFileSync(path.join(folder, configName), "utf8"));
    return Object.fromEntries(Object.entries(old).filter(([key]) => key !== "formulae" && key in settingReaders));
  } catch {
    return {};
  }
}

async function filesBelow(folder: string, prefix: string): Promise<Record<string, Buffer>> {
  const files: Record<string, Buffer> = {};
  for (const name of await readdir(folder, { recursive: true })) {
    const file = path.join(folder, name);
    if (statSync(file).isFile()) files[path.join(prefix, name)] = await readFile(file);
  }
  return files;
}
