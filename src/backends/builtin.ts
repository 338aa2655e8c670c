// The built-in engine: the model's own program, started once for each entry.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { ModuleFiles } from "../compile/codegen/module.ts";
import { messageOf } from "../toolchain/errors.ts";
import type { Toolchain } from "../toolchain/toolchain.ts";
import { type Answer, decodeMessage, type Message, type Order } from "../wire/index.ts";
import { buildModule } from "./build.ts";
import {
  type Engine,
  type SearchRequest,
  type SearchResponse,
  type SearchWatch,
  unanswered,
  watchdogMilliseconds,
} from "./protocol.ts";
import { tryWith } from "./trials.ts";

/** A build that fails or is stopped gives a model that says so, so that the other packages are still checked. */
export async function buildForEngine(files: ModuleFiles, tools: Toolchain, signal?: AbortSignal): Promise<Engine> {
  try {
    const { product, dispose } = await buildModule(files, tools, { signal });
    return {
      search: (request, watch) => searchWith(product, tools.env, request, watch),
      try: (question, until) => tryWith(product, tools.env, question, until),
      dispose,
    };
  } catch (error) {
    const fault = String(error instanceof Error ? error.message : error)
      .replace(/\s+/g, " ")
      .slice(0, 400);
    const search = async (request: SearchRequest): Promise<SearchResponse> => {
      const stopped = unanswered(request, "the build of its model had not ended when the time was up");
      if (signal?.aborted) return stopped;
      return { ...stopped, incomplete: { reason: "unsupported", detail: `a fault of go2pins itself (${fault})` } };
    };
    return { search, try: async () => [], dispose: async () => {} };
  }
}

/** Another command of a model's program than "check", which gives orders on its way to the response. */
export interface Dialogue {
  args: string[];
  /** Must not reject. */
  answer?(order: Order): Promise<Answer>;
}

/** An engine that dies or hangs gives an incomplete response, never an error. */
export function searchWith(
  program: string,
  env: Record<string, string>,
  request: SearchRequest,
  watch: SearchWatch,
  dialogue?: Dialogue,
): Promise<SearchResponse> {
  // Its own process group keeps Ctrl-C from it; the end of its input stops it, also if this process dies.
  const child = spawn(program, dialogue?.args ?? ["check"], {
    env,
    windowsHide: true,
    detached: process.platform !== "win32",
  });
  const stop = (): void => void child.stdin.end();
  const watchdog = setTimeout(() => child.kill("SIGKILL"), watchdogMilliseconds(request));
  let response: SearchResponse | undefined;
  let damage: string | undefined;
  let states = 0;
  let complaints = "";
  child.stdin.on("error", () => {});
  child.stdin.write(`${JSON.stringify(request)}\n`);
  if (watch.signal?.aborted) stop();
  watch.signal?.addEventListener("abort", stop);
  child.stderr.on("data", (chunk: Buffer) => {
    complaints = (complaints + chunk.toString()).slice(0, 2000);
  });
  createInterface({ input: child.stdout }).on("line", (line) => {
    let message: Message;
    try {
      message = decodeMessage(JSON.parse(line), request);
    } catch (error) {
      damage ??= `it wrote a line that cannot be read: ${messageOf(error).slice(0, 300)}`;
      stop();
      return;
    }
    response ??= message.response;
    if (message.order)
      void dialogue?.answer?.(message.order).then((answer) => child.stdin.write(`${JSON.stringify(answer)}\n`));
    if (message.progress) {
      states = message.progress.states;
      watch.onProgress?.(message.progress);
    }
  });
  return new Promise<SearchResponse>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) => {
      const cause = complaints.trim().split("\n")[0] || signal || damage || `exit code ${code}`;
      if (response && !damage) resolve(response);
      else resolve({ ...unanswered(request, `the engine ended without an answer (${cause})`), states });
    });
  }).finally(() => {
    clearTimeout(watchdog);
    watch.signal?.removeEventListener("abort", stop);
  });
}
