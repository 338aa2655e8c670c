// The changed lines with a concurrent operation that no entry came to. They are read from the syntax, because a package
// without tests, or a function that nothing calls, has no IR.
import path from "node:path";
import type { Node } from "web-tree-sitter";
import { loadGoSyntax } from "../changes/syntax.ts";
import { readGoFiles, readSource } from "../report/sources.ts";
import type { Lines } from "../request.ts";
import type { Unreached } from "../results.ts";

type Operation = Unreached["operation"];

/** The lines that the entries came to, as "file:line". */
export type Reached = Set<string>;

const locks = /^(?:Try)?R?Lock$|^R?Unlock$/;
const atomics = /^(?:Add|And|CompareAndSwap|Load|Or|Store|Swap)/;

/** Without types, a channel or an atomic is known by a declaration of its name somewhere in the package. */
interface Names {
  channels: Set<string>;
  atomics: Set<string>;
  groups: Set<string>;
}

function namesIn(texts: readonly string[]): Names {
  const declaredAs = (type: string): Set<string> => {
    const pattern = new RegExp(String.raw`\b((?:\w+, )*\w+)(?:[ \t]+\*?|\s*:?=\s*(?:make\(|new\(|&)?)(?:${type})`, "g");
    return new Set(texts.flatMap((text) => [...text.matchAll(pattern)].flatMap(([, names = ""]) => names.split(", "))));
  };
  return {
    channels: declaredAs(String.raw`(?:<-)?chan\b`),
    atomics: declaredAs(String.raw`atomic\.[A-Z]`),
    groups: declaredAs(String.raw`sync\.WaitGroup|errgroup\.Group`),
  };
}

const lastName = (node: Node | null): string => /\w+$/.exec(node?.text ?? "")?.[0] ?? "";

/** What a node does, and the token on whose line the compiler puts that. */
function operationOf(node: Node, names: Names): [Operation, Node | null | undefined] | undefined {
  const arrow = (): Node | undefined => node.children.find(({ type }) => type === "<-");
  switch (node.type) {
    case "go_statement":
      return ["go", node];
    case "send_statement":
    case "unary_expression":
      return ["channel", arrow()];
    case "range_clause":
      return names.channels.has(lastName(node.childForFieldName("right"))) ? ["channel", node] : undefined;
  }
  const [callee, list] = [node.childForFieldName("function"), node.childForFieldName("arguments")];
  if (node.parent?.type === "go_statement") return undefined;
  // A deferred call has the place of its defer.
  const token = node.parent?.type === "defer_statement" ? node.parent : list;
  if (callee?.text === "close") return ["channel", token];
  if (callee?.type !== "selector_expression") return undefined;
  const [receiver, method] = [lastName(callee.childForFieldName("operand")), lastName(callee)];
  if (locks.test(method) && list?.namedChildCount === 0) return ["lock", token];
  if (method === "Go" && names.groups.has(receiver)) return ["go", token];
  return atomics.test(method) && (receiver === "atomic" || names.atomics.has(receiver)) ? ["atomic", token] : undefined;
}

const candidates = ["go_statement", "send_statement", "unary_expression", "range_clause", "call_expression"];

export async function unreachedLines(
  changed: Record<string, Lines[]>,
  reached: Reached,
  root: string,
): Promise<Unreached[]> {
  const found = new Map<string, Unreached>();
  const namesByFolder = new Map<string, Names>();
  for (const [file, ranges] of Object.entries(changed).sort()) {
    const text = file.endsWith("_test.go") ? undefined : readSource(root, file);
    if (text === undefined) continue;
    const folder = path.posix.dirname(file);
    const names = namesByFolder.get(folder) ?? namesIn([...readGoFiles(root, folder).values()]);
    namesByFolder.set(folder, names);
    (await loadGoSyntax()).read(text, (tree) => {
      for (const node of tree.descendantsOfType(candidates)) {
        const [operation, token] = operationOf(node, names) ?? [];
        if (!operation || !token) continue;
        const line = token.startPosition.row + 1;
        const key = `${file}:${line}`;
        if (ranges.some(({ first, last }) => first <= line && line <= last) && !reached.has(key) && !found.has(key))
          found.set(key, { file, line, operation });
      }
    });
  }
  return [...found.values()];
}
