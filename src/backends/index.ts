import type { ModuleFiles } from "../codegen/module.ts";
import { InputError } from "../errors.ts";
import type { CheckRequest } from "../request.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import { buildForEngine } from "./builtin.ts";
import type { BuiltModel } from "./protocol.ts";

export function buildModel(files: ModuleFiles, request: CheckRequest, tools: Toolchain): Promise<BuiltModel> {
  if (request.backend !== "builtin") throw new InputError(`the back end ${request.backend} is not available.`);
  return buildForEngine(files, tools);
}
