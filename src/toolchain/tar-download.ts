// Downloads a tar archive whose checksum is known, and unpacks it if every member stays inside the folder.
import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { extract, list, type ReadEntry } from "tar";
import { linkStaysInside, staysInside } from "./archive-names.ts";
import { download, type Network, shown } from "./download.ts";
import { messageOf, ToolchainError } from "./errors.ts";
import type { Archive } from "./ltsmin.ts";

export async function downloadTar(
  what: string,
  { url, sha256 }: Archive,
  folder: string,
  scratch: string,
  network: Network,
): Promise<void> {
  network.log(`Downloading ${what} from ${shown(url)}`);
  const file = path.join(scratch, "archive");
  const body = await download(url, network, (body) => {
    const actual = createHash("sha256").update(body).digest("hex");
    if (actual !== sha256) throw new ToolchainError(`Refusing ${shown(url)}: its SHA-256 is ${actual}, not ${sha256}.`);
    return body;
  });
  await writeFile(file, body);
  try {
    // tar would skip such members or repair their names; we want none of an archive that has one.
    let fault: string | undefined;
    list({ file, sync: true, strict: true, onReadEntry: (member) => (fault ??= faultOf(member)) });
    if (fault) throw new Error(fault);
    extract({ file, sync: true, strict: true, cwd: folder, preserveOwner: false, onReadEntry: dropSpecialModes });
  } catch (error) {
    throw new ToolchainError(`Refusing ${shown(url)}: ${messageOf(error)}.`);
  }
}

function faultOf({ path: name, type, linkpath = "" }: ReadEntry): string | undefined {
  const escapes =
    !staysInside(name) ||
    (type === "Link" && !staysInside(linkpath)) ||
    (type === "SymbolicLink" && !linkStaysInside(name, linkpath));
  if (escapes) return `${JSON.stringify(name)} escapes its folder`;
  const ordinary = ["File", "OldFile", "ContiguousFile", "Directory", "Link", "SymbolicLink"].includes(type);
  return ordinary ? undefined : `${JSON.stringify(name)} is neither a file, a folder nor a link`;
}

function dropSpecialModes(member: ReadEntry): void {
  if (member.mode !== undefined) member.mode &= 0o755;
}
