// From text to syntax: LTL, PSL's sequences and PSLrec's quantifiers. Operators bind as they do in Spot.
import type { InputError } from "../errors.ts";
import type { FormulaSource } from "../request.ts";
import { formulaError } from "./errors.ts";
import { type Token, tokenize } from "./lexer.ts";
import { formulaLimits } from "./limits.ts";
import {
  type BinaryOperator,
  type Formula,
  isTemporal,
  type ParsedFormula,
  type Sequence,
  type SequenceOperator,
  type Span,
  subformulae,
  type UnaryOperator,
} from "./syntax.ts";

export const defaultDepthBound = 8;

const unaryOperators: Record<string, UnaryOperator> = { "!": "not", X: "next", F: "eventually", G: "always" };
const implications: Record<string, BinaryOperator> = { "->": "implies", "<->": "iff" };
const untils: Record<string, BinaryOperator> = { U: "until", W: "weakUntil", R: "release", M: "strongRelease" };
const identifier = /^[\p{L}_][\p{L}\p{N}_]*$/u;

export function parseFormula(source: FormulaSource): ParsedFormula {
  const { characters } = formulaLimits;
  if (source.text.length > characters) {
    throw formulaError(source, characters, `the formula is longer than the limit of ${characters} characters.`);
  }
  return new Parser(source).parse();
}

class Parser {
  private readonly source: FormulaSource;
  private readonly tokens: Token[];
  private position = 0;
  private nesting = 0;

  constructor(source: FormulaSource) {
    this.source = source;
    this.tokens = tokenize(source);
  }

  parse(): ParsedFormula {
    const expectation = this.accept("EMPTY", "NOTEMPTY") === "NOTEMPTY" ? "fails" : "holds";
    const formula = this.implication();
    if (this.token.type !== "end") throw this.unexpected("an operator, or the end of the formula");
    return { expectation, formula };
  }

  private implication(): Formula {
    const conjunction = (): Formula =>
      this.junction("and", ["&&", "&"], () => this.chainRight(untils, () => this.unary()));
    return this.chainRight(implications, () =>
      this.junction("or", ["||"], () => this.chainRight({ xor: "xor" }, conjunction)),
    );
  }

  private chainRight(operators: Record<string, BinaryOperator>, operand: () => Formula): Formula {
    const { start } = this.token;
    const left = operand();
    const type = operators[this.accept(...Object.keys(operators)) ?? ""];
    if (!type) return left;
    return { type, left, right: this.nested(() => this.chainRight(operators, operand)), ...this.spanFrom(start) };
  }

  private junction(type: "and" | "or", symbols: string[], operand: () => Formula): Formula {
    const { start } = this.token;
    const first = operand();
    const operands = [first];
    while (this.accept(...symbols)) operands.push(operand());
    return operands.length === 1 ? first : { type, operands, ...this.spanFrom(start) };
  }

  private unary(): Formula {
    const { token } = this;
    const { start } = token;
    if (token.type === "atom") {
      this.position++;
      return { type: "atom", text: token.text, offsets: token.offsets, ...this.spanFrom(start) };
    }
    const symbol = this.accept(...Object.keys(unaryOperators), "true", "false", "(", "{", "forall", "exists");
    if (!symbol) throw this.unexpected('a condition, such as "x > 0"');
    if (symbol === "true" || symbol === "false") {
      return { type: "constant", value: symbol === "true", ...this.spanFrom(start) };
    }
    return this.nested(() => {
      const type = unaryOperators[symbol];
      if (type) return { type, operand: this.unary(), ...this.spanFrom(start) };
      if (symbol === "forall" || symbol === "exists") return this.quantifier(symbol, start);
      if (symbol === "{") return this.sequenceFormula(start);
      const inner = this.implication();
      this.close(")", start);
      return inner;
    });
  }

