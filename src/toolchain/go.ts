// Asks a go command what it is, and gives it the environment that it will run in.
import path from "node:path";
import { type Host, isProgram, programName } from "./host.ts";
import { runProcess } from "./process.ts";
import type { Setup } from "./setup.ts";

export const defaultProxy = "https://proxy.golang.org,direct";

const asked = ["GOVERSION", "GOROOT", "GOHOSTOS", "GOHOSTARCH", "GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB"] as const;

/** As `go env` has them, so with what `go env -w` wrote. */
export type GoSettings = Record<(typeof asked)[number], string>;

export interface Go {
  command: string;
  /** "1.26.8" or "1.27rc1"; of a development build, "1.27". */
  version: string;
  host: Host;
  settings: GoSettings;
  env: Record<string, string>;
}

/** Returns the Go that `command` runs, or why it is of no use. */
export async function inspectGo(command: string, setup: Setup): Promise<Go | { fault: string }> {
  let settings: GoSettings;
  try {
    const answer = await runProcess(command, ["env", "-json", ...asked], {
      // Away from the repository, whose files would tell a version manager's shim what to run.
      cwd: path.parse(command).root,
      env: { ...setup.env, GOWORK: "off" },
      signal: setup.signal,
    });
    if (answer.code !== 0) return { fault: `${command} fails: ${answer.stderr.trim()}` };
    settings = JSON.parse(answer.stdout);
  } catch {
    setup.signal?.throwIfAborted();
    return { fault: `${command} does not answer like a go command` };
  }
  const version = /go(1\.\d+(?:\.\d+|(?:rc|beta)\d+)?)/.exec(settings.GOVERSION ?? "")?.[1];
  if (!version) return { fault: `${command} does not tell its version` };

  const host = { os: settings.GOHOSTOS, arch: settings.GOHOSTARCH };
  const behindShim = path.join(settings.GOROOT, "bin", programName("go", host));
  const real = isProgram(behindShim) ? behindShim : command;
  const env: Record<string, string> = {
    ...setup.env,
    // The exporter runs whichever go comes first.
    PATH: [path.dirname(real), setup.env.PATH].filter(Boolean).join(path.delimiter),
    GOOS: host.os,
    GOARCH: host.arch,
  };
  // With "direct", a require line names a host to contact and a version control program to run. The user can ask
  // for that, in GOPROXY or GOPRIVATE; the repository cannot.
  if (!env.GOPROXY && settings.GOPROXY === defaultProxy) env.GOPROXY = defaultProxy.replace(",direct", "");
  // Without a home folder Go has no caches, and refuses to build.
  if (!path.isAbsolute(settings.GOCACHE)) env.GOCACHE = path.join(setup.cacheFolder, "go-build");
  if (!settings.GOMODCACHE) env.GOMODCACHE = path.join(setup.cacheFolder, "go-modules");
  return { command: real, version, host, settings, env };
}
