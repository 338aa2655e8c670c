// GitHub's cache service (version 2) on loopback, as far as @actions/cache uses it. Its entries cannot be replaced.
import { buffer } from "node:stream/consumers";
import type { TestContext } from "node:test";
import { serve } from "./loopback.ts";

export async function cacheService(t: TestContext) {
  const entries: { key: string; version: string; archive?: Buffer }[] = [];
  const state: { status: number; silentOn?: RegExp } = { status: 200 };
  const { url, requests } = await serve(t, async (request, response) => {
    const body = await buffer(request);
    const answer = (json: object) => response.end(JSON.stringify(json));
    if (state.silentOn?.test(`${request.method} ${request.url}`)) return;
    if (state.status !== 200) return response.writeHead(state.status).end("{}");
    const last = request.url?.split("?")[0].split("/").at(-1);
    if (request.method === "GET") return response.end(entries[Number(last)].archive);
    if (request.method === "PUT") {
      entries[Number(last)].archive = body;
      return response.writeHead(201).end();
    }
    const { key, version, restore_keys = [] } = JSON.parse(body.toString());
    const exact = entries.find((entry) => entry.key === key && entry.version === version);
    const blob = (entry: (typeof entries)[number]) => `${url}/account/container/${entries.indexOf(entry)}`;
    if (last === "CreateCacheEntry") {
      if (exact) return response.writeHead(409).end('{"msg": "already exists"}');
      entries.push({ key, version });
      return answer({ ok: true, signed_upload_url: blob(entries[entries.length - 1]) });
    }
    if (last === "FinalizeCacheEntryUpload") return answer({ ok: true, entry_id: "1" });
    const startingWith = (start: string) =>
      entries.findLast((entry) => entry.version === version && entry.key.startsWith(start));
    const found = exact ?? [key, ...restore_keys].map(startingWith).find(Boolean);
    answer(found?.archive ? { ok: true, matched_key: found.key, signed_download_url: blob(found) } : { ok: false });
  });
  const env = { ACTIONS_CACHE_SERVICE_V2: "true", ACTIONS_RESULTS_URL: url, ACTIONS_RUNTIME_TOKEN: "runtime-token" };
  return { env, entries, state, requests };
}
