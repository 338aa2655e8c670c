// `go2pins replay` on a terminal: one step a screen, moved by keys.
import { emitKeypressEvents, type Key } from "node:readline";
import type { Replay } from "../report/replay.ts";
import { type Invocation, terminalOptions } from "./command.ts";

// The alternate screen, with no cursor; and back.
const enter = "\x1b[?1049h\x1b[?25l";
const leave = "\x1b[?25h\x1b[?1049l";
const blank = "\x1b[H\x1b[J";

const moves = new Map<string, number>([
  ...["right", "down", "space", "return", "n", "j"].map((key) => [key, 1] as const),
  ...["left", "up", "backspace", "p", "k"].map((key) => [key, -1] as const),
  ["pagedown", 10],
  ["pageup", -10],
  ["end", Number.POSITIVE_INFINITY],
  ["home", Number.NEGATIVE_INFINITY],
]);

export async function stepThrough(replays: readonly Replay[], invocation: Invocation): Promise<void> {
  const { stdout } = invocation;
  const { stdin } = process;
  let chosen = 0;
  let position = 0;

  const draw = (): void => {
    const height = stdout.rows || 24;
    const lines = replays[chosen]?.screen(position, height - 1, terminalOptions(invocation)) ?? [];
    const others = replays.length > 1 ? `  Tab counterexample ${chosen + 1} of ${replays.length}` : "";
    stdout.write(`${blank}${lines.join("\r\n")}\x1b[${height}H← → step  Home End${others}  q quit`);
  };
  const restore = (): void => {
    stdin.setRawMode(false).pause();
    stdout.write(leave);
  };

  emitKeypressEvents(stdin);
  stdin.setRawMode(true);
  stdout.write(enter);
  process.once("exit", restore);
  stdout.on("resize", draw);
  draw();
  await new Promise<void>((quit) => {
    process.once("SIGTERM", quit);
    stdin.once("end", quit);
    stdin.on("keypress", (_text: string, { name = "", ctrl, shift }: Key) => {
      if (name === "q" || name === "escape" || (ctrl && (name === "c" || name === "d"))) return quit();
      if (name === "tab") [chosen, position] = [(chosen + (shift ? replays.length - 1 : 1)) % replays.length, 0];
      position = Math.max(0, Math.min(position + (moves.get(name) ?? 0), (replays[chosen]?.length ?? 1) - 1));
      draw();
    });
  });
  stdout.off("resize", draw);
  process.off("exit", restore);
  restore();
}
