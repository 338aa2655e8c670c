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
/** A release of the last series whose language, library and export data we know. It stands in for any later Go. */
export const newestSupported = "1.27.3";
/** Downloaded for a module that would be content with a Go too old for us. */
export const defaultVersion = "1.26.8";

const knownSeries = `this version of go2pins knows Go only up to ${seriesOf(newestSupported)}`;

function isKnown(version: string): boolean {
  return atLeast(newestSupported, seriesOf(version));
}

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
  if (!isKnown(required.version)) {
    throw new ToolchainError(
      `go2pins needs an update: ${required.origin} asks for Go ${required.version}, and ${knownSeries}. ` +
        "Nothing is wrong with the module, but it was not checked.",
    );
  }
  const command = findProgram("go", setup.env.PATH, setup.host);
  const found = command ? await inspectGo(command, setup) : { fault: "there is no go on PATH" };
  const onPath = "fault" in found ? undefined : found;
  const usable = onPath && isKnown(onPath.version) ? onPath : undefined;

  const asked = request.goVersion?.trim();
  const wanted = asked ? wishOfUser(asked, required) : wishOfModule(stricter(required, module.toolchain), module, ours);
  // A later Go may change the language or the library in ways that no error would show, so it is never tried.
  const isTooNew = !isKnown(wanted.floor.version);
  const passedOver = isTooNew
    ? `${wanted.floor.origin} asks for Go ${wanted.floor.version}`
    : onPath && !usable && `the go on PATH is ${onPath.version}`;
  const wish = isTooNew || (passedOver && !asked) ? nearestKnown(isTooNew ? required : wanted.floor) : wanted;
  const settleFor = (go: Go): Go => {
    if (passedOver)
      setup.warn(`Using Go ${go.version}: ${passedOver}, and ${knownSeries}. Look for an update of go2pins.`);
    return go;
  };
  if (usable && atLeast(usable.version, wish.floor.version)) return settleFor(usable);

  const lack = "fault" in found ? found.fault : `the go on PATH is ${found.version}`;
  const need = `${wish.floor.origin} asks for Go ${wish.floor.version} or later`;
  // Not even the last patch of its series can mend a go-version that is too old.
  if (!wish.accepts(wish.release ?? `${seriesOf(wish.floor.version)}.9999`)) {
    throw new InputError(`go-version ${asked} is too old: ${need}.`);
  }
  const sources = {
    GOPROXY: setup.env.GOPROXY || onPath?.settings.GOPROXY || defaultProxy,
    GOSUMDB: setup.env.GOSUMDB || onPath?.settings.GOSUMDB || "sum.golang.org",
  };
  try {
    return settleFor((await findInstalled(request.installed(), wish, setup)) ?? (await install(wish, sources, setup)));
  } catch (error) {
    if (!(error instanceof UnavailableError)) throw error;
    if (passedOver) {
      throw new ToolchainError(
        `go2pins needs an update, or an older Go: ${passedOver}, and ${knownSeries}. ` +
          `An older one could not be downloaded. ${error.message}`,
      );
    }
    const problem = `${need}, and ${lack}. ${error.message}`;
    // A toolchain line is only a preference; go-version is an order.
    if (asked || !usable || !atLeast(usable.version, required.version)) {
      throw new ToolchainError(`${problem} Install that Go, or check GOPROXY and the proxy settings.`);
    }
    setup.warn(`${problem} Going on with Go ${usable.version}.`);
    return usable;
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

/** In place of a Go that is too new. */
function nearestKnown(floor: Requirement): Wish {
  return {
    floor,
    accepts: (version) => atLeast(version, floor.version),
    release: newest([newestSupported, floor.version]),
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

function bestOf(versions: string[], wish: Wish): string | undefined {
  return newest(versions.filter(isVersion).filter(isKnown).filter(wish.accepts));
}

async function findInstalled(installed: Map<string, string>, wish: Wish, setup: Setup): Promise<Go | undefined> {
  const root = installed.get(bestOf([...installed.keys()], wish) ?? "");
  const go = root ? await inspectGo(commandIn(root, setup), setup) : undefined;
  return go && !("fault" in go) && bestOf([go.version], wish) ? go : undefined;
}

async function install(wish: Wish, sources: Sources, setup: Setup): Promise<Go> {
  const platform = `${setup.host.os}-${setup.host.arch}`;
  const cached = setup.cache.names().flatMap((name) => new RegExp(`^go(.+)-${platform}$`).exec(name)?.[1] ?? []);
  // The code that downloads is loaded only when it is needed, which spares every other run its start-up.
  const version =
    wish.release ??
    bestOf(cached, wish) ??
    bestOf(await (await import("./go-download.ts")).listReleases(sources, setup), wish);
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
