import assert from "node:assert/strict";
import { test } from "node:test";
import { loadGoSyntax } from "../../src/changes/syntax.ts";

const syntax = await loadGoSyntax();
const body = (code: string) => `package p\n\nfunc f() {\n${code}\n}\n`;

const same: [string, string, string][] = [
  ["comments", body("a()\nb()"), body("a() // é 🙂\n\n/* two\nlines */\nb( /* none */ )")],
  ["layout", body("x := a+\nb"), body("\tx   :=   a + b")],
  ["line ends and a byte-order mark", body("a()"), `\uFEFF${body("a()").replaceAll("\n", "\r\n")}`],
  ["the final newline", "package p\nvar x = 1", "package p\nvar x = 1\n"],
  ["a call that tree-sitter misreads", body("fs[i](x)\ngo g[int](x)"), body("fs[i](x) // first\ngo g[int](x)")],
];
for (const [name, before, after] of same) {
  test(`same code: ${name}`, () => assert.equal(syntax.sameCode(before, after), true));
}

const different: [string, string, string][] = [
  ["an operator", body("x = a + b"), body("x = a - b")],
  ["spaces in a string", body('x = "a b"'), body('x = "a  b"')],
  ["a comment in a raw string", body("x = `// a`"), body("x = `// b`")],
  ["a line end that ends a statement", body("return g()"), body("return\ng()")],
  ["a comment that ends a statement", body("return /* */ g()"), body("return /*\n*/ g()")],
  ["a line end that the compiler refuses", body("g(a)"), body("g(a\n)")],
  ["an index in a misread call", body("fs[i](x)"), body("fs[j](x)")],
  ["a build constraint", "//go:build linux\n\npackage p\n", "//go:build windows\n\npackage p\n"],
  ["an old constraint that comes into force", "// +build x\npackage p\n", "// +build x\n\npackage p\n"],
  ["an embed pattern", "package p\n//go:embed a\nvar s string\n", "package p\n//go:embed b\nvar s string\n"],
  ["the place of our directive", body("a() //go2pins:ignore race\nb()"), body("a()\n//go2pins:ignore race\nb()")],
  ["a cgo preamble", 'package p\n// int a;\nimport "C"\n', 'package p\n// int b;\nimport "C"\n'],
  ["a comment in a file that does not parse", body("a(("), body("a(( // why")],
  ["a space that Go does not know", body("x = 1"), body("x =\f1")],
];
for (const [name, before, after] of different) {
  test(`different code: ${name}`, () => assert.equal(syntax.sameCode(before, after), false));
}

test("imports are read in all their forms, whatever follows them", () => {
  const source = '/*\nfunc no()\n*/\npackage p\nimport "a"\nimport (\n\t. "b"\n\tc `c/d`\n)\nfunc f() { _ = new(42) }';
  assert.deepEqual(syntax.imports(source), ["a", "b", "c/d"]);
  assert.deepEqual(syntax.imports('package p; import "a"'), ["a"]);
  assert.equal(syntax.imports('package p\nimport "\\x61"\n'), undefined);
});
