// go2pins [-formulae FILE] FILE.go: the command line of Go2Pins, which writes a model to a folder.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { checkUsage, readCheckOptions } from "../cli/check-options.ts";
import type { Invocation } from "../cli/command.ts";
import { helpText, lastValue, parseArguments, type Usage } from "../cli/flags.ts";
import { findTargets, reportRoot } from "../cli/targets.ts";
import { loadFormulae } from "../config/formulae.ts";
import { loadConfig } from "../config/load.ts";
import { settingsOf } from "../config/options.ts";
import { parseText } from "../config/values.ts";
import { InputError } from "../errors.ts";
import { printable, printableLines } from "../report/printable.ts";
import { prepareToolchain } from "../toolchain/index.ts";
import { executableName, refuseForeignFolder, writeFolder } from "./output/folder.ts";
import { boxReportName, transpile } from "./output/transpile.ts";

const flags = {
  o: { value: "DIR", help: "the folder to write (default: output)" },
  formulae: { value: "FILE", help: "the formulae to save, one a line" },
  ltl: { value: "FORMULA", help: "a formula to save; may be repeated" },
  "blackbox-fn": { value: "NAMES", help: "functions that must be black boxes, separated by commas" },
  "no-blackbox": { help: "make no black boxes but the named ones, so that each statement is a step" },
  debug: { help: "show the black boxes, and write the program after each pass to DIR/debug" },
  tags: checkUsage.flags.tags,
  config: checkUsage.flags.config,
};

const usage: Usage<keyof typeof flags> = {
  command: "go2pins",
  operands: "[FLAG]... FILE.go... | PACKAGE",
  description: "Writes the program's model to a folder, with config.json and the executable go2pins-mc that checks it.",
  flags,
  dashes: "-",
};

export async function transpileCommand({ args, folder, environment, stdout, stderr }: Invocation): Promise<number> {
  const parsed = parseArguments(args, usage);
  if (parsed.wantsHelp) {
    stdout.write(helpText(usage));
    return 0;
  }
  const label = lastValue(parsed, "o", parseText) ?? "output";
  const output = path.resolve(folder, label);
  const options = readCheckOptions({ ...parsed, flags: parsed.flags });
  const given = [];
  for (const file of parsed.flags.formulae ?? [])
    given.push(...(await loadFormulae({ folder, file: parseText(file, "-formulae") })));
  given.push(...options.overrides.formulae);
  const [target, ...others] = parsed.operands.length > 0 ? findTargets(folder, parsed.operands) : [];
  if (!target) throw new InputError("Name the program: go2pins [FLAG]... FILE.go. See go2pins --help.");
  if (others.length > 0 || parsed.rest.length > 0 || (!target.files && target.patterns.length > 1))
    throw new InputError("A model is of one package, or of files of one folder.");
  refuseForeignFolder(output, label);

  const file = options.configFile && path.resolve(folder, options.configFile);
  const config = await loadConfig({ folder: target.folder, file });
  const log = (message: string): void => void stderr.write(`${printable(message)}\n`);
  const tools = await prepareToolchain({ folder: target.folder, environment, log });
  const functions = (parsed.flags["blackbox-fn"] ?? []).flatMap((names) => names.split(/[\s,]+/).filter(Boolean));
  const model = await transpile(
    {
      ...settingsOf(options, config),
      // The indexes are those of the user's own list, so the project's formulae only stand in for one.
      formulae: given.length > 0 ? given : config.formulae,
      partial: given.length === 0,
      folder: target.folder,
      patterns: target.patterns,
      root: reportRoot(folder, [target]),
      boxes: { automatic: parsed.flags["no-blackbox"] === undefined, functions },
      debug: parsed.flags.debug !== undefined,
    },
    tools,
  );
  await writeFolder(output, model, { bundle: fileURLToPath(import.meta.url), node: process.execPath }, tools);

  const boxes = model.debug[boxReportName];
  if (boxes !== undefined) stdout.write(`${printableLines(boxes.trimEnd()).join("\n")}\n\n`);
  const { length } = model.formulae;
  const executable = printable(path.join(label, executableName));
  stdout.write(`Wrote ${executable}, with ${length} ${length === 1 ? "formula" : "formulae"}.\n`);
  return 0;
}
