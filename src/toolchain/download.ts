// Fetches a URL into memory, through the user's proxy and with retries. It does not decide what to trust.
import { setMaxListeners } from "node:events";
import { readFile } from "node:fs/promises";
import http from "node:http";
import https from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import { messageOf, ToolchainError, UnavailableError } from "./errors.ts";
import { proxyFor } from "./proxy.ts";
import type { Setup } from "./setup.ts";

const pauses = [200, 1000, 4000];
const longestPause = 30_000;
const mostRedirects = 10;
const mostBytes = 2 ** 30;

export interface Network extends Pick<Setup, "env" | "log" | "signal"> {
  /** How long a server may say nothing, in milliseconds. */
  patience?: number;
}

/** Without the password and the query, which may be secrets. */
export function shown(url: URL): string {
  return `${url.protocol}//${url.host}${url.pathname}`;
}

class BusyError extends Error {
  readonly pause: number;

  constructor(message: string, retryAfter: string | undefined) {
    super(message);
    this.pause = Math.min(Number(retryAfter) * 1000 || 0, longestPause);
  }
}

/** Returns what `accept` makes of the body. `accept` throws to refuse it. */
export async function download<T>(url: URL, network: Network, accept: (body: Buffer) => T | Promise<T>): Promise<T> {
  if (url.protocol === "file:") return accept(await readLocal(url));
  for (let attempt = 0; ; attempt++) {
    const pause = pauses[attempt];
    let failure: unknown;
    const answer = await fetchOnce(url, network).catch((error: unknown) => {
      network.signal?.throwIfAborted();
      if (error instanceof ToolchainError) throw error;
      if (pause === undefined) throw new UnavailableError(`Cannot download ${shown(url)}: ${messageOf(error)}.`);
      failure = error;
    });
    if (answer) {
      try {
        return await accept(answer.body);
      } catch (refusal) {
        // If the server did not say where the body ends, a cut-off shows only as wrong content.
        if (answer.delimited || pause === undefined) throw refusal;
        failure = "it may have been cut off";
      }
    }
    network.log(`Downloading ${shown(url)} again: ${messageOf(failure)}`);
    const asked = failure instanceof BusyError ? failure.pause : 0;
    await sleep(Math.max(pause ?? 0, asked), undefined, { signal: network.signal });
  }
}

async function readLocal(url: URL): Promise<Buffer> {
  try {
    return await readFile(url);
  } catch (error) {
    const absent = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new UnavailableError(`Cannot read ${shown(url)}: ${messageOf(error)}.`, absent);
  }
}

async function fetchOnce(first: URL, network: Network): Promise<{ body: Buffer; delimited: boolean }> {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const silence = setTimeout(() => stop.abort(), network.patience ?? 30_000);
  const cancel = (): void => stop.abort();
  network.signal?.throwIfAborted();
  network.signal?.addEventListener("abort", cancel);
  try {
    const response = await follow(first, network.env, stop.signal);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      silence.refresh();
      size += chunk.length;
      if (size > mostBytes) throw new ToolchainError(`Refusing ${shown(first)}: it is larger than 1 GiB.`);
      chunks.push(chunk);
    }
    const delimited = "content-length" in response.headers || "transfer-encoding" in response.headers;
    return { body: Buffer.concat(chunks), delimited };
  } catch (error) {
    if (stop.signal.aborted) throw new Error("the server stopped answering");
    throw (error as NodeJS.ErrnoException).code === "ECONNRESET" ? new Error("the connection was cut off") : error;
  } finally {
    clearTimeout(silence);
    network.signal?.removeEventListener("abort", cancel);
  }
}

async function follow(first: URL, env: Record<string, string>, signal: AbortSignal): Promise<http.IncomingMessage> {
  let url = first;
  for (let redirects = 0; redirects <= mostRedirects; redirects++) {
    const response = await request(url, env, signal);
    const status = response.statusCode ?? 0;
    if (status === 200) return response;
    response.destroy();
    const { location } = response.headers;
    if (status >= 300 && status < 400 && location) {
      const next = new URL(location, url);
      if (next.protocol !== "https:" && next.protocol !== url.protocol) {
        throw new ToolchainError(`Refusing ${shown(first)}: it redirects to ${shown(next)}, which is not HTTPS.`);
      }
      url = next;
    } else if (status >= 500 || status === 408 || status === 429) {
      throw new BusyError(`HTTP ${status}`, response.headers["retry-after"]);
    } else {
      throw new UnavailableError(`Cannot download ${shown(first)}: HTTP ${status}.`, status === 404 || status === 410);
    }
  }
  throw new UnavailableError(`Cannot download ${shown(first)}: too many redirects.`);
}

function request(url: URL, env: Record<string, string>, signal: AbortSignal): Promise<http.IncomingMessage> {
  const secure = url.protocol === "https:";
  const proxy = proxyFor(url, env);
  const agent = proxy && (secure ? new HttpsProxyAgent(proxy, { signal }) : new HttpProxyAgent(proxy, { signal }));
  return new Promise((resolve, reject) => {
    // A request that still waits for its tunnel does not notice the signal.
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
    const options = { agent: agent ?? false, signal, headers: { "user-agent": "go2pins" } };
    (secure ? https : http).get(url, options, resolve).on("error", reject);
  });
}
