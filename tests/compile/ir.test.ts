// Broken IR is refused: by the decoder of the exporter's reply, and by the sanity pass.
import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeExport } from "../../src/compile/frontend/replies.ts";
import { compile } from "../../src/compile/index.ts";
import { checkSanity } from "../../src/compile/sanity.ts";

const type = (kind, size) => ({ kind, size, align: 1, text: kind });
const block = (successors, ...instructions) => ({ instructions, successors });
const one = { constant: "1", type: 3 };
const func = (name, params, registers, blocks) => ({
  name,
  package: "p",
  origin: "user",
  params,
  captures: 0,
  results: 1,
  registers,
  blocks,
});

/** func main() { f(true) }; func f(b bool) { x := 1; if b { x = 1 + 1 }; _ = x } */
const sample = () => ({
  types: [type("invalid", 0), type("tuple", 0), type("bool", 1), type("int", 8), type("unsafePointer", 8)],
  functions: [
    null,
    func(
      "main",
      0,
      [],
      [block([], { op: "call", args: [{ function: 2 }, { constant: "true", type: 2 }] }, { op: "return", args: [] })],
    ),
    func(
      "f",
      1,
      [2, 3, 3],
      [
        block([1, 2], { op: "branch", args: [0] }),
        block([2], { op: "binary", name: "+", to: 1, args: [one, one] }, { op: "jump", args: [] }),
        block([], { op: "phi", to: 2, from: [0, 1], args: [one, 1] }, { op: "return", args: [] }),
      ],
    ),
  ],
  ...{
    selectors: [],
    globals: [],
    files: [{ path: "" }],
    inits: [],
    omissible: [],
    atoms: [],
    variables: [],
    declared: [],
  },
  ...{
    starts: { main: 1 },
    enrolments: {},
    support: { Panic: 1, Fault: 1, Freeze: 1, Initialize: 1 },
    locals: {},
    packageName: "p",
    godebug: "",
  },
  yield: { op: "native", name: "p.Yield", yields: true, args: [] },
});
const code = (program, id, index) => program.functions[id].blocks[index].instructions;

function broken(damage) {
  const program = sample();
  damage(program);
  return program;
}

test("the sanity pass accepts sound IR, and names each fault with its place", () => {
  checkSanity(sample(), "x");
  for (const [damage, complaint] of [
    [(p) => code(p, 2, 1).pop(), /after the pass x: f: block 1: it does not end in/],
    [(p) => code(p, 2, 1).shift(), /register 1 can be read before it is set/],
    [(p) => code(p, 2, 2)[0].args.reverse(), /register 1 can be read before it is set/],
    [(p) => code(p, 2, 2)[0].from.fill(0), /edges are not the block's/],
    [(p) => code(p, 2, 2).unshift({ op: "fuel", args: [] }), /phi follows/],
    [(p) => code(p, 2, 1)[0].args.pop(), /binary: it has the wrong number of operands/],
    [(p) => code(p, 2, 1).unshift(code(p, 2, 1)[0]), /twice/],
    [(p) => code(p, 2, 0)[0].args.fill(one), /condition is no bool/],
    [(p) => code(p, 1, 0)[0].args.pop(), /wrong number of arguments/],
    [(p) => code(p, 1, 0)[0].args.fill(one, 1), /sizes of its arguments/],
    [(p) => code(p, 1, 0)[1].args.push(one), /wrong number of results/],
    [(p) => p.functions.fill(null, 2), /operand does not exist/],
    [(p) => p.functions[2].blocks[0].successors.push(2), /successors do not fit/],
    [
      (p) => Object.assign(p.functions[1], { preemptible: true }) && Object.assign(p.functions[2], { suspends: true }),
      /can suspend/,
    ],
  ])
    assert.throws(() => checkSanity(broken(damage), "x"), complaint);
});

test("compile names the pass after which the IR is broken", () => {
  const inspect = (pass, program) => pass === "promotion" && code(program, 2, 1).pop();
  const options = {
    entries: ["main"],
    preemptLibraries: false,
    filePath: String,
    sanityChecks: true,
    tier: "mixed",
    inspect,
  };
  assert.throws(() => compile(sample(), options), /after the pass promotion: f: block 1/);
});

test("an export that lacks an element, or has an unknown word, is an error", () => {
  const decode = (program, atoms = [], entries = ["main"]) =>
    decodeExport({ package: "p", program }, { package: "p", atoms }, entries);
  assert.deepEqual(decode(sample()), { package: "p", program: sample() });
  for (const key of Object.keys(sample()))
    assert.throws(() => decode(broken((p) => delete p[key])), new RegExp(`program.${key}`));
  for (const damage of [
    (p) => delete p.functions[1].origin,
    (p) => delete code(p, 2, 1)[0].name,
    (p) => delete code(p, 2, 1)[0].args,
    (p) => Object.assign(code(p, 2, 1)[0], { op: "teleport" }),
    (p) => Object.assign(p.yield, { traits: ["laef"] }),
  ])
    assert.throws(() => decode(broken(damage)), /malformed/);
  assert.throws(() => decode(undefined), /malformed/);
  assert.throws(() => decode(sample(), ["x > 0"]), /lacks the atom x > 0/);
  assert.throws(() => decode(sample(), [], ["TestOther"]), /lacks the entry TestOther/);
});
