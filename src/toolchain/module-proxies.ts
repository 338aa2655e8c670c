// GOPROXY: the list of places that serve Go modules, and when to move on from one to the next.
import { ToolchainError, UnavailableError } from "./errors.ts";

export interface ModuleProxy {
  /** It ends with a slash. */
  base: URL | "direct" | "off";
  /** After "|", any failure leads to the next proxy; after ",", only "not found" does. */
  anyFailure: boolean;
}

/** Parses the base of an HTTP, HTTPS or file URL. `setting` names it in the error, which must not show a password. */
export function baseUrl(text: string, setting: string): URL {
  const address = text.replace(/\/*$/, "/");
  if (!/^(https?|file):\/\//.test(address) || !URL.canParse(address)) {
    throw new ToolchainError(`${setting} holds something that is not an http, https or file URL.`);
  }
  return new URL(address);
}

export function parseProxies(goproxy: string): ModuleProxy[] {
  const proxies: ModuleProxy[] = [];
  for (const [, written = "", separator] of goproxy.matchAll(/([^,|]+)([,|]?)/g)) {
    const text = written.trim();
    if (text === "direct" || text === "off") return [...proxies, { base: text, anyFailure: false }];
    if (!text) continue;
    const isBareHost = /[.:/]/.test(text) && !text.includes(":/") && !text.startsWith("/");
    proxies.push({ base: baseUrl(isBareHost ? `https://${text}` : text, "GOPROXY"), anyFailure: separator === "|" });
  }
  return proxies;
}

/** Something that a proxy served and `attempt` refused is never a reason to try the next. */
export async function tryProxies<T>(proxies: ModuleProxy[], attempt: (base: URL | "direct") => Promise<T>): Promise<T> {
  const failures: string[] = [];
  for (const { base, anyFailure } of proxies) {
    if (base === "off") {
      failures.push("GOPROXY=off forbids downloads.");
      break;
    }
    try {
      return await attempt(base);
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      failures.push(error.message);
      if (!error.notFound && !anyFailure) throw new UnavailableError(failures.join(" "));
    }
  }
  throw new UnavailableError(failures.join(" ") || "GOPROXY names no proxy.", true);
}