  private quantifier(type: "forall" | "exists", start: number): Formula {
    const variable = this.word(identifier, `a name for the depth, as in "${type} i in fact: …"`);
    this.word(/^in$/, `"in", as in "${type} ${variable} in fact: …"`);
    const name = this.word(/^(?:[\p{L}_][\p{L}\p{N}_]*\.)?[\p{L}_][\p{L}\p{N}_]*$/u, "the name of a function");
    const owner = name.includes(".") ? name.replace(".", "_") : `main_${name}`;
    let bound = defaultDepthBound;
    if (!this.accept(":")) {
      this.word(/^upto$/, '":", or "upto" and a depth');
      const place = this.token.start;
      bound = Number(this.accept("true", "false") ? this.textOf(this.spanFrom(place)) : this.word(/^\d+$/, "a depth"));
      if (!(bound >= 1 && bound <= formulaLimits.callDepth)) {
        throw formulaError(this.source, place, `the depth must be from 1 to ${formulaLimits.callDepth}.`);
      }
      if (!this.accept(":")) throw this.unexpected('":"');
    }
    return { type, variable, name, owner, bound, body: this.implication(), ...this.spanFrom(start) };
  }

  private sequenceFormula(start: number): Formula {
    const written = this.sequence();
    this.close("}", start);
    const span = this.spanFrom(start);
    const anything: Formula = { type: "constant", value: true, ...span };
    if (this.accept("!")) return { type: "someMatch", sequence: written, body: anything, ...this.spanFrom(start) };
    // {r}(f) is PSL's other spelling of {r} |-> f.
    if (this.isAt("(")) {
      return { type: "everyMatch", sequence: written, premise: span, body: this.unary(), ...this.spanFrom(start) };
    }
    const arrow = this.accept("|->", "|=>", "<>->", "<>=>");
    if (!arrow) return { type: "closure", sequence: written, ...span };
    const sequence: Sequence = arrow.endsWith("=>")
      ? { type: "concat", operands: [written, { type: "step", condition: anything }] }
      : written;
    const match = { sequence, body: this.implication(), ...this.spanFrom(start) };
    return arrow.startsWith("|") ? { type: "everyMatch", premise: span, ...match } : { type: "someMatch", ...match };
  }

  private sequence(): Sequence {
    const intersection = (): Sequence =>
      this.series("intersection", "&&", () => this.series("both", "&", () => this.repetition()));
    const union = (): Sequence => this.series("union", "||", () => this.chainSteps({ xor: "xor" }, intersection));
    return this.series("concat", ";", () => this.series("fusion", ":", () => this.chainSteps(implications, union)));
  }

  private chainSteps(operators: Record<string, BinaryOperator>, operand: () => Sequence): Sequence {
    const { start } = this.token;
    const left = operand();
    const place = this.token.start;
    const type = operators[this.accept(...Object.keys(operators)) ?? ""];
    if (!type) return left;
    const right = this.nested(() => this.chainSteps(operators, operand));
    const operands = { left: this.conditionOf(left, place), right: this.conditionOf(right, place) };
    return { type: "step", condition: { type, ...operands, ...this.spanFrom(start) } };
  }

  private series(type: SequenceOperator, symbol: string, operand: () => Sequence): Sequence {
    const { start } = this.token;
    const first = operand();
    const operands = [first];
    while (this.accept(symbol)) operands.push(operand());
    if (operands.length === 1) return first;
    // On single steps, the operators of sequences are those of conditions.
    const conditions = operands.flatMap((one) => (one.type === "step" ? [one.condition] : []));
    if (type === "concat" || conditions.length < operands.length) return { type, operands };
    const junction = type === "union" ? "or" : "and";
    return { type: "step", condition: { type: junction, operands: conditions, ...this.spanFrom(start) } };
  }

  private repetition(): Sequence {
    const { start, type } = this.token;
    const anyStep: Sequence = { type: "step", condition: { type: "constant", value: true, start, end: start } };
    return this.repeated(type === "repeat" ? anyStep : this.sequenceOperand());
  }

