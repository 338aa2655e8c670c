// Decides which Go to use, and installs it if need be.
import path from "node:path";
import { InputError } from "../errors.ts";
import type { Files } from "./boilerplate.ts";
import { ToolchainError, UnavailableError } from "./errors.ts";
import { defaultProxy, type Go, inspectGo } from "./go.ts";
import type { Sources } from "./go-download.ts";
import { type ModuleRequirements, parseRequirements, type Requirement, readRequirements } from "./go-requirement.ts";
import { atLeast, firstRelease, isStable, isVersion, newest, seriesOf } from "./go-version.ts";
import { findProgram, programName } from "./host.ts";
import type { Setup } from "./setup.ts";

const oldestSupported = "1.25.0";
/** Downloaded for a module that would be content with a Go too old for us. */
export const defaultVersion = "1.26.8";

/** The Go that we would like, as opposed to the oldest that would do. */
interface Wish {
  /** A Go on PATH that is at least this new is used. */
  floor: Requirement;
  /** Whether another Go that the machine already has will do. */
  accepts(version: string): boolean;
  /** What to download. Undefined: the newest release that it accepts. */
  release: string | undefined;
}

export interface GoRequest {
  folder: string;
  goVersion: string | undefined;
  boilerplate: Files;
  /** The roots of other installations, by version. */
  installed(): Map<string, string>;
}

export async function chooseGo(request: GoRequest, setup: Setup): Promise<Go> {
  const module = readRequirements(request.folder, setup.env);
  const ours = ownRequirement(request.boilerplate);
  const required = stricter(ours, module.go);
  const asked = request.goVersion?.trim();
  const wish = asked ? wishOfUser(asked, required) : wishOfModule(stricter(required, module.toolchain), module, ours);

  const command = findProgram("go", setup.env.PATH, setup.host);
  const found = command ? await inspectGo(command, setup) : { fault: "there is no go on PATH" };
  const onPath = "fault" in found ? undefined : found;
  if (onPath && atLeast(onPath.version, wish.floor.version)) return onPath;

  const lack = "fault" in found ? found.fault : `the go on PATH is ${found.version}`;
  const need = `${wish.floor.origin} asks for Go ${wish.floor.version} or later, and ${lack}.`;
  // Not even the last patch of its series can mend a go-version that is too old.
  if (!wish.accepts(wish.release ?? `${seriesOf(wish.floor.version)}.9999`)) {
    throw new InputError(`go-version ${asked} is too old: ${need}`);
  }
  const sources = {
    GOPROXY: setup.env.GOPROXY || onPath?.settings.GOPROXY || defaultProxy,
    GOSUMDB: setup.env.GOSUMDB || onPath?.settings.GOSUMDB || "sum.golang.org",
  };
  try {
    return (await findInstalled(request.installed(), wish, setup)) ?? (await install(wish, sources, setup));
  } catch (error) {
    if (!(error instanceof UnavailableError)) throw error;
    // A toolchain line is only a preference; go-version is an order.
    if (asked || !onPath || !atLeast(onPath.version, required.version)) {
      throw new ToolchainError(`${need} ${error.message} Install that Go, or check GOPROXY and the proxy settings.`);
    }
    setup.warn(`${need} ${error.message} Going on with Go ${onPath.version}.`);
    return onPath;
  }
}

function stricter(a: Requirement, b: Requirement | undefined): Requirement {
  return b && atLeast(b.version, a.version) ? b : a;
}

function ownRequirement(boilerplate: Files): Requirement {
  const versions = Object.entries(boilerplate)
    .filter(([name]) => name.endsWith("/go.mod"))
    .flatMap(([name, text]) => parseRequirements(text, name).go?.version ?? []);
  return { version: newest([oldestSupported, ...versions]) ?? oldestSupported, origin: "go2pins" };
}

function wishOfModule(floor: Requirement, module: ModuleRequirements, ours: Requirement): Wish {
  const named = [module.go, module.toolchain].flatMap((line) => (line ? firstRelease(line.version) : []));
  const usable = named.filter((version) => atLeast(version, floor.version));
  return {
    floor,
    accepts: (version) => atLeast(version, floor.version),
    release: newest(usable) ?? newest([defaultVersion, firstRelease(ours.version)]),
  };
}

function wishOfUser(asked: string, required: Requirement): Wish {
  const willDo = (version: string): boolean => atLeast(version, required.version);
  if (asked === "stable") return { floor: required, accepts: (v) => isStable(v) && willDo(v), release: undefined };
  const version = asked.replace(/^(go|v)/, "").replace(/^(1\.\d+)\.x$/, "$1");
  if (!isVersion(version)) {
    throw new InputError(
      `go-version ${JSON.stringify(asked)} is not a version of Go. Write it like "1.26.8", "1.26" or "stable".`,
    );
  }
  const floor = stricter(required, { version, origin: "go-version" });
  if (version !== seriesOf(version)) return { floor, accepts: (v) => v === version && willDo(v), release: version };
  return { floor, accepts: (v) => seriesOf(v) === version && isStable(v) && willDo(v), release: undefined };
}

function commandIn(root: string, setup: Setup): string {
  return path.join(root, "bin", programName("go", setup.host));
}

async function findInstalled(installed: Map<string, string>, wish: Wish, setup: Setup): Promise<Go | undefined> {
  const root = installed.get(newest([...installed.keys()].filter(isVersion).filter(wish.accepts)) ?? "");
  const go = root ? await inspectGo(commandIn(root, setup), setup) : undefined;
  return go && !("fault" in go) && wish.accepts(go.version) ? go : undefined;
}

async function install(wish: Wish, sources: Sources, setup: Setup): Promise<Go> {
  const platform = `${setup.host.os}-${setup.host.arch}`;
  const cached = setup.cache.names().flatMap((name) => new RegExp(`^go(.+)-${platform}$`).exec(name)?.[1] ?? []);
  const best = (versions: string[]): string | undefined => newest(versions.filter(isVersion).filter(wish.accepts));
  // The code that downloads is loaded only when it is needed, which spares every other run its start-up.
  const version =
    wish.release ?? best(cached) ?? best(await (await import("./go-download.ts")).listReleases(sources, setup));
  if (!version) throw new UnavailableError(`GOPROXY lists no such release for ${platform}.`);
  const root = await setup.cache.ensure({
    name: `go${version}-${platform}`,
    make: async (folder) => (await import("./go-download.ts")).downloadGo(version, folder, sources, setup),
    matters: (file) => !/_test\.go$|\/testdata\/|^src\/cmd\//.test(file),
  });
  const go = await inspectGo(commandIn(root, setup), setup);
  if ("fault" in go) throw new ToolchainError(`The downloaded Go ${version} does not run here: ${go.fault}.`);
  return go;
}
