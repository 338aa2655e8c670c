// Usage: bundle.ts [FOLDER] [cli|index]...   Bundles the fronts, with boilerplate/ embedded, into FOLDER (default dist).
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";

const root = path.resolve(import.meta.dirname, "..");
const fronts: Record<string, string> = { cli: "src/cli/main.ts", index: "src/action/main.ts" };
const [folder = "dist", ...chosen] = process.argv.slice(2);

function boilerplateFiles(): Record<string, string> {
  const top = path.join(root, "boilerplate");
  const names = readdirSync(top, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith("_test.go"))
    .map((entry) => path.relative(top, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, "/"))
    .sort();
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(top, name), "utf8")]));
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

await build({
  absWorkingDir: root,
  entryPoints: Object.fromEntries(Object.entries(fronts).filter(([name]) => !chosen.length || chosen.includes(name))),
  outdir: path.resolve(folder),
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  banner: {
    js: '#!/usr/bin/env node\nimport { createRequire as bundleRequire } from "node:module";\nconst require = bundleRequire(import.meta.url);',
  },
  plugins: [embedBoilerplate],
});
