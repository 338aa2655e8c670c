// The folder that reported files are relative to.
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";

/** The root of the module that holds `folder`, or else `folder` itself. */
export function moduleRoot(folder: string): string {
  for (let above = path.resolve(folder); ; above = path.dirname(above)) {
    if (existsSync(path.join(above, "go.mod"))) return above;
    if (above === path.dirname(above)) return path.resolve(folder);
  }
}

/** Makes paths relative to `root`, with forward slashes. Go reports them with symbolic links resolved. */
export function relativeTo(root: string): (file: string) => string {
  const real = existsSync(root) ? realpathSync(root) : root;
  return (file) => {
    const [direct, resolved] = [path.relative(root, file), path.relative(real, file)];
    return (resolved.length < direct.length ? resolved : direct).replaceAll(path.sep, "/") || ".";
  };
}
