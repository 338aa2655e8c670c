import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { Ajv } from "ajv";
import { Random } from "../../bench/spot/random.ts";
import { loadFormulae, parseFormulae } from "../../src/config/formulae.ts";
import { loadConfig, parseConfig } from "../../src/config/load.ts";
import { formulaReaders, settingReaders } from "../../src/config/settings.ts";
import { InputError } from "../../src/errors.ts";
import { compileFormula, printExpansion } from "../../src/logic/compile.ts";
import { mutate } from "../logic/mutate.ts";

const scratch = mkdtempSync(path.join(tmpdir(), "go2pins config é "));
after(() => rmSync(scratch, { recursive: true }));

function repository(files) {
  const root = mkdtempSync(path.join(scratch, "repository"));
  for (const [name, content] of Object.entries({ ".git/HEAD": "", ...files })) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
  return root;
}

const base = repository({ "queue/q.go": "", "my stubs/é.go": "" });
const parse = (text) => parseConfig(text, { label: "c.json", base, root: base });
const texts = ({ formulae }) => formulae.map(({ text }) => text);
const full = {
  $schema: "go2pins.schema.json",
  formulae: ["[] a", { name: "served", package: "./queue", entry: "TestServe", formula: '<> "b"' }],
  backend: "ltsmin",
  threads: 2,
  stalls: 0,
  jitter: "1.5ms",
  timeout: "1m30s",
  memory: "2GiB",
  checks: ["race", "leak"],
  fairness: false,
  tags: ["integration"],
  stubs: ["my stubs/é.go"],
};

test("every setting", () => {
  const { formulae, ...settings } = parse(JSON.stringify(full));
  assert.deepEqual(
    formulae.map(({ origin, ...rest }) => rest),
    [
      { name: "[] a", text: "[] a" },
      { name: "served", text: '<> "b"', package: path.join(base, "queue"), entry: "TestServe" },
    ],
  );
  assert.deepEqual(settings, {
    backend: "ltsmin",
    threads: 2,
    stalls: 0,
    jitter: 1_500_000,
    timeout: 90,
    memory: 2 * 2 ** 30,
    checks: ["race", "leak"],
    fairness: false,
    tags: ["integration"],
    stubs: [path.join(base, "my stubs", "é.go")],
  });
});

test("the default lookup", async () => {
  const ours = '{"formulae": ["module"]}';
  const found = async (files) => texts(await loadConfig({ folder: path.join(repository(files), "m", "p") }));
  const module = { "m/go.mod": "", "m/p/p.go": "" };
  assert.deepEqual(await found(module), []);
  assert.deepEqual(await found({ ...module, "m/config.json": ours }), ["module"]);
  const both = { ...module, "m/config.json": ours, ".github/go2pins.json": '{"formulae": ["top"]}' };
  assert.deepEqual(await found(both), ["top"]);
  assert.deepEqual(await found({ "m/p/config.json": ours }), ["module"]);
  for (const foreign of ['{"port": 1}', '{"menu": {"formulae": 1}}', "port = 1", "", Buffer.from([0xff, 1, 2])]) {
    assert.deepEqual(await found({ ...module, "m/config.json": foreign }), []);
  }
  await assert.rejects(found({ ...module, "m/config.json": '{"formulae": ["a" "b"]}' }), /\.\.\/config.json:1:19:/);
  await assert.rejects(found({ ...module, "m/config.json": ours + " ".repeat(5e6) }), /larger than the limit/);
  await assert.rejects(loadConfig({ folder: base, file: "none.json" }), /none.json: there is no such file/);
  await assert.rejects(loadConfig({ folder: base, file: "queue" }), /not a regular file/);
});

test("paths in .github/go2pins.json start at the folder that holds .github", async () => {
  const root = repository({
    ".github/go2pins.json": '{"formulae": [{"formula": "a", "package": "./q"}]}',
    "q/q.go": "",
  });
  assert.equal((await loadConfig({ folder: path.join(root, "q") })).formulae[0].package, path.join(root, "q"));
});

