// The simulated system is Linux, so the checked code is read as a Linux build on every host.
import type { Toolchain } from "./toolchain.ts";

const isNative = ({ env }: Toolchain): boolean => (env.GOOS ?? "linux") === "linux";

/** The environment in which Go lists the checked code. Another host has no C compiler for Linux. */
export const targetEnvironment = (tools: Toolchain): Record<string, string> =>
  isNative(tools) ? tools.env : { ...tools.env, GOOS: "linux", CGO_ENABLED: "0" };

export const targetAssumptions = (tools: Toolchain): string[] =>
  isNative(tools) ? [] : [`the code was checked as a build for Linux without cgo, not for ${tools.env.GOOS}`];
