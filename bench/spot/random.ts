// Seeded random formulae over the atoms a, b and c, in a syntax that both go2pins and Spot read.

export type Tree = { operator: string; operands: Tree[]; min?: number; max?: number };

export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed;
  }

  /** A whole number from 0 to `limit` - 1: the high bits of a linear congruential generator. */
  below(limit: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }
}

export const atomNames = ["a", "b", "c"];
const connectives = ["&&", "||", "->", "<->", "xor"];
export const sequenceOperators = [";", ";", "|", "*", "*", "[=", "[->", ":", "{&&}", "&"];

/** `closureOperators` are the operators allowed in `{r}`; without them the formula is plain LTL. */
export function randomFormula(random: Random, size: number, closureOperators?: string[]): Tree {
  const part = (partSize: number): Tree => randomFormula(random, partSize, closureOperators);
  if (size <= 1) return randomCondition(random, 1);
  if (closureOperators && random.below(3) === 0) {
    const operator = random.pick(["|->", "|=>", "<>->", "<>=>", "{}!", "{}"]);
    const sequence = randomSequence(
      random,
      2 + random.below(5),
      operator === "{}" ? closureOperators : sequenceOperators,
    );
    return { operator, operands: operator.startsWith("{") ? [sequence] : [sequence, part(size >> 1)] };
  }
  if (size === 2 || random.below(5) < 2) {
    return { operator: random.pick(["!", "X", "F", "F", "G", "G"]), operands: [part(size - 1)] };
  }
  const left = 1 + random.below(size - 2);
  return {
    operator: random.pick([...connectives, "U", "U", "R", "W", "M"]),
    operands: [part(left), part(size - 1 - left)],
  };
}

function randomCondition(random: Random, size: number): Tree {
  if (size <= 1) return { operator: random.pick(random.below(15) === 0 ? ["true", "false"] : atomNames), operands: [] };
  if (size === 2) return { operator: "!", operands: [randomCondition(random, 1)] };
  return {
    operator: random.pick(connectives),
    operands: [randomCondition(random, 1), randomCondition(random, size - 2)],
  };
}

function randomSequence(random: Random, size: number, operators: string[]): Tree {
  const condition = (): Tree => randomCondition(random, random.pick([1, 1, 1, 2, 3]));
  if (size <= 1) return { operator: "step", operands: [condition()] };
  const operator = random.pick(operators);
  const min = random.below(3);
  const max = random.pick([Infinity, Infinity, min, min + 1]);
  if (operator === "*") return { operator, operands: [randomSequence(random, size - 1, operators)], min, max };
  if (operator.startsWith("[")) return { operator, operands: [condition()], min, max };
  const left = 1 + random.below(size - 1);
  return { operator, operands: [left, size - left].map((part) => randomSequence(random, part, operators)) };
}

/** `group` decides whether an operand of a formula gets its parentheses; `spell` may choose other spellings. */
export function write(
  tree: Tree,
  group = (text: string) => `(${text})`,
  spell = (operator: string) => operator,
): string {
  const parenthesised = (operand: Tree): string => `(${write(operand)})`;
  const { operator, operands, min, max } = tree;
  const [first, second] = operands;
  if (!first) return operator;
  const range = `${min}..${max === Infinity ? "" : max}]`;
  if (operator === "step") return parenthesised(first);
  if (operator === "*") return `{${write(first)}}[*${range}`;
  if (operator.startsWith("[")) return parenthesised(first) + operator + range;
  if (operator === "{}" || operator === "{}!") return `{${write(first)}}${operator.slice(2)}`;
  const operand = (part: Tree): string => group(write(part, group, spell));
  if (!second) return `${spell(operator)} ${operand(first)}`;
  if (sequenceOperators.includes(operator))
    return `{${write(first)}} ${operator.replace(/[{}]/g, "")} {${write(second)}}`;
  if (/^(\||<>)[-=]>$/.test(operator)) return `{${write(first)}} ${spell(operator)} ${operand(second)}`;
  return `${operand(first)} ${spell(operator)} ${operand(second)}`;
}