const encodings = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "blank lines and comments": (text) => `// it's "mine\n\n${text.replaceAll("\n", " // “note\n\n")}`,
  "no-break spaces": (text) => text.replace(/^/gm, "\u00A0"),
  "typographic quotes": (text) => text.replace(/"(?=[\p{L}[])/gu, "“").replaceAll('"', "”"),
  "typographic quotes without escapes": (text) =>
    text
      .replaceAll("\\", "")
      .replace(/"(?=[\p{L}[])/gu, "“")
      .replaceAll('"', "”"),
  "trailing commas": (text) => text.replace(/(["\]])\n/g, "$1,\n"),
};
for (const [name, encode] of Object.entries(encodings)) {
  test(`the same formulae with ${name}`, async () => {
    const formulae = ['[] ("größe > 0" -> <> "b")', '{"a"; "b"} |-> "c"'];
    const folder = repository({
      "config.json": encode(JSON.stringify({ formulae }, null, 2)),
      "my formulae.txt": encode(`${formulae.join("\n")}\n`),
    });
    assert.deepEqual((await loadConfig({ folder })).formulae.map(printExpansion), formulae);
    assert.deepEqual((await loadFormulae({ folder, file: "my formulae.txt" })).map(printExpansion), formulae);
  });
}

test("a legacy code page is refused, not guessed", async () => {
  const folder = repository({ "config.json": Buffer.from('{"formulae":\n["größe"]}', "latin1") });
  await assert.rejects(loadConfig({ folder }), /config.json:2:5: this is not UTF-8/);
});

test("columns count the escapes in the file", () => {
  const line = String.raw`{"formulae": ["\"a\" \u0055 \"b\" ?"]}`;
  assert.throws(() => parse(line), new RegExp(`c.json:1:${line.indexOf("?") + 1}: `));
  const good = line.replace("?", "");
  assert.equal(compileFormula(parse(good).formulae[0]).atoms[1].column, good.indexOf("b") + 1);
});

const schema = JSON.parse(readFileSync(new URL("../../schema/go2pins.schema.json", import.meta.url), "utf8"));
const fitsSchema = new Ajv({ keywords: ["allowComments", "allowTrailingCommas"] }).compile(schema);

test("the schema knows the same keys and accepts the same values", () => {
  assert.deepEqual(Object.keys(schema.properties), Object.keys(settingReaders));
  assert.deepEqual(Object.keys(schema.definitions.namedFormula.properties), Object.keys(formulaReaders));
  for (const value of [full, {}, { timeout: 30, checks: "none", backend: "spot" }, { checks: "race, leak" }]) {
    assert.ok(fitsSchema(value), JSON.stringify(fitsSchema.errors));
    parse(JSON.stringify(value));
  }
});

test("the schema and the reader refuse the same values", () => {
  for (const [value, message] of [
    [{ formulas: [] }, /c.json:1:2: "formulas" is not a known key. Did you mean "formulae"\?/],
    [{ constructor: 1 }, /not a known key. The keys are formulae, backend/],
    [{ formulae: [{ formula: "a", entyr: "T" }] }, /Did you mean "entry"/],
    [{ formulae: [{ name: "a" }] }, /needs a "formula"/],
    [{ formulae: "a" }, /expected a list/],
    [{ formulae: [1] }, /expected a formula/],
    [[], /expected an object/],
    [{ threads: 0 }, /from 1 to 1024/],
    [{ jitter: 100 }, /with a unit/],
    [{ stalls: 1.5 }, /whole number/],
    [{ fairness: "no" }, /true or false/],
    [{ timeout: "soon" }, /not a duration/],
    [{ memory: 4 }, /not a size/],
    [{ checks: ["deadlok"] }, /Did you mean "deadlock"/],
    [{ backend: "./engine" }, /not one of builtin, ltsmin/],
    [{ tags: ["-toolexec=x"] }, /not a build tag/],
    [{ stubs: ["/stub.go"] }, /must be a relative path/],
    [{ stubs: ["https://example.com/stub.go"] }, /must be a relative path/],
    [{ stubs: ["run.sh"] }, /not a Go file/],
    [{ formulae: [{ formula: "a", package: "-flag" }] }, /neither an import path nor a folder/],
  ]) {
    assert.throws(() => parse(JSON.stringify(value)), message);
    assert.equal(fitsSchema(value), false, JSON.stringify(value));
  }
});

test("other errors", () => {
  assert.throws(() => parse('{"formulae": ["a"],\n"formulae": []}'), /c.json:2:1: "formulae" is given twice/);
  assert.throws(() => parse('{"formulae": ["[] "x > 0""]}'), /c.json:1:20: .*write a quote as \\"/);
  assert.throws(() => parse("[".repeat(100_000)), /nested more than 32 deep/);
  assert.throws(() => parse('{"stubs": ["gone.go"]}'), /there is no file "gone.go"/);
  assert.throws(() => parse('{"formulae": [{"formula": "a", "package": "./..."}]}'), /name one package/);
  assert.throws(() => parse(JSON.stringify({ formulae: Array(10_001).fill("a") })), /more than 10000 formulae/);
});

test("nothing that a configuration names may lie outside the repository", async () => {
  writeFileSync(path.join(scratch, "outside.go"), '{"formulae": []}');
  symlinkSync(scratch, path.join(base, "link"));
  for (const stub of ["../outside.go", "queue/../../outside.go", "..\\outside.go", "link/outside.go"]) {
    assert.throws(() => parse(JSON.stringify({ stubs: [stub] })), /leads outside the repository/);
  }
  assert.throws(() => parse('{"formulae": [{"formula": "a", "package": "./link"}]}'), /leads outside/);
  const folder = repository({});
  symlinkSync(path.join(scratch, "outside.go"), path.join(folder, "config.json"));
  await assert.rejects(loadConfig({ folder }), /a link that leads outside/);
  assert.deepEqual(texts(await loadConfig({ folder, file: path.join(scratch, "outside.go") })), []);
});

test("formulae files", () => {
  const formulae = parseFormulae("#0: first\n  [] \"s == `#//`\" # why\n\n<> c == '#';\n", "f.txt");
  assert.deepEqual(
    formulae.map(({ text, origin }) => [text, origin.line, origin.column]),
    [
      ['[] "s == `#//`"', 2, 3],
      ["<> c == '#'", 4, 1],
    ],
  );
  assert.throws(() => parseFormulae("a\n  [] (b", "f.txt"), /f.txt:2:6: /);
  assert.throws(() => parseFormulae("# nothing", "f.txt"), /no formula/);
  assert.throws(() => parseFormulae("a\n".repeat(10_001), "f.txt"), /more than 10000/);
  assert.throws(() => parseFormulae(`"${"a".repeat(4e6)}`, "f.txt"), /longer than the limit/);
});

test("fuzzing: a damaged file is read or gets an error with its name", () => {
  const random = new Random(5);
  const json = `// note\n${JSON.stringify(full, null, 1)}`;
  const readers = [
    () => parse(mutate(random, json)),
    () => parse(mutate(random, json.replace(/"(.*?)"/g, "“$1”"))),
    () => parseFormulae(mutate(random, '# note\n[] "a > 0", // why\n“b” U c\n'), "c.json"),
  ];
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 4500; round++) {
    try {
      readers[round % 3]();
      outcomes.read++;
    } catch (error) {
      assert.ok(error instanceof InputError && error.message.startsWith("c.json:"), error.stack);
      outcomes.refused++;
    }
  }
  assert.ok(outcomes.read > 200 && outcomes.refused > 200, JSON.stringify(outcomes));
});
