// Properties beside the code: the //go2pins: comments.
import { InputError } from "../errors.ts";
import { didYouMean } from "../logic/names.ts";
import { parseFormula } from "../logic/parser.ts";
import type { FormulaSource } from "../request.ts";
import { type BuiltInKind, builtInKinds } from "../results.ts";
import { withoutComment } from "./comments.ts";
import { parseChoice, quote } from "./values.ts";

/** A comment, from its `//` on, and the place of that `//`. */
export interface DirectiveComment {
  text: string;
  file: string;
  line: number;
  column: number;
}

export type Directive =
  /** The caller knows the formula's `package` and `entry`. */
  | { type: "formula"; formula: FormulaSource }
  | { type: "ignore"; kind: BuiltInKind | "all"; reason: string }
  | { type: "stub"; name: string };

const usages = {
  always: "always EXPRESSION",
  eventually: "eventually EXPRESSION",
  ltl: "ltl FORMULA",
  ignore: "ignore KIND reason",
  stub: "stub NAME",
};
const verbs = Object.keys(usages) as (keyof typeof usages)[];

export function parseDirective(comment: DirectiveComment): Directive {
  const { text, file, line, column } = comment;
  const placeAt = (offset: number): string => `${file}:${line}:${column + offset}`;
  const match = /^(\/\/\s*go2pins:)(\S*)\s*/.exec(text);
  if (!match) throw new InputError(`${placeAt(0)}: a directive starts with //go2pins:.`);
  const [head, prefix = "", word = ""] = match;
  const verb = verbs.find((known) => known === word);
  if (!verb) {
    const advice = didYouMean(word, verbs) || ` The directives are ${verbs.join(", ")}.`;
    throw new InputError(`${placeAt(prefix.length)}: ${quote(word)} is not a directive.${advice}`);
  }

  const rest = text.slice(head.length);
  const argument = (verb === "ignore" ? rest : withoutComment(rest)).trim();
  const incomplete = (): InputError => new InputError(`${placeAt(head.length)}: write //go2pins:${usages[verb]}.`);
  if (argument === "") throw incomplete();
  const origin = { file, line, column: column + head.length };
  switch (verb) {
    case "always":
      return checked({ name: `always ${argument}`, ...applyOperator("[]", argument, origin) });
    case "eventually":
      return checked({ name: `eventually ${argument}`, ...applyOperator("<>", argument, origin) });
    case "ltl":
      return checked({ name: argument, text: argument, origin });
    case "ignore": {
      const [first = ""] = argument.split(/[\s:]/, 1);
      const kind = parseChoice(first, [...builtInKinds, "all"], placeAt(head.length));
      const reason = argument.slice(first.length).replace(/^[\s:]+/, "");
      if (reason === "") throw incomplete();
      return { type: "ignore", kind, reason };
    }
    case "stub":
      return { type: "stub", name: argument };
  }
}

function checked(formula: FormulaSource): Directive {
  parseFormula(formula);
  return { type: "formula", formula };
}

/** The formula `OPERATOR "EXPRESSION"`, with columns that point into the comment. */
function applyOperator(
  operator: string,
  expression: string,
  origin: { file: string; line: number; column: number },
): Pick<FormulaSource, "text" | "origin"> {
  // A lone string is no Boolean expression, so its quotes can only be those of an atom.
  const isQuoted = /^"(?:\\.|[^"\\])*"$|^“[^“”]*”$/.test(expression);
  const opening = `${operator} ${isQuoted ? "" : '"'}`;
  const written = expression.split("").map((unit) => (!isQuoted && /["\\]/.test(unit) ? `\\${unit}` : unit));
  const columns = [
    ...Array.from(opening, () => origin.column),
    ...written.flatMap((piece, index) => piece.split("").map(() => origin.column + index)),
    origin.column + expression.length,
  ];
  return { text: `${opening}${written.join("")}${isQuoted ? "" : '"'}`, origin: { ...origin, columns } };
}
