// Searches the model in a folder that go2pins wrote, with no transpilation. boilerplate/runtime/launcher is the other side.
import { readFile } from "node:fs/promises";
import path from "node:path";
import { searchWith } from "../../backends/builtin.ts";
import { buildModel } from "../../backends/index.ts";
import type { BuiltModel, SearchRequest, SearchResponse } from "../../backends/protocol.ts";
import { questionFor } from "../../backends/question.ts";
import { resultsOf } from "../../backends/verdicts.ts";
import { mainFile } from "../../compile/codegen/module.ts";
import { InputError } from "../../errors.ts";
import type { CompiledFormula } from "../../logic/compile.ts";
import { atomsOf } from "../../plan/properties.ts";
import type { CheckRequest } from "../../request.ts";
import type { Result } from "../../results.ts";
import { type ProcessResult, runProcess } from "../../toolchain/process.ts";
import type { Toolchain } from "../../toolchain/toolchain.ts";
import type { AddedAtoms, DisplayRequest } from "../../wire/index.ts";
import type { KeptVariable, Manifest } from "./manifest.ts";

export type SavedRequest = Omit<CheckRequest, "folder" | "patterns" | "partial" | "formulae">;
export type SavedEntry = Manifest["entries"][number];

const refusedAtom = 4;

/** A model with some formulae, whose atoms need not be compiled in. */
export class SavedModel {
  /** The atoms that the engine adds as it starts. */
  readonly added: string[];
  private readonly executable: string;
  private readonly manifest: Manifest;
  private readonly formulae: CompiledFormula[];
  private readonly env: Record<string, string>;

  constructor(executable: string, manifest: Manifest, formulae: CompiledFormula[], env: Record<string, string>) {
    this.executable = executable;
    this.manifest = manifest;
    this.formulae = formulae;
    this.added = atomsOf(formulae).filter((text) => !manifest.atoms.includes(text));
    const owner = manifest.packageName === "main" ? "main" : manifest.package;
    const names = this.added.flatMap((text) => text.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? []);
    const variables = names.flatMap((name) => {
      const { type, global = 0, accessor = 0, depth = 0 } = variableNamed(manifest, name) ?? {};
      return type === undefined ? [] : [[name, { type, global, accessor, depth }] as const];
    });
    const added: AddedAtoms = { package: owner, variables: Object.fromEntries(variables), atoms: this.added };
    this.env = { ...env, GO2PINS_ENGINE: JSON.stringify(added) };
  }

  /** An atom that the model cannot evaluate as it is built, if there is one. */
  async missingAtom(): Promise<string | undefined> {
    if (this.added.length === 0) return undefined;
    const { code, stdout, stderr } = await runProcess(this.executable, ["atoms"], { env: this.env });
    if (code !== 0 && code !== refusedAtom) throw new Error(`the model does not start: ${stderr.trim()}`);
    return code === refusedAtom ? stdout.trim() : undefined;
  }

  entries({ run }: SavedRequest): SavedEntry[] {
    const entries = this.manifest.entries.filter(({ name }) => run?.test(name) ?? true);
    const names = this.manifest.entries.map(({ name }) => name);
    const stray = this.formulae.find(({ source }) => source.entry !== undefined && !names.includes(source.entry));
    if (entries.length > 0 && !stray) return entries;
    const what = stray ? `the formula ${JSON.stringify(stray.source.name)}` : "-run";
    throw new InputError(`${what} matches no entry. Those of this model are ${names.join(", ")}.`);
  }

  /** Only a back end other than the built-in one needs `tools`. */
  async check(request: SavedRequest, tools: () => Promise<Toolchain>): Promise<Result[]> {
    const { package: name, folder } = this.manifest;
    const entries = this.entries(request);
    const model = request.backend === "builtin" ? this.engine() : await this.rebuilt(request, await tools());
    const results: Result[] = [];
    try {
      for (const entry of entries) {
        const question = this.question(entry, request);
        const start = performance.now();
        const seconds = (): number => Math.round(performance.now() - start) / 1000;
        const onProgress = (progress: { states: number; bytes: number }): void =>
          request.onProgress?.({ phase: "search", package: name, entry: entry.name, seconds: seconds(), ...progress });
        const response = await model.search(question, { onProgress, signal: request.signal });
        const subject = { package: name, folder, entry, formulae: this.formulaeOf(entry), ignored: entry.ignored };
        results.push(...resultsOf(subject, question, response, seconds()));
      }
    } finally {
      await model.dispose();
    }
    return results;
  }

  /** Explores every state, and looks for nothing. */
  measure(entry: SavedEntry, request: SavedRequest): Promise<SearchResponse> {
    return this.engine().search(this.wholeGraph(entry, request), { signal: request.signal });
  }

  /** The graph of states for Graphviz, on standard output. */
  display(entry: SavedEntry, request: SavedRequest): Promise<ProcessResult> {
    const variables = Object.fromEntries(
      this.manifest.variables.flatMap(({ name, global }) => (global === undefined ? [] : [[name, global]])),
    );
    const input = JSON.stringify({ request: this.wholeGraph(entry, request), variables } satisfies DisplayRequest);
    return runProcess(this.executable, ["display"], { env: this.env, input });
  }

  private formulaeOf({ name }: SavedEntry): CompiledFormula[] {
    return this.formulae.filter(({ source }) => (source.entry ?? name) === name);
  }

  private question(entry: SavedEntry, request: SavedRequest): SearchRequest {
    const subject = { entry, formulae: this.formulaeOf(entry), ignored: entry.ignored };
    return questionFor(subject, [...this.manifest.atoms, ...this.added], request, request.limits.seconds);
  }

  /** An automaton that reads the formulae's atoms and accepts nothing keeps the search going to its end. */
  private wholeGraph(entry: SavedEntry, request: SavedRequest): SearchRequest {
    const question = this.question(entry, request);
    const positive = atomsOf(this.formulaeOf(entry)).map((text) => question.atomTexts.indexOf(text));
    const edges = [{ from: 0, to: 0, positive, negative: [], marks: [] }];
    return { ...question, checks: [], automata: [{ states: 1, sets: 1, edges, optional: false }] };
  }

  private engine(): BuiltModel {
    return {
      search: (question, watch) => searchWith(this.executable, this.env, question, watch),
      dispose: async () => {},
    };
  }

  private async rebuilt(request: SavedRequest, tools: Toolchain): Promise<BuiltModel> {
    const read = (name: string): Promise<string> => readFile(path.join(path.dirname(this.executable), name), "utf8");
    const files = { "main.go": mainFile, "model.go": await read("model.go"), "tables.json": await read("tables.json") };
    return buildModel(files, request, tools);
  }
}

function variableNamed(
  { variables, packageName }: Manifest,
  name: string,
): (KeptVariable & { depth?: number }) | undefined {
  const [, local, depth] = /^(.+)__at([1-9]\d{0,5})$/.exec(name) ?? [];
  const kept = (wanted: string | undefined): KeptVariable[] => variables.filter((variable) => variable.name === wanted);
  const [atDepth] = kept(local).filter(({ accessor }) => accessor && !/__(depth|callerLabel)$/.test(local ?? ""));
  const [global] = kept(`${packageName}_${name}`).filter(({ accessor }) => !accessor);
  return global ?? kept(name)[0] ?? (atDepth && { ...atDepth, depth: Number(depth) });
}
