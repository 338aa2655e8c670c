// Usage: bundle.ts [FOLDER] [cli|index]...   Bundles the fronts, with boilerplate/ embedded, into FOLDER (default dist).
// The result runs with nothing but Node, and is the same bytes wherever it is built.
import { chmodSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { thirdPartyLicenses } from "./licenses.ts";

const root = path.resolve(import.meta.dirname, "..");
const fronts: Record<string, string> = { cli: "src/cli/main.ts", index: "src/action/main.ts" };
const wasmFiles = ["web-tree-sitter", "tree-sitter-go"].map((name) => `node_modules/${name}/${name}.wasm`);

function boilerplateFiles(): Record<string, string> {
  const top = path.join(root, "boilerplate");
  const names = readdirSync(top, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith("_test.go") && !entry.name.startsWith("."))
    .map((entry) => path.relative(top, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, "/"))
    .filter((name) => !name.split("/").includes("testdata") && !name.startsWith("runtime/audit/"))
    .sort();
  const read = (name: string): string => readFileSync(path.join(top, name), "utf8").replaceAll("\r\n", "\n");
  return Object.fromEntries(names.map((name) => [name, read(name)]));
}

const embedBoilerplate: Plugin = {
  name: "boilerplate",
  setup(bundler) {
    bundler.onResolve({ filter: /^embedded:boilerplate$/ }, () => ({ path: "boilerplate", namespace: "embedded" }));
    bundler.onLoad({ filter: /^boilerplate$/, namespace: "embedded" }, () => ({
      contents: JSON.stringify(boilerplateFiles()),
      loader: "json",
    }));
  },
};

/** Returns the files that the bundle was made from. */
async function bundleFront(name: string, folder: string): Promise<string[]> {
  const entry = fronts[name];
  if (entry === undefined) throw new Error(`${name} is not a front. The fronts are ${Object.keys(fronts).join(", ")}.`);
  const outfile = path.join(folder, `${name}.js`);
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    // Keeps the paths in the bundle's comments inside the project when node_modules is a link.
    preserveSymlinks: true,
    metafile: true,
    banner: {
      js: '#!/usr/bin/env node\nimport { createRequire as bundleRequire } from "node:module";\nconst require = bundleRequire(import.meta.url);',
    },
    plugins: [embedBoilerplate],
  });
  chmodSync(outfile, 0o755);
  return Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
}

const [folderName = path.join(root, "dist"), ...chosen] = process.argv.slice(2);
const folder = path.resolve(folderName);
const inputs = await Promise.all(
  (chosen.length > 0 ? chosen : Object.keys(fronts)).map((name) => bundleFront(name, folder)),
);
for (const file of wasmFiles) {
  const copy = path.join(folder, path.basename(file));
  copyFileSync(path.join(root, file), copy);
  chmodSync(copy, 0o644);
}
// The commands that Go2Pins installed beside itself.
for (const name of chosen.length === 0 || chosen.includes("cli") ? ["pslrec", "ltlrec"] : []) {
  const script = '#!/usr/bin/env node\nprocess.argv.splice(2, 0, "pslrec");\nawait import("./cli.js");\n';
  writeFileSync(path.join(folder, `${name}.js`), script);
  chmodSync(path.join(folder, `${name}.js`), 0o755);
}
// Without this, Node takes the bundles for CommonJS once the folder is copied out of the project.
writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }\n');
writeFileSync(path.join(folder, "licenses.txt"), thirdPartyLicenses(root, [...inputs.flat(), ...wasmFiles]));
