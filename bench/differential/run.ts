// Compares the model with real Go on generated programs. A batch with a difference is kept, to be looked at.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { type Comparison, compare } from "./compare.ts";

const { values } = parseArgs({
  options: {
    first: { type: "string", default: "0" },
    count: { type: "string", default: "600" },
    runs: { type: "string", default: "500" },
    /** For each batch. */
    confirmations: { type: "string", default: "20" },
  },
});
for (const [name, value] of Object.entries(values)) {
  if (/^\d+$/.test(value)) continue;
  console.error(`--${name} takes a whole number, not "${value}".`);
  process.exit(2);
}

const batch = 100;
const [first, count] = [Number(values.first), Number(values.count)];
const effort = { runs: Number(values.runs), confirmations: Number(values.confirmations), seconds: 10 };
const total: Comparison["counts"] = {
  unfinished: 0,
  realOutcomes: 0,
  realRaces: 0,
  modelOutcomes: 0,
  confirmed: 0,
  unforced: 0,
};
let different = 0;
for (let done = 0; done < count; done += batch) {
  const seeds = Array.from({ length: Math.min(batch, count - done) }, (_, index) => first + done + index);
  const folder = mkdtempSync(path.join(tmpdir(), "go2pins-differential-"));
  const { differences, counts } = await compare(folder, seeds, effort);
  for (const name of Object.keys(total) as (keyof typeof total)[]) total[name] += counts[name];
  different += differences.length;
  console.log(`Seeds ${seeds[0]} to ${seeds.at(-1)}: ${differences.length} differences`);
  if (differences.length === 0) rmSync(folder, { recursive: true });
  else console.log([...differences, `The programs are in ${folder}.`].join("\n"));
}
console.log(
  `\nOf ${count} programs, ${total.unfinished} were too large for the time given. In the others, Go showed ` +
    `${total.realOutcomes} outcomes and ${total.realRaces} racing programs, and the model has ${total.modelOutcomes} outcomes. ` +
    `Go confirmed ${total.confirmed} claims that it had not shown by chance, and could not be made to follow ` +
    `${total.unforced}. There are ${different} differences.`,
);
process.exitCode = different > 0 ? 1 : 0;
