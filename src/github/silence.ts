// Gives up on a transfer whose server has gone silent. GitHub's cache and artifact libraries take no signal, and wait
// three minutes for each of five attempts. A deadline would not do: a healthy transfer may take any time.
import { AsyncLocalStorage } from "node:async_hooks";
import { subscribe } from "node:diagnostics_channel";
import type { ClientRequest, IncomingMessage } from "node:http";

const longestSilenceSeconds = 20;

const watcher = new AsyncLocalStorage<(request: ClientRequest) => void>();
// Node 20 has only the second channel, which tells of a request once it is sent.
for (const channel of ["http.client.request.created", "http.client.request.start"])
  subscribe(channel, (message) => watcher.getStore()?.((message as { request: ClientRequest }).request));

/**
 * Rejects once `transfer` has had requests open for too long without a byte passing. Those requests and all its later
 * ones are then cut off, so that it cannot deliver files after we have gone on without them.
 */
export function unlessSilent<T>(transfer: () => Promise<T>): Promise<T> {
  const open = new Set<ClientRequest>();
  const answers = new WeakMap<ClientRequest, IncomingMessage>();
  // The libraries do not retry after this code.
  const silence = Object.assign(new Error(`no answer in ${longestSilenceSeconds} s`), { code: "ETIMEDOUT" });
  let [bytesBefore, silentSeconds] = [0, 0];
  const isGivenUp = (): boolean => silentSeconds >= longestSilenceSeconds;

  function watch(request: ClientRequest): void {
    if (isGivenUp()) return void request.destroy(silence);
    open.add(request);
    request.once("close", () => open.delete(request));
    // A request whose answer nobody reads never closes.
    request.prependOnceListener("response", (response) => answers.set(request, response));
  }

  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      for (const request of open) if (answers.get(request)?.complete) open.delete(request);
      const bytes = [...open].reduce(
        (sum, { socket }) => sum + (socket?.bytesRead ?? 0) + (socket?.bytesWritten ?? 0),
        0,
      );
      silentSeconds = open.size > 0 && bytes === bytesBefore ? silentSeconds + 1 : 0;
      bytesBefore = bytes;
      if (!isGivenUp()) return;
      clearInterval(timer);
      reject(silence);
      for (const request of open) request.destroy(silence);
    }, 1000);
    watcher
      .run(watch, transfer)
      .then(resolve, reject)
      .finally(() => clearInterval(timer));
  });
}
