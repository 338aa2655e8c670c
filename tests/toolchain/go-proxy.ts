// A Go module proxy on loopback, with a checksum database of its own. go-download.test.ts shows that the real go command accepts it.
import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { buffer } from "node:stream/consumers";
import type { TestContext } from "node:test";
import yazl from "yazl";
import { hostOf } from "../../src/toolchain/host.ts";
import { cutOff, serve } from "./loopback.ts";
import { fakeGo } from "./scratch.ts";

export interface Module {
  path: string;
  version: string;
  files: Record<string, string>;
}

const name = "sum.example.test";
const sha256 = (...parts: (string | Buffer)[]) =>
  createHash("sha256")
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest();

export function release(version: string, files: Record<string, string> = {}): Module {
  return {
    path: "golang.org/toolchain",
    version: `v0.0.1-go${version}.${hostOf().os}-${hostOf().arch}`,
    files: {
      "bin/go": fakeGo(version),
      "pkg/tool/any/compile": "a program",
      "src/_go.mod": "module std\n",
      "src/sync/mutex.go": "package sync\n",
      ...files,
    },
  };
}

export async function zipOf({ path, version, files }: Module) {
  const zip = new yazl.ZipFile();
  // yazl refuses to write "..", so it goes in under another name.
  for (const [file, text] of Object.entries(files)) {
    zip.addBuffer(Buffer.from(text), `${path}@${version}/${file.replaceAll("../", "UP/")}`);
  }
  zip.end();
  return Buffer.from((await buffer(zip.outputStream)).toString("latin1").replace(/(?<=\/)UP\//g, "../"), "latin1");
}

function h1(files: Record<string, string>, prefix: string) {
  const lines = Object.keys(files)
    .sort()
    .map((file) => `${sha256(files[file]).toString("hex")}  ${prefix}${file}\n`);
  return `h1:${sha256(...lines).toString("base64")}`;
}

function treeHash(hashes: Buffer[]): Buffer {
  if (hashes.length === 1) return hashes[0];
  const left = 2 ** Math.floor(Math.log2(hashes.length - 1));
  return sha256("\x01", treeHash(hashes.slice(0, left)), treeHash(hashes.slice(left)));
}

export async function goProxy(t: TestContext, modules: Module[]) {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const key = Buffer.concat([Buffer.of(1), Buffer.from(publicKey.export({ format: "jwk" }).x ?? "", "base64url")]);
  const keyId = sha256(`${name}\n`, key).subarray(0, 4);
  const before = Array.from({ length: 300 }, (_, index) => `example.test/other v1.0.${index} h1:none\n`);
  const records = modules.map(
    ({ path, version, files }) =>
      `${path} ${version} ${h1(files, `${path}@${version}/`)}\n` +
      `${path} ${version}/go.mod ${h1({ "go.mod": `module ${path}\n` }, "")}\n`,
  );
  const leaves = [...before, ...records].map((record) => sha256("\0", record));
  const tree = `go.sum database tree\n${leaves.length}\n${treeHash(leaves).toString("base64")}\n`;
  const signature = Buffer.concat([keyId, sign(null, Buffer.from(tree), privateKey)]).toString("base64");

  const files = new Map<string, Buffer | string>([
    ["/golang.org/toolchain/@v/list", modules.map(({ version }) => `${version}\n`).join("")],
    [`/sumdb/${name}/supported`, ""],
    [`/sumdb/${name}/tile/8/0/000`, Buffer.concat(leaves.slice(0, 256))],
    [`/sumdb/${name}/tile/8/0/001.p/${leaves.length - 256}`, Buffer.concat(leaves.slice(256))],
    [`/sumdb/${name}/tile/8/1/000.p/1`, treeHash(leaves.slice(0, 256))],
  ]);
  for (const [index, module] of modules.entries()) {
    const { path, version } = module;
    files.set(`/${path}/@v/${version}.zip`, await zipOf(module));
    files.set(`/${path}/@v/${version}.info`, JSON.stringify({ Version: version }));
    files.set(`/${path}/@v/${version}.mod`, `module ${path}\n`);
    files.set(
      `/sumdb/${name}/lookup/${path}@${version}`,
      `${before.length + index}\n${records[index]}\n${tree}\n— ${name} ${signature}\n`,
    );
  }

  const faults = { cutOffZips: 0 };
  const { url, requests } = await serve(t, (request, response) => {
    const body = files.get(request.url ?? "");
    if (body === undefined) response.writeHead(404).end();
    else if (request.url?.endsWith(".zip") && faults.cutOffZips-- > 0) cutOff(response, Buffer.from(body));
    else response.end(body);
  });
  // With the URL in GOSUMDB too, no request can leave loopback.
  const GOSUMDB = `${name}+${keyId.toString("hex")}+${key.toString("base64")} ${url}/sumdb/${name}`;
  const zips = () => requests.filter((request) => request.endsWith(".zip"));
  return { url, env: { GOPROXY: url, GOSUMDB }, files, faults, requests, zips };
}
