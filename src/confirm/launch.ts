// Runs the built program, and ends all that it has started.
import { spawn } from "node:child_process";
import { mkdir, mkdtemp, open, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import * as v from "valibot";
import { kill, killHeirs, removeFolder } from "./leftovers.ts";
import { mirror } from "./mirror.ts";

/** With its default history, the detector forgets the first access of a race in a long run, and says nothing. */
const raceOptions = "atexit_sleep_ms=0 history_size=7";

/** What the conductor in boilerplate/reproduce has to tell. */
const news = v.object({
  diverged: v.optional(v.object({ turn: v.number(), how: v.picklist(["absent", "stuck", "otherCase"]) })),
  /** All turns were taken. */
  followed: v.optional(v.boolean()),
  /** The first waiter stayed blocked at its line. */
  blocked: v.optional(v.boolean()),
});

export interface Run extends v.InferOutput<typeof news> {
  output: string;
  code: number | null;
  /** It was ended at a limit. */
  cutOff: boolean;
}

export const runSeconds = 60;
const largestOutput = 64 * 2 ** 20;

interface Surroundings {
  /** The package's folder, and the one that the report's files are relative to. */
  home: string;
  root: string;
  scratch: string;
  env: Record<string, string>;
  signal: AbortSignal;
}

export async function launch(binary: string, { home, root, scratch, env, signal }: Surroundings): Promise<Run> {
  const folder = await mkdtemp(path.join(scratch, "run-"));
  const cwd = await mirror(home, root, path.join(folder, "work"));
  const [log, told, temporary] = [path.join(folder, "output"), path.join(folder, "news"), path.join(folder, "tmp")];
  await Promise.all([mkdir(temporary), writeFile(told, "")]);
  const file = await open(log, "a");
  const child = spawn(binary, [], {
    cwd,
    env: { ...env, PWD: cwd, TMPDIR: temporary, GOTMPDIR: temporary, GO2PINS_NEWS: told, GORACE: raceOptions },
    stdio: ["ignore", file.fd, file.fd],
    detached: true,
  });
  let cutOff = false;
  const endGroup = (): void => {
    if (child.pid !== undefined) kill(-child.pid);
  };
  const deadline = performance.now() + 1000 * runSeconds;
  const watch = setInterval(async () => {
    const size = (await file.stat().catch(() => undefined))?.size ?? 0;
    if (child.exitCode !== null || !(signal.aborted || performance.now() > deadline || size > largestOutput)) return;
    cutOff = true;
    endGroup();
  }, 100);
  try {
    const code = await new Promise<number | null>((resolve, reject) => child.on("exit", resolve).on("error", reject));
    const lines = (await readFile(told, "utf8")).split("\n").filter(Boolean);
    const all = v.parse(news, Object.assign({}, ...lines.map((line) => JSON.parse(line))));
    return { ...all, output: withoutHeaders(await readFile(log)), code, cutOff };
  } finally {
    clearInterval(watch);
    endGroup();
    killHeirs(`GOTMPDIR=${temporary}`);
    await file.close();
    await removeFolder(folder);
  }
}

/** Under faketime, the runtime puts 16 bytes before each of its own writes. */
function withoutHeaders(bytes: Buffer): string {
  return Buffer.from(bytes.toString("latin1").replace(/\0\0PB.{12}/gs, ""), "latin1").toString();
}
