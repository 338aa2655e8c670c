// Runs the bundled command as a user does.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { shellLine } from "../../src/report/reproduce.ts";

export const project = path.resolve(import.meta.dirname, "../..");
export const dist = path.resolve(process.env.GO2PINS_DIST ?? path.join(project, "dist"));
export const cli = path.join(dist, "cli.js");

const { NO_COLOR, FORCE_COLOR, ...inherited } = process.env;
export const environment = { ...inherited, TERM: "xterm" };

export function go2pins(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  const options = { cwd, env: { ...environment, ...env }, encoding: "utf8", timeout: 240_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], options);
  return { status, stdout, stderr };
}

export function write(folder: string, files: Record<string, string | Buffer>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
}

/** A new folder with a space and an accent in its name, removed when the tests end. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "go2pins é ")));
  process.setMaxListeners(0).once("exit", () => rmSync(folder, { recursive: true, force: true }));
  write(folder, files);
  return folder;
}

export function git(cwd: string, ...args: string[]): string {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  return execFileSync("git", [...identity, ...args], { cwd, encoding: "utf8", stdio: "pipe" });
}

export function commitAll(folder: string, branch = "main"): void {
  git(folder, "init", `--initial-branch=${branch}`);
  git(folder, "add", "--all");
  git(folder, "commit", "--allow-empty", "--message=Start");
}

export const noTerminal = spawnSync("script", ["--version"]).status !== 0 && "util-linux's script is not installed";

/** The command on a terminal of 30 rows and 100 columns. */
export function onTerminal(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  const command = `stty rows 30 cols 100; exec ${shellLine([process.execPath, cli, ...args])}`;
  const child = spawn("script", ["--quiet", "--return", "--command", command, "/dev/null"], {
    cwd,
    env: { ...environment, SHELL: "/bin/sh", ...env },
    timeout: 240_000,
  });
  let unread = "";
  let ended = false;
  child.stdout.setEncoding("utf8").on("data", (text) => {
    unread += text;
  });
  const closed = once(child, "close").then(([status]) => {
    ended = true;
    return status;
  });
  return {
    type: (keys: string) => child.stdin.write(keys),
    /** What was printed since the last call, once it matches. */
    async until(pattern: RegExp): Promise<string> {
      while (!pattern.test(unread)) {
        if (ended) throw new Error(`${pattern} was not printed:\n${unread}`);
        await Promise.race([once(child.stdout, "data"), closed]);
      }
      const text = unread;
      unread = "";
      return text;
    },
    end: async () => ({ status: await closed, rest: unread }),
  };
}
