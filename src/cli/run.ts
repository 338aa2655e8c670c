// go2pins run

import path from "node:path";
import { loadConfig } from "../config/load.ts";
import { parseTags, parseText } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { runProgram } from "../run.ts";
import { prepareToolchain } from "../toolchain/index.ts";
import { checkUsage } from "./check-options.ts";
import { type Invocation, isScreen } from "./command.ts";
import { helpText, lastValue, parseArguments, type Usage } from "./flags.ts";
import { findTargets } from "./targets.ts";

const usage: Usage<"tags" | "config"> = {
  command: "go2pins run",
  operands: "[FLAG]... FILE.go... | PACKAGE [-- ARG...]",
  description: "Runs one schedule of the program's model, with the program's own output and exit code.",
  flags: { tags: checkUsage.flags.tags, config: checkUsage.flags.config },
};

export async function runCommand({ args, folder, environment, stdout, stderr }: Invocation): Promise<number> {
  const parsed = parseArguments(args, usage);
  if (parsed.wantsHelp) {
    stdout.write(helpText(usage));
    return 0;
  }
  const tags = lastValue(parsed, "tags", parseTags);
  const file = lastValue(parsed, "config", (text, what) => path.resolve(folder, parseText(text, what)));
  const [target, ...others] = parsed.operands.length > 0 ? findTargets(folder, parsed.operands) : [];
  if (target === undefined)
    throw new InputError("Name the program to run: go2pins run FILE.go, or go2pins run PACKAGE.");
  if (others.length > 0 || (!target.files && target.patterns.length > 1)) {
    throw new InputError(
      'go2pins run takes one package, or files of one folder. The program\'s arguments follow "--".',
    );
  }
  const config = await loadConfig({ folder: target.folder, file });
  const settings = { buildTags: tags ?? config.tags ?? [], stubs: config.stubs ?? [], args: parsed.rest };
  const warn = (message: string): void => void stderr.write(`${message}\n`);
  // In a pipe, the output is the program's alone.
  const log = isScreen(stderr, environment) ? warn : undefined;
  const tools = await prepareToolchain({ folder: target.folder, environment, log, warn });
  return runProgram({ folder: target.folder, patterns: target.patterns, ...settings, stdio: "inherit" }, tools);
}
