// Reads the zip of a Go module, and computes the checksum by which go.sum and the checksum database know it.
import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { inflateRawSync } from "node:zlib";
import yauzl from "yauzl";

/** The go command's limit. */
const mostBytes = 500 * 2 ** 20;

export interface Member {
  name: string;
  content: Buffer;
}

export async function readZip(archive: Buffer): Promise<Member[]> {
  const open = promisify<Buffer, yauzl.Options, yauzl.ZipFile>(yauzl.fromBuffer);
  // The caller judges the names, so they are left as they are.
  const zip = await open(archive, { lazyEntries: true, decodeStrings: false });
  const members: Member[] = [];
  let total = 0;
  return new Promise((resolve, reject) => {
    zip.on("error", reject);
    zip.on("end", () => resolve(members));
    zip.on("entry", (entry: yauzl.Entry) => {
      total += entry.uncompressedSize;
      if (total > mostBytes) return reject(new Error("it unpacks to more than 500 MiB"));
      zip.readLocalFileHeader(entry, { minimal: true }, (error, header) => {
        try {
          if (error) throw error;
          const stored = archive.subarray(header.fileDataStart, header.fileDataStart + entry.compressedSize);
          // Inflating in one call is several times quicker than a stream for each of Go's 11,000 files.
          const limits = { maxOutputLength: entry.uncompressedSize + 1, chunkSize: entry.uncompressedSize + 64 };
          const content = entry.compressionMethod === 0 ? stored : inflateRawSync(stored, limits);
          members.push({ name: entry.fileName.toString(), content });
          zip.readEntry();
        } catch (fault) {
          reject(fault);
        }
      });
    });
    zip.readEntry();
  });
}

/** "h1:", as in golang.org/x/mod/sumdb/dirhash: a hash of the sorted list of the files' hashes and names. */
export function moduleChecksum(members: Member[]): string {
  const list = createHash("sha256");
  const sorted = members
    .map((member) => ({ ...member, bytes: Buffer.from(member.name) }))
    .sort((a, b) => Buffer.compare(a.bytes, b.bytes));
  for (const { name, content } of sorted) {
    if (name.includes("\n")) throw new Error("a file's name has a line break");
    list.update(`${createHash("sha256").update(content).digest("hex")}  ${name}\n`);
  }
  return `h1:${list.digest("base64")}`;
}
