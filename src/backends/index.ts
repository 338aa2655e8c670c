import type { ModuleFiles } from "../compile/codegen/module.ts";
import type { CheckRequest } from "../request.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import { buildForEngine } from "./builtin.ts";
import { buildForLtsmin } from "./ltsmin.ts";
import type { Engine } from "./protocol.ts";

export function buildModel(
  files: ModuleFiles,
  request: Pick<CheckRequest, "backend" | "ranks" | "signal">,
  tools: Toolchain,
): Promise<Engine> {
  if (request.backend === "ltsmin") return buildForLtsmin(files, request.ranks, tools);
  return buildForEngine(files, tools, request.signal);
}
