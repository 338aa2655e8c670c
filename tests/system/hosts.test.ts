// On any host the checked code is read as a Linux build.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { requestFor, toolsOfCheckout } from "../../bench/auditing.ts";
import { plan } from "../../src/plan/index.ts";
import { targetAssumptions } from "../../src/toolchain/target.ts";
import { folderWith } from "../cli/go2pins.ts";

test("another host gets the files for Linux, and its results say so", async () => {
  const testFor = (name) =>
    `package p\n\nimport ("os"; "testing")\n\nfunc Test${name}(t *testing.T) { os.ReadFile(t.TempDir()) }\n`;
  const folder = folderWith({
    "go.mod": "module m\n\ngo 1.25\n",
    "p_linux_test.go": testFor("Linux"),
    "p_darwin_test.go": testFor("Darwin"),
  });
  const native = toolsOfCheckout(folderWith());
  const on = (GOOS) => ({ ...native, env: { ...native.env, GOOS } });
  const { packages, failures } = await plan(requestFor({ folder, patterns: ["."] }), on("darwin"), path.basename);
  assert.deepEqual(failures, []);
  assert.deepEqual(
    packages[0].entries.map(({ entry }) => entry.name),
    ["TestLinux"],
  );
  assert.match(targetAssumptions(on("darwin")).join(), /for Linux without cgo, not for darwin/);
  assert.deepEqual(targetAssumptions(on("linux")), []);
});
