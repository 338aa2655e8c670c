// A model of generated programs, in which each call of their function `reached` shows as an assumption.
import path from "node:path";
import { buildForEngine } from "../src/backends/builtin.ts";
import type { BuiltModel } from "../src/backends/protocol.ts";
import { exportPackages } from "../src/compile/frontend/exporter.ts";
import { compile } from "../src/compile/index.ts";
import { toolsOfCheckout } from "./auditing.ts";

export async function buildWithOutcomes(
  folder: string,
  entries: string[],
  tier: "mixed" | "interpreted",
): Promise<BuiltModel> {
  const tools = toolsOfCheckout(folder);
  const request = { folder, patterns: ["."], buildTags: [], tests: true };
  const [exported] = await exportPackages(request, tools, () => [{ package: "generated", atoms: [] }]);
  if (!exported || "error" in exported) throw new Error(`The programs were not exported: ${exported?.error}`);
  const { program } = exported;
  const start = program.functions.find((func) => func?.name === "reached")?.blocks[0];
  if (!start) throw new Error("No program calls reached.");
  start.instructions.unshift({ op: "native", name: "native/sched.Assume", args: [0] });
  const options = { entries, preemptLibraries: true, filePath: path.basename, sanityChecks: true, tier };
  return buildForEngine(compile(program, options), tools);
}

export const outcomesIn = ({ assumptions }: { assumptions: string[] }): string[] =>
  assumptions.filter((text) => text.startsWith("outcome"));
