// Finds LTSmin, or installs it. Nothing here runs until the LTSmin back end asks.
import { readdirSync } from "node:fs";
import path from "node:path";
import { ToolchainError } from "./errors.ts";
import { type Host, isProgram, programName, searchFolders } from "./host.ts";
import type { Setup } from "./setup.ts";

export interface LtsminOptions {
  /** An installation: the folder of its programs, or the one above. Default: GO2PINS_LTSMIN. */
  folder?: string | undefined;
  /** A tar archive to download. It needs `sha256`. Default: GO2PINS_LTSMIN_URL. */
  url?: string | undefined;
  /** Of the archive at `url`, or else of the GitHub release. Default: GO2PINS_LTSMIN_SHA256. */
  sha256?: string | undefined;
}

export interface Archive {
  url: URL;
  sha256: string;
}

const releaseFolder = "https://github.com/utwente-fmt/ltsmin/releases/download/v3.0.2/";
/** LTSmin publishes no checksums. The one for Linux is as recorded by a user of that release, sws-lab/race-harness. */
const releases: Record<string, { file: string; sha256?: string }> = {
  "linux-amd64": {
    file: "ltsmin-v3.0.2-linux.tgz",
    sha256: "9112846d1b3f6c4db25179a5712ffc25b98c4c26799250875cba859808de07a1",
  },
  "darwin-amd64": { file: "ltsmin-v3.0.2-osx.tgz" },
};

/** The options come whole from the front or whole from the environment, so that no URL gets another's checksum. */
export function ltsminOptions(given: LtsminOptions | undefined, environment: NodeJS.ProcessEnv): LtsminOptions {
  if (given?.folder || given?.url || given?.sha256) return given;
  const { GO2PINS_LTSMIN: folder, GO2PINS_LTSMIN_URL: url, GO2PINS_LTSMIN_SHA256: sha256 } = environment;
  return { folder, url, sha256 };
}

/** Returns the folder of LTSmin's programs. */
export async function provideLtsmin(options: LtsminOptions, setup: Setup): Promise<string> {
  const { host } = setup;
  if (options.folder) {
    const folder = path.resolve(options.folder);
    const programs = firstWithPrograms([folder, path.join(folder, "bin")], host);
    if (!programs) throw new ToolchainError(`LTSmin is not in ${folder}: neither it nor its bin/ has pins2lts-mc.`);
    return programs;
  }
  const onPath = options.url ? undefined : firstWithPrograms(searchFolders(setup.env.PATH, host), host);
  if (onPath) return onPath;

  const archive = archiveOf(options, host);
  const folder = await setup.cache.ensure({
    name: `ltsmin-${host.os}-${host.arch}-${archive.sha256.slice(0, 32)}`,
    async make(folder, scratch) {
      await (await import("./tar-download.ts")).downloadTar("LTSmin", archive, folder, scratch, setup);
      programsOfArchive(folder, host);
    },
  });
  return programsOfArchive(folder, host);
}

export function archiveOf({ url, sha256: written }: LtsminOptions, host: Host): Archive {
  const sha256 = written
    ?.trim()
    .toLowerCase()
    .replace(/^sha256:/, "");
  if (sha256 && !/^[0-9a-f]{64}$/.test(sha256)) {
    throw new ToolchainError(`LTSmin's checksum must be a SHA-256 of 64 hex digits, not ${JSON.stringify(written)}.`);
  }
  if (url) {
    if (!/^(https?|file):\/\//.test(url) || !URL.canParse(url)) {
      throw new ToolchainError("LTSmin's URL must start with https://, http:// or file://.");
    }
    if (!sha256) throw new ToolchainError("LTSmin's URL needs the archive's SHA-256 too. See docs/toolchains.md.");
    return { url: new URL(url), sha256 };
  }
  const release = releases[`${host.os}-${host.arch}`];
  if (!release) {
    throw new ToolchainError(
      `LTSmin is not on PATH, and has no release that can check models on ${host.os}/${host.arch}. ` +
        "Set GO2PINS_LTSMIN to a build of your own, or use the built-in back end.",
    );
  }
  const address = new URL(release.file, releaseFolder);
  const expected = sha256 || release.sha256;
  if (!expected) {
    throw new ToolchainError(
      `LTSmin is not on PATH, and no checksum is known for ${address}. Set GO2PINS_LTSMIN_SHA256 to that file's SHA-256.`,
    );
  }
  return { url: address, sha256: expected };
}

function firstWithPrograms(folders: string[], host: Host): string | undefined {
  const names = ["pins2lts-mc", "pins2lts-seq", "pins2lts-dist"].map((name) => programName(name, host));
  return folders.find((folder) => names.some((name) => isProgram(path.join(folder, name))));
}

function programsOfArchive(root: string, host: Host): string {
  const tops = [root, ...readdirSync(root).map((name) => path.join(root, name))];
  const programs = firstWithPrograms(
    tops.flatMap((top) => [top, path.join(top, "bin")]),
    host,
  );
  if (!programs) throw new ToolchainError("The LTSmin archive has no executable pins2lts-mc in bin/ or in */bin/.");
  return programs;
}
