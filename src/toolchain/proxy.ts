// Chooses the HTTP proxy for a URL by the rules of Go's net/http, so that our downloads go the way that Go's do.
import { BlockList, isIP } from "node:net";
import { ToolchainError } from "./errors.ts";

function inRange(address: string, range: string): boolean {
  const [base = "", bits] = range.split("/");
  if (!isIP(address) || isIP(address) !== isIP(base)) return false;
  const family = isIP(address) === 6 ? "ipv6" : "ipv4";
  const list = new BlockList();
  try {
    if (bits === undefined) list.addAddress(base, family);
    else list.addSubnet(base, Number(bits), family);
  } catch {
    return false;
  }
  return list.check(address, family);
}

function exempts(rule: string, host: string, port: string): boolean {
  if (rule === "*" || inRange(host, rule)) return true;
  const [, name = "", rulePort] = /^\[?(.*?)\]?(?::(\d+))?$/.exec(rule) ?? [];
  if (!name || (rulePort && rulePort !== port)) return false;
  if (isIP(host)) return inRange(host, name);
  const domain = name.replace(/^\*\./, ".");
  return domain.startsWith(".") ? host.endsWith(domain) : host === domain || host.endsWith(`.${domain}`);
}

export function proxyFor(url: URL, env: Record<string, string>): URL | undefined {
  const secure = url.protocol === "https:";
  const variable = secure ? "HTTPS_PROXY" : "HTTP_PROXY";
  const proxy = env[variable] || env[variable.toLowerCase()];
  if (!proxy) return undefined;
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const rules = ["localhost", "127.0.0.0/8", "::1", ...(env.NO_PROXY || env.no_proxy || "").toLowerCase().split(",")];
  if (rules.some((rule) => exempts(rule.trim(), host, url.port || (secure ? "443" : "80")))) return undefined;
  const address = proxy.includes("://") ? proxy : `http://${proxy}`;
  if (!/^https?:/i.test(address) || !URL.canParse(address)) {
    throw new ToolchainError(`${variable} must be the URL of an HTTP proxy, like http://proxy.example.com:3128.`);
  }
  return new URL(address);
}
