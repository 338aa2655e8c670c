// go2pins init
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { enclosingModule } from "../changes/modules.ts";
import { loadConfig } from "../config/load.ts";
import { InputError } from "../errors.ts";
import { printable } from "../report/printable.ts";
import type { Invocation } from "./command.ts";
import { helpText, parseArguments, type Usage } from "./flags.ts";
import { configTemplate, workflowTemplate } from "./templates.ts";

const usage: Usage<never> = {
  command: "go2pins init",
  operands: "",
  description:
    "Writes .github/workflows/go2pins.yml and .github/go2pins.json at the top of the repository.\n" +
    "A file that is there already is left as it is.",
  flags: {},
};

export async function initCommand(invocation: Invocation): Promise<number> {
  const { folder, stdout } = invocation;
  const parsed = parseArguments(invocation.args, usage);
  if (parsed.wantsHelp) {
    stdout.write(helpText(usage));
    return 0;
  }
  if (parsed.operands.length + parsed.rest.length > 0) {
    throw new InputError("go2pins init takes no arguments. Run it inside the repository.");
  }
  const top = askGit(invocation, "rev-parse", "--show-toplevel") ?? enclosingModule(folder) ?? folder;
  // A new .github/go2pins.json would hide a config.json that is in use.
  const { file: configInUse } = await loadConfig({ folder });
  const files: [string, string][] = [
    [path.join(top, ".github", "workflows", "go2pins.yml"), workflowTemplate(defaultBranch(invocation))],
    [configInUse ?? path.join(top, ".github", "go2pins.json"), configTemplate],
  ];
  for (const [file, text] of files) {
    const name = printable(path.relative(folder, file));
    stdout.write(create(file, name, text) ? `Wrote ${name}\n` : `Kept ${name}, which is there already\n`);
  }
  stdout.write("Commit both files. To see now what a pull request will get, run: go2pins check\n");
  return 0;
}

function askGit({ folder, environment }: Invocation, ...args: string[]): string | undefined {
  try {
    return execFileSync("git", args, { cwd: folder, env: environment, encoding: "utf8", stdio: "pipe" }).trimEnd();
  } catch {
    return undefined;
  }
}

function defaultBranch(invocation: Invocation): string {
  const remote = askGit(invocation, "symbolic-ref", "--short", "refs/remotes/origin/HEAD")?.replace(/^origin\//, "");
  const usual = askGit(
    invocation,
    "for-each-ref",
    "--count=1",
    "--format=%(refname:short)",
    "refs/heads/main",
    "refs/heads/master",
  );
  return remote || usual || askGit(invocation, "branch", "--show-current") || "main";
}

/** False if the file exists. */
function create(file: string, name: string, text: string): boolean {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "open") return false;
    throw new InputError(`${name}: it cannot be written (${code}).`);
  }
}
