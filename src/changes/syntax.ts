// What can be read from Go source without a toolchain. No verdict rests on it: whatever tree-sitter cannot parse is
// taken to have changed, or to import everything.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Language, type Node, Parser } from "web-tree-sitter";

export interface GoSyntax {
  /** True only if the two texts differ in nothing but layout and plain comments. */
  sameCode(before: string, after: string): boolean;
  /** Undefined if the imports do not parse. */
  imports(source: string): string[] | undefined;
  /** The tree lasts only while `reader` runs. Where the source does not parse, it has nodes of the type ERROR. */
  read<T>(source: string, reader: (root: Node) => T): T | undefined;
}

/** Beside the bundle, or in its package when we run from source. */
function wasmFile(name: string): string {
  const beside = fileURLToPath(new URL(`${name}.wasm`, import.meta.url));
  return existsSync(beside) ? beside : createRequire(import.meta.url).resolve(`${name}/${name}.wasm`);
}

let loaded: Promise<GoSyntax> | undefined;

export function loadGoSyntax(): Promise<GoSyntax> {
  loaded ??= createSyntax();
  return loaded;
}

async function createSyntax(): Promise<GoSyntax> {
  await Parser.init({ locateFile: () => wasmFile("web-tree-sitter") });
  const parser = new Parser().setLanguage(await Language.load(wasmFile("tree-sitter-go")));

  function read<T>(source: string, reader: (root: Node, text: string) => T | undefined): T | undefined {
    const text = `${source.replace(/^\uFEFF/, "")}\n`;
    const tree = parser.parse(text);
    try {
      return tree ? reader(tree.rootNode, text) : undefined;
    } finally {
      tree?.delete();
    }
  }

  return {
    read,
    sameCode(before, after) {
      if (before === after) return true;
      if (commentsAreCode.test(before) || commentsAreCode.test(after)) return false;
      const tokens = read(before, tokensOf);
      return tokens !== undefined && tokens === read(after, tokensOf);
    },
    imports(source) {
      // Imports precede all other declarations. A cut inside a comment does not parse, and then we read it all.
      const cut = source.search(/^(?:func|type|var|const)\b/m);
      const header =
        cut < 0 ? undefined : read(source.slice(0, cut), (root) => (root.hasError ? undefined : importsOf(root)));
      return header ?? read(source, importsOf);
    },
  };
}

/** Our directives apply by position, cgo compiles comments, and the compiler refuses some characters even in them. */
const commentsAreCode = /\/\/\s*go2pins:|["`]C["`]|[\0\uFFFD]|.\uFEFF/s;
const directive = /^(?:\/\/[a-z0-9]+:|\/\/\s*\+build|\/[/*](?:line|export) )/;
const endsStatement = /[\p{L}\p{N}_)\]}"'`]$|^\d|^\+\+$|^--$/u;
const wholeTokens = new Set(["interpreted_string_literal", "raw_string_literal", "rune_literal", "comment"]);

/** The tokens, with the line ends that can end a statement. The tree's shape is left out: it is sometimes wrong. */
function tokensOf(root: Node, text: string): string | undefined {
  if (root.hasError) return undefined;
  const tokens: string[] = [];
  let end = 0;
  let statementMayEnd = false;
  for (const leaf of leavesOf(root)) {
    const token = text.slice(leaf.start, leaf.end);
    if (token.trim() === "") continue;
    const gap = text.slice(end, leaf.start);
    if (!/^[ \t\r\n]*$/.test(gap)) return undefined;
    end = leaf.end;
    if (statementMayEnd && (gap.includes("\n") || (leaf.type === "comment" && token.includes("\n")))) {
      tokens.push("\n");
      statementMayEnd = false;
    }
    if (leaf.type !== "comment") {
      tokens.push(token);
      statementMayEnd = endsStatement.test(token);
    } else if (directive.test(token)) {
      const startsLine = leaf.start === 0 || gap.endsWith("\n");
      const blankLineFollows = /^\s*\n\s*\n/.test(text.slice(end, end + 80));
      tokens.push(`${startsLine} ${blankLineFollows} ${token.trimEnd()}`);
    }
  }
  return /^[ \t\r\n]*$/.test(text.slice(end)) ? JSON.stringify(tokens) : undefined;
}

function* leavesOf(root: Node): Generator<{ type: string; start: number; end: number }> {
  const cursor = root.walk();
  try {
    for (;;) {
      const type = cursor.nodeType;
      if (!wholeTokens.has(type) && cursor.gotoFirstChild()) continue;
      yield { type, start: cursor.startIndex, end: cursor.endIndex };
      while (!cursor.gotoNextSibling()) if (!cursor.gotoParent()) return;
    }
  } finally {
    cursor.delete();
  }
}

function importsOf(root: Node): string[] | undefined {
  const paths: string[] = [];
  if (root.isError) return undefined;
  for (const declaration of root.namedChildren) {
    if (/^(?:function|method|type|var|const)_declaration$/.test(declaration.type)) break;
    if (declaration.hasError) return undefined;
    for (const spec of declaration.descendantsOfType("import_spec")) {
      const literal = spec.childForFieldName("path")?.text;
      if (literal === undefined || literal.includes("\\")) return undefined;
      paths.push(literal.slice(1, -1));
    }
  }
  return paths;
}

/** The patterns of all //go:embed lines. One that stands in a string or a comment costs only a needless check. */
export function embedPatterns(source: string): string[] {
  return [...source.matchAll(/\/\/go:embed[ \t](.*)/g)]
    .flatMap(([, rest = ""]) => words(rest))
    .map((pattern) => pattern.replace(/^all:/, ""));
}

/** Splits a line of a directive or of go.mod at spaces, except in quotes. */
export function words(line: string): string[] {
  return [...line.matchAll(/"((?:[^"\\]|\\.)*)"|`([^`]*)`|(\S+)/g)].map(
    ([, quoted, raw, bare]) => quoted ?? raw ?? bare ?? "",
  );
}
