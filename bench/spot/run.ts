// Compares our automata with Spot's reading of random formulae. Equal languages mean equal verdicts on every program.
//
//     npx tsx bench/spot/run.ts PYTHON [COUNT] [SEED]        PYTHON has the package spottl
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { InputError } from "../../src/errors.ts";
import { type CompiledFormula, compileFormula } from "../../src/logic/compile.ts";
import { Random, randomFormula, sequenceOperators, type Tree, write } from "./random.ts";

function toHoa({ negation: { states, sets, edges }, atoms }: CompiledFormula): string {
  const acceptance = Array.from({ length: sets }, (_, set) => `Inf(${set})`).join("&") || "t";
  const body = Array.from({ length: states }, (_, state) => [
    `State: ${state}`,
    ...edges
      .filter(({ from }) => from === state)
      .map(({ positive, negative, to, marks }) => {
        const guard = [...positive, ...negative.map((atom) => `!${atom}`)].join("&") || "t";
        return `[${guard}] ${to} {${marks.join(" ")}}`;
      }),
  ]);
  const names = atoms.map(({ text }) => `"${text}"`).join(" ");
  const header = `HOA: v1\nStates: ${states}\nStart: 0\nAP: ${atoms.length} ${names}\nAcceptance: ${sets} ${acceptance}`;
  return `${header}\n--BODY--\n${body.flat().join("\n")}\n--END--\n`;
}

/**
 * Spot 2.13 reads `{r[*2..]}[*0..1]` as `r[*]`, which also matches a single r. This writes each `r[*0..n]` as
 * `[*0] | r[*1..n]`, which means the same and which Spot leaves alone.
 */
function withoutOptionalRepeats(tree: Tree): Tree {
  const inner = { ...tree, operands: tree.operands.map(withoutOptionalRepeats) };
  if (tree.operator !== "*" || tree.min !== 0 || tree.max === 0) return inner;
  const nothing = { operator: "[*0]", operands: [] };
  return { operator: "|", operands: [nothing, { ...inner, min: 1 }] };
}

function askSpot(python: string, cases: { formula: string; hoa: string }[]): { agrees: boolean; states: number }[] {
  const input = cases.map((one) => `${JSON.stringify(one)}\n`).join("");
  const script = fileURLToPath(new URL("compare.py", import.meta.url));
  const lines = execFileSync(python, [script], { input, encoding: "utf8" }).trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

const [python, count = "2000", seed = "1"] = process.argv.slice(2);
if (!python) throw new Error("usage: tsx bench/spot/run.ts PYTHON [COUNT] [SEED]");

const random = new Random(Number(seed));
/** Each formula, with its second spelling. */
const texts = new Map<string, string>();
while (texts.size < Number(count)) {
  const isPsl = texts.size % 2 === 1;
  const tree = randomFormula(random, 4 + random.below(isPsl ? 7 : 12), isPsl ? sequenceOperators : undefined);
  // Leaving out some parentheses compares the precedence of operators too.
  const groupingSeed = random.below(2 ** 32);
  const [text = "", respelled = ""] = [tree, withoutOptionalRepeats(tree)].map((version) => {
    const grouping = new Random(groupingSeed);
    return write(version, (operand) => (grouping.below(3) === 0 ? operand : `(${operand})`));
  });
  if (text.includes("{") === isPsl) texts.set(text, respelled);
}

const started = performance.now();
const compiled = [...texts.keys()].flatMap((text) => {
  try {
    return [compileFormula({ name: text, text })];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(`refused: ${text}\n${error.message}`);
    return [];
  }
});
const seconds = (performance.now() - started) / 1000;

const cases = compiled.map((one) => ({ formula: one.source.text, hoa: toHoa(one) }));
const answers = askSpot(python, cases);
const differences = cases.filter((_, index) => answers[index]?.agrees !== true);
const disagreements = differences.filter(({ formula, hoa }) => {
  const agrees = askSpot(python, [{ formula: texts.get(formula) ?? formula, hoa }])[0]?.agrees;
  console.log(`${agrees ? "agrees once r[*0..n] is respelled for Spot" : "disagreement"}: ${formula}`);
  return !agrees;
});
const ourStates = compiled.reduce((sum, { negation }) => sum + negation.states, 0);
const spotStates = answers.reduce((sum, { states }) => sum + states, 0);
console.log(
  `${compiled.length} formulae, ${differences.length} differ as written, ${disagreements.length} after respelling`,
);
console.log(`${texts.size - compiled.length} more were refused`);
console.log(`${ourStates} states (Spot: ${spotStates}), translated in ${seconds.toFixed(1)} s`);
process.exitCode = disagreements.length === 0 ? 0 : 1;
