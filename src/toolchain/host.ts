// What differs between operating systems: names of platforms, of programs and of the user's cache folder.
import { accessSync, constants, statSync } from "node:fs";
import os from "node:os";
import path from "node:path";

/** In Go's words: GOOS and GOARCH. */
export interface Host {
  os: string;
  arch: string;
}

const goSystems: Record<string, string> = { win32: "windows", sunos: "solaris" };
const goArchitectures: Record<string, string> = { x64: "amd64", ia32: "386", ppc64: "ppc64le" };

export function hostOf(platform: string = process.platform, arch: string = process.arch): Host {
  return { os: goSystems[platform] ?? platform, arch: goArchitectures[arch] ?? arch };
}

export function pathsOf(host: Host): path.PlatformPath {
  return host.os === "windows" ? path.win32 : path.posix;
}

export function programName(name: string, host: Host): string {
  return host.os === "windows" ? `${name}.exe` : name;
}

/** Follows Go's os.UserCacheDir. */
export function defaultCacheFolder(environment: NodeJS.ProcessEnv, host: Host): string {
  const paths = pathsOf(host);
  const absolute = (name: string): string | undefined => {
    const value = environment[name];
    return value && paths.isAbsolute(value) ? value : undefined;
  };
  const home = (): string => absolute(host.os === "windows" ? "USERPROFILE" : "HOME") ?? os.homedir();
  switch (host.os) {
    case "windows":
      return paths.join(absolute("LOCALAPPDATA") ?? paths.join(home(), "AppData", "Local"), "go2pins");
    case "darwin":
      return paths.join(home(), "Library", "Caches", "go2pins");
    default:
      return paths.join(absolute("XDG_CACHE_HOME") ?? paths.join(home(), ".cache"), "go2pins");
  }
}

/** The folders of a PATH, less the relative ones: those would let the checked repository supply a program. */
export function searchFolders(pathVariable: string | undefined, host: Host): string[] {
  const paths = pathsOf(host);
  return (pathVariable ?? "")
    .split(paths.delimiter)
    .map((folder) => (host.os === "windows" ? folder.replaceAll('"', "") : folder))
    .filter((folder) => paths.isAbsolute(folder));
}

export function isProgram(file: string): boolean {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findProgram(name: string, pathVariable: string | undefined, host: Host): string | undefined {
  return searchFolders(pathVariable, host)
    .map((folder) => path.join(folder, programName(name, host)))
    .find(isProgram);
}
