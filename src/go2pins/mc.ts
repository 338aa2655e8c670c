// go2pins-mc. The executable in a model's folder starts this, with its own path as the first argument.
import { existsSync } from "node:fs";
import path from "node:path";
import { check } from "../check.ts";
import { formatted } from "../cli/check.ts";
import { exitCodes, type Invocation, isScreen } from "../cli/command.ts";
import { helpText, parseArguments } from "../cli/flags.ts";
import { interruptibly } from "../cli/interrupt.ts";
import { ProgressLine } from "../cli/progress.ts";
import { type Config, parseConfig } from "../config/load.ts";
import { settingsOf } from "../config/options.ts";
import { readText } from "../config/text.ts";
import { InputError } from "../errors.ts";
import { reportOf } from "../findings/fold.ts";
import { compileFormula } from "../logic/compile.ts";
import { printable, printableLines } from "../report/printable.ts";
import { readSources, withSourceHashes } from "../report/sources.ts";
import type { FormulaSource } from "../request.ts";
import { overallVerdict, type Report } from "../results.ts";
import { childEnvironment } from "../toolchain/environment.ts";
import { hostOf } from "../toolchain/host.ts";
import { prepareToolchain, type Toolchain } from "../toolchain/index.ts";
import { chosenFormulae, type McOptions, mcUsage, readMcOptions } from "./mc-options.ts";
import { configName } from "./output/folder.ts";
import { type Manifest, manifestName, readManifest } from "./output/manifest.ts";
import { SavedModel, type SavedRequest } from "./output/saved-model.ts";

interface Inquiry {
  invocation: Invocation;
  executable: string;
  manifest: Manifest;
  options: McOptions;
  formulae: FormulaSource[];
  model: SavedModel;
  request: SavedRequest;
  progress: ProgressLine;
}

export async function mcCommand(invocation: Invocation): Promise<number> {
  const { environment, stdout, stderr } = invocation;
  const [executable = "", ...args] = invocation.args;
  const parsed = parseArguments(args, mcUsage);
  const print = (lines: string[]): number => {
    stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
    return 0;
  };
  if (parsed.wantsHelp) return print(helpText(mcUsage).trimEnd().split("\n"));
  const options = readMcOptions(parsed);
  const folder = path.dirname(executable);
  const manifest = readManifest(folder);
  if (!manifest) throw new InputError(`${path.join(folder, manifestName)} is missing or damaged. Run go2pins again.`);
  if (options.action === "list-variables") {
    const width = manifest.variables.reduce((most, { name }) => Math.max(most, name.length), 0);
    return print(manifest.variables.map(({ name, typeText }) => `${name.padEnd(width)}  ${typeText}`));
  }
  const config = await savedConfig(folder, invocation);
  if (options.action === "formulae") return print(config.formulae.map(listed));

  const formulae = chosenFormulae(options, config.formulae);
  const model = new SavedModel(
    executable,
    manifest,
    formulae.map(compileFormula),
    childEnvironment(environment, hostOf()),
  );
  const progress = new ProgressLine(stderr, isScreen(stderr, environment));
  const inquiry = { invocation, executable, manifest, options, formulae, model, progress };
  const settings: SavedRequest = { ...settingsOf(options, config), onProgress: (event) => progress.update(event) };
  if (options.action === "display") return display({ ...inquiry, request: settings });
  return interruptibly(
    (message) => progress.log(message),
    (signal) =>
      (options.action === "check" ? checkFormulae : measure)({ ...inquiry, request: { ...settings, signal } }),
  ).finally(() => progress.clear());
}

async function savedConfig(folder: string, invocation: Invocation): Promise<Config> {
  const file = path.join(folder, configName);
  const label = path.relative(invocation.folder, file);
  return parseConfig(await readText(file, label), { label, base: folder, root: folder });
}

function listed({ name, text }: FormulaSource, index: number): string {
  return `${index}: ${text.trim()}${name === text.trim() ? "" : `  // ${name}`}`;
}