  private repeated(operand: Sequence): Sequence {
    const { token } = this;
    if (token.type !== "repeat") return operand;
    const { mode, min, max, start } = token;
    if (min > max) throw formulaError(this.source, start, "the first count of this range is larger than the second.");
    if ((max === Infinity ? min : max) > formulaLimits.repetitions) {
      throw formulaError(this.source, start, `a count may be at most ${formulaLimits.repetitions}.`);
    }
    this.position++;
    if (mode === "*") return this.nested(() => this.repeated({ type: "repeat", operand, min, max }));

    const absent: Formula = { type: "not", operand: this.conditionOf(operand, start), ...this.spanFrom(start) };
    const wait: Sequence = { type: "repeat", operand: { type: "step", condition: absent }, min: 0, max: Infinity };
    const reach: Sequence = { type: "repeat", operand: { type: "concat", operands: [wait, operand] }, min, max };
    return this.nested(() => this.repeated(mode === "->" ? reach : { type: "concat", operands: [reach, wait] }));
  }

  private sequenceOperand(): Sequence {
    const { start, type } = this.token;
    if (type === "atom" || this.isAt("true", "false")) return { type: "step", condition: this.unary() };
    if (this.isAt("forall", "exists")) {
      const condition = this.unary();
      const temporal = subformulae(condition).find(isTemporal);
      if (temporal) throw formulaError(this.source, temporal.start, "a sequence cannot hold a temporal operator.");
      return { type: "step", condition };
    }
    const symbol = this.accept("!", "(", "{");
    if (!symbol) throw this.unexpected("a condition on one step (a sequence cannot hold a temporal operator)");
    return this.nested(() => {
      if (symbol === "!") {
        const operand = this.conditionOf(this.sequenceOperand(), start);
        return { type: "step", condition: { type: "not", operand, ...this.spanFrom(start) } };
      }
      const inner = this.sequence();
      this.close(symbol === "(" ? ")" : "}", start);
      return inner;
    });
  }

  private conditionOf(sequence: Sequence, operator: number): Formula {
    if (sequence.type === "step") return sequence.condition;
    throw formulaError(this.source, operator, "this operator takes a condition on one step, not a sequence.");
  }

  private get token(): Token {
    const token = this.tokens[this.position];
    if (token) return token;
    const end = this.source.text.trimEnd().length;
    return { type: "end", start: end, end };
  }

  private isAt(...symbols: string[]): boolean {
    const { token } = this;
    return token.type === "symbol" && symbols.includes(token.symbol);
  }

  private accept(...symbols: string[]): string | undefined {
    const { token } = this;
    if (token.type !== "symbol" || !symbols.includes(token.symbol)) return undefined;
    this.position++;
    return token.symbol;
  }

  private word(shape: RegExp, expected: string): string {
    const text = this.textOf(this.token);
    if (!shape.test(text)) throw this.unexpected(expected);
    this.position++;
    return text;
  }

  private close(closer: string, opener: number): void {
    if (this.accept(closer)) return;
    if (this.token.type !== "end") throw this.unexpected(`an operator or "${closer}"`);
    throw formulaError(this.source, opener, `this "${this.source.text[opener]}" is never closed.`);
  }

  private nested<Result>(parse: () => Result): Result {
    if (++this.nesting > formulaLimits.nesting) {
      const message = `the formula is nested deeper than the limit of ${formulaLimits.nesting}.`;
      throw formulaError(this.source, this.token.start, message);
    }
    const result = parse();
    this.nesting--;
    return result;
  }

  private spanFrom(start: number): Span {
    return { start, end: this.tokens[this.position - 1]?.end ?? start };
  }

  private textOf({ start, end }: Span): string {
    return this.source.text.slice(start, end);
  }

  private unexpected(expected: string): InputError {
    const { token } = this;
    const text = this.textOf(token)
      .slice(0, 40)
      .replace(/\p{Cc}/gu, " ");
    const shown = token.type === "atom" && token.isQuoted ? text : `"${text}"`;
    const found = token.type === "end" ? "the formula ends" : `found ${shown}`;
    const needsBraces = token.type === "repeat" || this.isAt(";", "|->", "|=>");
    const isWord = /^(and|or|not)$/i.test(text) || /^not$/i.test(this.textOf(this.tokens[this.position - 1] ?? token));
    const braces = needsBraces ? " A sequence goes in braces: {a; b[*]} |-> c." : "";
    const words = isWord ? " Write &&, || and ! for and, or and not." : "";
    return formulaError(this.source, token.start, `expected ${expected}, but ${found}.${braces}${words}`);
  }
}
