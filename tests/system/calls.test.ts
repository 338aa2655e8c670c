// Linux is the oracle: seeded random calls on files and sockets give the same results and errors in the model.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { folderWith, go2pins } from "../cli/go2pins.ts";

const folder = path.join(import.meta.dirname, "calls");
const seeds = (process.env.GO2PINS_SEEDS ?? "1-25").split("-");

test("random calls end as they do on Linux", { skip: process.platform !== "linux" && "it needs Linux" }, () => {
  const program = path.join(folderWith(), "calls");
  execFileSync("go", ["build", "-buildvcs=false", "-o", program, "."], { cwd: folder });
  chmodSync(path.dirname(program), 0o755);
  // Permissions do not bind root.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const real = execFileSync(program, seeds, { ...user, cwd: "/", env: {}, encoding: "utf8", maxBuffer: 1 << 28 });
  const model = go2pins(folder, ["run", ".", "--", ...seeds]);
  assert.equal(model.stderr, "");
  const parts = (text) => text.split(/^(?=seed )/m);
  assert.equal(parts(real).length, 3 * (seeds[1] - seeds[0] + 1));
  const modelled = parts(model.stdout);
  for (const [index, part] of parts(real).entries()) assert.equal(modelled[index], part);
});