async function checkFormulae(inquiry: Inquiry): Promise<number> {
  const { invocation, executable, manifest, options, request, progress } = inquiry;
  const { root } = manifest.source;
  const found = await search(inquiry);
  progress.clear();
  const report: Report = { ...found, root: path.relative(invocation.folder, root).replaceAll(path.sep, "/") || "." };
  const sources = readSources(report, root);
  const command = `.${path.sep}${path.relative(invocation.folder, executable)}`;
  const reproduce = (): string[] => [command, ...invocation.args.slice(1)];
  invocation.stdout.write(
    await formatted(withSourceHashes(report, sources), options.format, { invocation, root, sources, reproduce }),
  );
  const [failure] = report.failures ?? [];
  if (failure) throw new InputError(`${failure.package} does not build:\n${failure.message}`);
  return exitCodes[report.verdict === "verified" && request.signal?.aborted ? "inconclusive" : report.verdict];
}

async function search({ invocation, manifest, formulae, model, request, progress }: Inquiry): Promise<Report> {
  const { source } = manifest;
  const log = (message: string): void => progress.log(message);
  const tools = (folder: string): Promise<Toolchain> =>
    prepareToolchain({ folder, environment: invocation.environment, log, signal: request.signal });
  // Only the built-in engine can add an atom as it starts.
  const missing = request.backend === "builtin" ? await model.missingAtom() : model.added[0];
  if (missing === undefined) {
    const results = await model.check(request, () => tools(invocation.folder));
    return reportOf(results, source.root);
  }
  const isThere = (pattern: string): boolean =>
    !pattern.startsWith(".") || existsSync(path.resolve(source.folder, pattern));
  if (!existsSync(source.folder) || !source.patterns.every(isThere))
    throw missingAtomError(missing, `its source is no longer in ${source.folder}`);
  log(
    `go2pins-mc: the model was built without the atom ${JSON.stringify(missing)}, so its source is transpiled again.`,
  );
  const report = await check({ ...request, ...source, formulae, partial: false }, await tools(source.folder));
  // Directives in the source add formulae that were not asked for.
  const asked = new Set(["built-in", ...formulae.map(({ name }) => name)]);
  const results = report.results.filter(({ property }) => asked.has(property));
  const findings = report.findings?.filter(({ property }) => asked.has(property));
  return { ...report, results, findings, verdict: report.failures ? report.verdict : overallVerdict(results) };
}

function missingAtomError(atom: string, why: string): InputError {
  const advice = "-list-variables shows what was kept; otherwise give the formula to go2pins";
  return new InputError(`the model was built without the atom ${JSON.stringify(atom)}, and ${why}. ${advice}.`);
}

async function requireAtoms({ model, options }: Inquiry): Promise<void> {
  const missing = await model.missingAtom();
  if (missing !== undefined) throw missingAtomError(missing, `-${options.action} is about the model as it was built`);
}

async function measure(inquiry: Inquiry): Promise<number> {
  const { invocation, model, request } = inquiry;
  await requireAtoms(inquiry);
  let code = 0;
  for (const entry of model.entries(request)) {
    const { states, transitions, incomplete } = await model.measure(entry, request);
    const size = `${states} states, ${transitions} transitions`;
    invocation.stdout.write(
      `${entry.name}: ${incomplete ? `at least ${size} (${printable(incomplete.detail)})` : size}\n`,
    );
    if (incomplete) code = exitCodes.inconclusive;
  }
  return code;
}

async function display(inquiry: Inquiry): Promise<number> {
  const { invocation, model, request, progress } = inquiry;
  await requireAtoms(inquiry);
  let worst = 0;
  for (const entry of model.entries(request)) {
    const { code, stdout, stderr } = await model.display(entry, request);
    invocation.stdout.write(stdout);
    if (stderr) progress.log(printableLines(stderr.trim()).join("\n"));
    worst ||= code ?? exitCodes.error;
  }
  return worst;
}
