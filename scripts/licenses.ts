// The licences of the packages that a bundle holds.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

interface Manifest {
  name: string;
  version: string;
  license?: string | { type: string };
  author?: string | { name: string };
}

function notice(folder: string): string {
  const manifest: Manifest = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
  const license = typeof manifest.license === "object" ? manifest.license.type : manifest.license;
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => entry.name)
    .sort()
    .map((name) => readFileSync(path.join(folder, name), "utf8").replaceAll("\r\n", "\n").trim());
  if (license === undefined && texts.length === 0) {
    throw new Error(`${manifest.name} ${manifest.version} states no licence, so it cannot be bundled.`);
  }
  const author = typeof manifest.author === "object" ? manifest.author.name : manifest.author;
  const withoutText = `The package has no licence file.${author ? ` Its author is ${author}.` : ""}`;
  const heading = `${manifest.name} ${manifest.version}${license ? ` (${license})` : ""}`;
  return [heading, ...(texts.length > 0 ? texts : [withoutText])].join("\n\n");
}

/** `files` have forward slashes and are relative to `root`. Those outside node_modules are our own. */
export function thirdPartyLicenses(root: string, files: readonly string[]): string {
  const folders = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set([...new Set(folders)].map((folder) => notice(path.resolve(root, folder))))].sort();
  const introduction = "The files in this folder hold code from the following packages.";
  return `${[introduction, ...notices].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
