import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { download } from "../../src/toolchain/download.ts";
import { proxyFor } from "../../src/toolchain/proxy.ts";
import { cutOff, serve } from "./loopback.ts";

const get = (url, network = {}, accept = String) => download(new URL(url), { env: {}, log() {}, ...network }, accept);

/** Answers each request with the next step, and then with "whole". */
const inSteps = (t, ...steps) =>
  serve(t, (_, response) => (steps.shift() ?? ((response) => response.end("whole")))(response));

describe("download", { concurrency: true }, () => {
  test("retries a busy server, after the time that it asks for", async (t) => {
    const { url } = await inSteps(t, (response) => response.writeHead(429, { "retry-after": "1" }).end());
    const start = performance.now();
    assert.equal(await get(url), "whole");
    assert.ok(performance.now() - start > 950);
  });

  test("retries a server that falls silent", async (t) => {
    const { url } = await inSteps(t, (response) => response.write("half"));
    assert.equal(await get(url, { patience: 1000 }), "whole");
  });

  test("retries refused content only if it may have been cut off", async (t) => {
    const accept = (body) => (String(body) === "whole" ? "accepted" : assert.fail("refused"));
    const unmarked = await inSteps(t, (response) => response.socket.end("HTTP/1.0 200 OK\r\n\r\nwho"));
    assert.equal(await get(unmarked.url, {}, accept), "accepted");
    const marked = await inSteps(t, (response) => response.end("wrong"));
    await assert.rejects(get(marked.url, {}, accept), /refused/);
  });

  test("gives up after four tries", async (t) => {
    const { url, requests } = await serve(t, (_, response) => cutOff(response, Buffer.from("whole")));
    await assert.rejects(get(url), /Cannot download http:.* the connection was cut off/);
    assert.equal(requests.length, 4);
  });

  test("sends a password to its own host only, and never shows it", async (t) => {
    const seen = [];
    const other = await serve(t, (request, response) => {
      seen.push(request.headers.authorization);
      response.writeHead(403).end();
    });
    const first = await serve(t, (request, response) => {
      seen.push(request.headers.authorization);
      response.writeHead(302, { location: other.url }).end();
    });
    const url = `${first.url.replace("//", "//me:secret@")}/file?token=secret`;
    await assert.rejects(get(url), { message: `Cannot download ${first.url}/file: HTTP 403.` });
    assert.deepEqual(seen, [`Basic ${btoa("me:secret")}`, undefined]);
  });

  test("follows no redirect to a file, nor a loop", async (t) => {
    const toFile = await serve(t, (_, response) => response.writeHead(302, { location: import.meta.url }).end());
    await assert.rejects(get(toFile.url), /Refusing .* not HTTPS/);
    const loop = await serve(t, (_, response) => response.writeHead(302, { location: "/" }).end());
    await assert.rejects(get(loop.url), /too many redirects/);
  });

  test("stops when it is told to", async (t) => {
    const stop = new AbortController();
    const { url, requests } = await serve(t, () => stop.abort());
    await assert.rejects(get(url, { signal: stop.signal }), { name: "AbortError" });
    assert.equal(requests.length, 1);
  });

  // The proxy answers by itself: the name is never resolved.
  test("goes through HTTP_PROXY and HTTPS_PROXY", async (t) => {
    const proxy = await serve(t, (_, response) => response.end("proxied"));
    assert.equal(await get("http://go.invalid/file", { env: { http_proxy: proxy.url } }), "proxied");
    assert.deepEqual(proxy.requests, ["http://go.invalid/file"]);

    const tunnels = [];
    proxy.server.on("connect", (request, socket) => {
      tunnels.push([request.url, request.headers["proxy-authorization"]]);
      socket.end("HTTP/1.1 403 Forbidden\r\ncontent-length: 0\r\n\r\n");
    });
    const HTTPS_PROXY = proxy.url.replace("//", "//me:secret@");
    await assert.rejects(get("https://go.invalid/file", { env: { HTTPS_PROXY } }), /HTTP 403/);
    assert.deepEqual(tunnels, [["go.invalid:443", `Basic ${btoa("me:secret")}`]]);
  });
});

test("NO_PROXY follows Go's rules", () => {
  for (const [url, NO_PROXY, proxied] of [
    ["https://a.test", "", true],
    ["http://a.test", "", false],
    ["https://localhost:8", "", false],
    ["https://[::1]", "", false],
    ["https://a.test", "*", false],
    ["https://a.test", "b.test, A.test", false],
    ["https://x.a.test", "a.test", false],
    ["https://xa.test", "a.test", true],
    ["https://a.test", ".a.test", true],
    ["https://x.a.test", "*.a.test", false],
    ["https://a.test", "a.test:443", false],
    ["https://a.test", "a.test:8443", true],
    ["https://192.0.2.7", "192.0.2.0/24", false],
    ["https://192.0.2.7", "192.0.2.128/25,2.7,192.0.2.0/99", true],
    ["https://[2001:db8::1]", "[2001:db8::1]:443", false],
  ]) {
    const proxy = proxyFor(new URL(url), { HTTPS_PROXY: "proxy.test:3128", NO_PROXY });
    assert.equal(proxy?.href, proxied ? "http://proxy.test:3128/" : undefined, `${url} with ${NO_PROXY}`);
  }
});
