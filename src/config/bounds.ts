// What a setting may be, wherever it is written. schema/go2pins.schema.json repeats it for editors.
import type { CheckRequest } from "../request.ts";
import { type Bounds, parseChoice } from "./values.ts";

export const bounds = {
  threads: { least: 1, most: 1024 },
  stalls: { least: 0, most: 100 },
  ranks: { least: 1, most: 65535 },
} satisfies Record<string, Bounds>;

export const backends = ["builtin", "ltsmin"] as const;

/** Where Go2Pins could name Spot, that means the built-in engine. */
export function parseBackendOrSpot(text: string, what: string): CheckRequest["backend"] {
  const name = parseChoice(text, [...backends, "spot"], what);
  return name === "spot" ? "builtin" : name;
}
