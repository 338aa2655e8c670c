// Downloads Go as the go command itself would: as the module golang.org/toolchain, vouched for by the checksum database.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { staysInside } from "./archive-names.ts";
import { lookUpChecksum, parseDatabase } from "./checksum-database.ts";
import { download, shown } from "./download.ts";
import { messageOf, ToolchainError, UnavailableError } from "./errors.ts";
import { isVersion } from "./go-version.ts";
import { parseProxies, tryProxies } from "./module-proxies.ts";
import { type Member, moduleChecksum, readZip } from "./module-zip.ts";
import type { Setup } from "./setup.ts";

const toolchainModule = "golang.org/toolchain";
/** Where that import path leads, so what "direct" means for it. */
const origin = "https://go.dev/dl/mod/";

export interface Sources {
  GOPROXY: string;
  GOSUMDB: string;
}

function moduleFile(proxy: URL | "direct", file: string): URL {
  return new URL(`${toolchainModule}/@v/${file}`, proxy === "direct" ? origin : proxy);
}

/** The versions of Go that can be had for this machine. */
export async function listReleases(sources: Sources, setup: Setup): Promise<string[]> {
  const list = await tryProxies(parseProxies(sources.GOPROXY), (proxy) =>
    download(moduleFile(proxy, "list"), setup, String),
  );
  const line = new RegExp(`^v0\\.0\\.1-go(\\S+)\\.${setup.host.os}-${setup.host.arch}(?!\\S)`, "gm");
  return [...list.matchAll(line)].map((match) => match[1] ?? "").filter(isVersion);
}

export async function downloadGo(version: string, folder: string, sources: Sources, setup: Setup): Promise<void> {
  const moduleVersion = `v0.0.1-go${version}.${setup.host.os}-${setup.host.arch}`;
  const prefix = `${toolchainModule}@${moduleVersion}/`;
  const proxies = parseProxies(sources.GOPROXY);
  if (proxies[0]?.base === "off") throw new UnavailableError("GOPROXY=off forbids downloads.");
  const checksum = await lookUpChecksum(toolchainModule, moduleVersion, parseDatabase(sources.GOSUMDB), proxies, setup);
  const members = await tryProxies(proxies, (proxy) => {
    const url = moduleFile(proxy, `${moduleVersion}.zip`);
    setup.log(`Downloading Go ${version} from ${shown(url)}`);
    return download(url, setup, (archive) =>
      verified(archive, checksum, prefix).catch((error: unknown) => {
        throw new ToolchainError(`Refusing ${shown(url)}: ${messageOf(error)}.`);
      }),
    );
  });
  for (const { name, content } of members) {
    if (!name.endsWith("/")) install(name.slice(prefix.length), content, folder);
  }
}

async function verified(archive: Buffer, expected: string, prefix: string): Promise<Member[]> {
  const members = await readZip(archive).catch((error: unknown) => {
    throw new Error(`it is not a sound zip file (${messageOf(error)})`);
  });
  const actual = moduleChecksum(members);
  if (actual !== expected) throw new Error(`its checksum is ${actual}, but the checksum database has ${expected}`);
  const stray = members.find(({ name }) => !name.startsWith(prefix) || !staysInside(name));
  if (stray) throw new Error(`${JSON.stringify(stray.name)} escapes its folder`);
  return members;
}

/** A module can hold neither modes nor other modules, so programs are known by their place and go.mod is renamed. */
function install(name: string, content: Buffer, folder: string): void {
  const file = path.join(folder, name.replace(/(^|\/)_go\.mod$/, "$1go.mod"));
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content, { mode: /^(bin|pkg\/tool)\//.test(name) ? 0o755 : 0o644 });
}
