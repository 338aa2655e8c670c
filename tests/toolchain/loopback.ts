// An HTTP server on loopback that records what it is asked.
import http from "node:http";
import type { AddressInfo } from "node:net";
import type { TestContext } from "node:test";

export async function serve(t: TestContext, handler: http.RequestListener) {
  const requests: string[] = [];
  const server = http.createServer((request, response) => {
    requests.push(request.url ?? "");
    handler(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, server };
}

export function cutOff(response: http.ServerResponse, body: Buffer) {
  response.writeHead(200, { "content-length": body.length });
  response.write(body.subarray(0, body.length >> 1), () => response.destroy());
}
