// Temporary folders for the toolchain's tests, removed when the process ends.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";

const top = realpathSync(mkdtempSync(path.join(os.tmpdir(), "go2pins-toolchain-")));
process.on("exit", () => rmSync(top, { recursive: true, force: true }));

/** A new folder with these files. Those that start with "#!" are executable. */
export function folderWith(files: Record<string, string> = {}, prefix = "with space ") {
  const folder = mkdtempSync(path.join(top, prefix));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}

/** A boilerplate that builds without the network. */
export const boilerplate = {
  "exporter/go.mod": "module exporter\n\ngo 1.25\n",
  "exporter/main.go": 'package main\n\nfunc main() { println("exporter") }\n',
  "runtime/go.mod": "module go2pins\n\ngo 1.25\n",
  "runtime/engine/engine.go": "package engine\n\nfunc Run() {}\n",
};

/** A script that answers like the go command of that version, and "builds" by writing its version. */
export function fakeGo(version: string, settings: Record<string, string> = {}) {
  const arch = process.arch === "x64" ? "amd64" : process.arch;
  const answer = JSON.stringify({
    GOVERSION: `go${version}`,
    GOROOT: "/nowhere",
    GOHOSTOS: process.platform,
    GOHOSTARCH: arch,
    GOCACHE: "/nowhere/build",
    GOMODCACHE: "/nowhere/modules",
    GOPROXY: "off",
    GOSUMDB: "off",
    ...settings,
  });
  return `#!/bin/sh
if [ "$1" = env ]; then echo '${answer}'; exit; fi
while [ "$1" != -o ]; do shift || exit 1; done
echo "built by ${version}" > "$2"
`;
}
