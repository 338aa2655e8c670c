// Asks the exporter for the syntax at the gates of some files.
import type * as v from "valibot";
import { exporterRequest, type LoadRequest } from "../compile/frontend/exporter.ts";
import { decodePoints } from "../compile/frontend/replies.ts";
import { runProcess } from "../toolchain/process.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import type { PointsRequest } from "../wire/exporter.ts";
import type * as wire from "../wire/points.ts";

export type Span = v.InferOutput<typeof wire.span>;
export type Point = v.InferOutput<typeof wire.Point>;
export type PointedFile = v.InferOutput<typeof wire.PointedFile>;
export type PointedSources = v.InferOutput<typeof wire.PointedSources>;

export async function findPoints(
  request: LoadRequest,
  points: v.InferOutput<typeof PointsRequest>,
  tools: Toolchain,
  signal: AbortSignal,
): Promise<PointedSources | { error: string }> {
  const input = JSON.stringify({ ...exporterRequest(request, tools), points });
  const { code, stdout, stderr } = await runProcess(tools.exporter, [], { env: tools.env, input, signal });
  return code === 0 ? decodePoints(JSON.parse(stdout)) : { error: stderr.trim() };
}
