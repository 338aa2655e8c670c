// Looks a module up in Go's checksum database (https://go.dev/ref/mod#checksum-database).
// The answer may come through the very proxy that serves the module, so it counts only with its proof: the
// database's signature on the root of a Merkle tree, and the hashes that lead from the record to that root.
import { createHash, createPublicKey, type KeyObject, verify } from "node:crypto";
import { download, type Network } from "./download.ts";
import { ToolchainError, UnavailableError } from "./errors.ts";
import { baseUrl, type ModuleProxy, tryProxies } from "./module-proxies.ts";

/** As built into the go command. */
const goKey = "sum.golang.org+033de0ae+Ac4zctda0e5eza+HJyk9SxEdh+s3Ux18htTTAD8OuAn8";
const tileHeight = 8;
const tileWidth = 2 ** tileHeight;
const hashSize = 32;

export interface Database {
  name: string;
  /** In hex. It tells this key's signature from the others under the same name. */
  keyId: string;
  key: KeyObject;
  /** Where GOSUMDB says to find it, if it does. */
  base?: URL;
}

export function parseDatabase(gosumdb: string): Database {
  if (gosumdb === "off") {
    throw new UnavailableError("With GOSUMDB=off a download of Go cannot be verified, so it is not made.");
  }
  const setting = gosumdb === "sum.golang.google.cn" ? "sum.golang.org https://sum.golang.google.cn" : gosumdb;
  const [written, address, ...rest] = setting.trim().split(/\s+/);
  const [, name, keyId, encoded = ""] =
    /^([\w.:/-]+)\+([0-9a-f]{8})\+(.+)$/.exec(written === "sum.golang.org" ? goKey : (written ?? "")) ?? [];
  const bytes = Buffer.from(encoded, "base64");
  const isEd25519 = bytes.length === 33 && bytes[0] === 1;
  if (!name || !keyId || !isEd25519 || rest.length > 0) {
    throw new ToolchainError('GOSUMDB must be "sum.golang.org" or "NAME+ID+KEY", and may be followed by a URL.');
  }
  const x = bytes.subarray(1).toString("base64url");
  const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
  return { name, keyId, key, ...(address ? { base: baseUrl(address, "GOSUMDB") } : {}) };
}

/** Returns the "h1:" checksum of a module version. Both must be in lower case, which needs no escaping. */
export async function lookUpChecksum(
  module: string,
  version: string,
  database: Database,
  proxies: ModuleProxy[],
  network: Network,
): Promise<string> {
  const base = database.base ?? (await locate(database.name, proxies, network));
  const read = (file: string): Promise<Buffer> => download(new URL(file, base), network, (body) => body);
  const refusal = (fault: string): ToolchainError =>
    new ToolchainError(`Refusing the answer of ${database.name} for ${module}@${version}: ${fault}.`);

  const answer = (await read(`lookup/${module}@${version}`)).toString();
  const [, id, record, tree, size, root, signatures] =
    /^(\d{1,15})\n((?:.+\n)+)\n(go\.sum database tree\n(\d{1,15})\n(.+)\n(?:.+\n)*)\n((?:.+\n)+)$/.exec(answer) ?? [];
  if (!id || !record || !tree || !size || !root || !signatures) throw refusal("it is malformed");
  if (!isSigned(tree, signatures, database)) throw refusal("it does not bear the database's signature");
  const proven = Number(id) < Number(size) && (await rootThrough(record, Number(id), Number(size), read));
  if (!proven || proven.toString("base64") !== root) throw refusal("its record is not in the signed log");

  const start = `${module} ${version} `;
  const line = record.split("\n").find((line) => line.startsWith(`${start}h1:`));
  if (!line) throw refusal("its record is about another module");
  return line.slice(start.length);
}

async function locate(name: string, proxies: ModuleProxy[], network: Network): Promise<URL> {
  const direct = baseUrl(`https://${name}`, "GOSUMDB");
  try {
    return await tryProxies(proxies, async (proxy) => {
      if (proxy === "direct") return direct;
      const base = new URL(`sumdb/${name}/`, proxy);
      return download(new URL("supported", base), network, () => base);
    });
  } catch (error) {
    if (error instanceof UnavailableError && error.notFound) return direct;
    throw error;
  }
}

function isSigned(text: string, signatures: string, database: Database): boolean {
  return signatures.split("\n").some((line) => {
    const [dash, name, encoded = ""] = line.split(" ");
    const bytes = Buffer.from(encoded, "base64");
    if (dash !== "—" || name !== database.name || bytes.toString("hex", 0, 4) !== database.keyId) return false;
    return verify(null, Buffer.from(text), database.key, bytes.subarray(4));
  });
}

function hashOf(tag: 0 | 1, ...parts: Buffer[]): Buffer {
  return createHash("sha256")
    .update(Buffer.concat([Buffer.of(tag), ...parts]))
    .digest();
}

/** Of a power of two of hashes, end to end. */
function rootOf(hashes: Buffer): Buffer {
  if (hashes.length <= hashSize) return hashes;
  return hashOf(1, rootOf(hashes.subarray(0, hashes.length / 2)), rootOf(hashes.subarray(hashes.length / 2)));
}

/** 1234067 is "x001/x234/067". */
function tileNumber(index: number): string {
  const digits = String(index);
  return digits.padStart(Math.ceil(digits.length / 3) * 3, "0").replace(/\d{3}(?=\d)/g, "x$&/");
}

/**
 * The root that a log of `size` records has if record `id` is `record` (RFC 6962, section 2.1).
 * The tiles need no check of their own: false ones cannot lead to the signed root.
 */
async function rootThrough(
  record: string,
  id: number,
  size: number,
  read: (file: string) => Promise<Buffer>,
): Promise<Buffer> {
  const tiles = new Map<string, Buffer>();

  async function readTile(level: number, index: number): Promise<Buffer> {
    const file = `tile/${tileHeight}/${level}/${tileNumber(index)}`;
    const width = Math.floor(size / tileWidth ** level) - index * tileWidth;
    const fetch = (): Promise<Buffer> =>
      // A partial tile may have been dropped since it became full.
      width >= tileWidth ? read(file) : read(`${file}.p/${width}`).catch(() => read(file));
    const tile = tiles.get(file) ?? (await fetch());
    tiles.set(file, tile);
    return tile;
  }

  async function subtree(first: number, count: number): Promise<Buffer> {
    let height = 0;
    while (2 ** height < count) height++;
    const holdsRecord = first <= id && id < first + count;
    if (holdsRecord && count === 1) return hashOf(0, Buffer.from(record));
    if (holdsRecord || count !== 2 ** height) {
      const half = 2 ** (height - 1);
      return hashOf(1, await subtree(first, half), await subtree(first + half, count - half));
    }
    const level = Math.floor(height / tileHeight);
    const position = first / tileWidth ** level;
    const tile = await readTile(level, Math.floor(position / tileWidth));
    // Always of full length, so that a short tile cannot shift the boundary between two hashes.
    const hashes = Buffer.alloc(2 ** (height % tileHeight) * hashSize);
    tile.subarray((position % tileWidth) * hashSize).copy(hashes);
    return rootOf(hashes);
  }

  return subtree(0, size);
}
