// Compares the search's incremental states with plain execution, on the entries of any packages.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { audit, toolsOfCheckout } from "./auditing.ts";
import { folderArgument } from "./harness.ts";

const [folder, patterns] = folderArgument("audit.ts FOLDER [PACKAGE]...");
const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const audits = await audit({ folder, patterns: patterns.length > 0 ? patterns : ["./..."] }, toolsOfCheckout(scratch));
const wrong = audits.filter(({ difference }) => difference !== undefined);
for (const { entry, difference } of wrong) console.log(`${entry}: ${difference}`);
const sum = (field: "transitions" | "cached"): number => audits.reduce((total, one) => total + one[field], 0);
console.log(
  `${audits.length} walks, ${sum("transitions")} transitions, ${sum("cached")} cached, ${wrong.length} differ`,
);
process.exitCode = wrong.length > 0 ? 1 : 0;
