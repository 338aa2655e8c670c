// Seeded programs of assignments, loops and calls over every kind of value. They print what they compute, and their panics.
import { randomFrom } from "../../bench/random.ts";

const integers = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"];

const prelude = `package main

type padded struct {
	a int8
	b uint32
	c [3]uint16
	d bool
	s string
}

type sized interface{ size() int64 }

func (p padded) size() int64 { return int64(p.a) + int64(len(p.s)) }

type small int16

func (s *small) size() int64 { *s++; return int64(*s) }

func swap[T any](a, b T) (T, T) { return b, a }

// pass suspends its callers, whose variables must come back as they were.
func pass[T any](value T) T {
	c := make(chan T)
	go func() { c <- value }()
	return <-c
}

func try(f func()) {
	defer func() {
		if fault := recover(); fault != nil {
			println(fault.(error).Error())
		}
	}()
	f()
}
`;

export function randomStatements(seed: number, functions: number): string {
  const random = randomFrom(seed);
  const pick = <T>(choices: T[]): T => choices[random(choices.length)] as T;
  const one = (...choices: (() => string)[]): string => pick(choices)();
  const variable = (type: string): string => `${type}${pick(["x", "y"])}`;
  const index = (): string => (random(12) === 0 ? variable(pick(integers)) : `${variable("uint8")}%3`);

  // No operand has an effect and at most one can panic, so the order of evaluation does not matter.
  const number = (type: string, depth = 2): string => {
    if (depth === 0) return variable(type);
    const inner = (of = type): string => number(of, depth - 1);
    return one(
      () => `(${inner()} ${pick(["+", "-", "*", "&", "|", "^", "&^"])} ${inner()})`,
      () => `(${inner()} ${pick(["/", "%"])} (${inner()} | 1))`,
      () => `(${inner()} ${pick(["<<", ">>"])} (${variable("uint8")} % 70))`,
      () => `(${pick(["-", "^"])}${inner()})`,
      () => `${type}(${inner(pick(integers))})`,
      () =>
        `${type}(${pick(["p.a", "q.b", "p.c[1]", "len(text)", "len(list)", "table[int8x]", "max(int16x, int16y)"])})`,
    );
  };
  const condition = (type = pick(integers)): string =>
    one(
      () => `${number(type, 1)} ${pick(["<", "<=", "==", "!=", ">", ">="])} ${number(type, 1)}`,
      () => pick(["p == q", "p.d", "text < q.s", 'text != ""', "boxed == any(p)", "float64(int32x) > real"]),
    );
  const block = (depth: number): string => Array.from({ length: 1 + random(3) }, () => statement(depth)).join("\n");
  const statement = (depth: number, type = pick(integers)): string =>
    one(
      () => `${variable(type)} = ${number(type)}`,
      () => `${variable(type)} = pass(${number(type)})`,
      () =>
        `${type}x, ${type}y = ${one(
          () => `${type}y, ${type}x`,
          () => `swap(${type}x, ${number(type, 1)})`,
        )}`,
      () => `${variable(type)} ${pick(["/=", "%=", "<<=", ">>="])} ${variable(type)}`,
      () =>
        one(
          () => `p.a = ${number("int8")}`,
          () => `q.c[${index()}] = ${number("uint16")}`,
          () => `q.b = ${number("uint32")}`,
        ),
      () =>
        pick([
          "p, q = swap(p, q)",
          "q = pass(p)",
          "p.d, p.s = !q.d, text",
          "boxed = p",
          "boxed = &tally",
          "real = real/3 + float64(int16x)",
        ]),
      () =>
        `list = ${one(
          () => `append(list, ${number("int16")})`,
          () => `list[${index()}:]`,
          () => "append(list[:1:1], list...)",
        )}`,
      () =>
        `text = ${one(
          () => "text + string(rune(uint16x))",
          () => `text[:${index()}] + "é-"`,
          () => "string([]rune(text)[1:])",
        )}`,
      () =>
        one(
          () => `table[${number("int8", 1)}] += ${number("uint64")}`,
          () => "delete(table, int8y)",
        ),
      () => "if s, ok := boxed.(sized); ok { int64x += s.size() }",
      () => "for i, r := range text { int32y += r * int32(i) }",
      ...(depth > 0
        ? [
            () => `if ${condition()} {\n${block(depth - 1)}\n} else {\n${block(depth - 1)}\n}`,
            () => `for i := range 3 {\n${variable(type)} += ${type}(i)\n${block(depth - 1)}\n}`,
          ]
        : []),
    );

  const edge = (type: string): string => {
    const bits = BigInt(type.replace(/\D/g, ""));
    const value = pick([0n, 1n, 2n, -1n, 1n << (bits - 1n), (1n << (bits - 1n)) - 1n, BigInt(random(1 << 24)) ** 3n]);
    return String(type.startsWith("u") ? BigInt.asUintN(Number(bits), value) : BigInt.asIntN(Number(bits), value));
  };
  const names = integers.flatMap((type) => [`${type}x`, `${type}y`]);
  const shown = `println(${names}, p.a, p.b, p.c[1], p.d, q.c[2], len(q.s), len(text), len(list), len(table), tally, int64(real), boxed == nil)`;
  const bodies = Array.from(
    { length: functions },
    (_, count) => `func f${count}(${integers.map((type) => `${type}x, ${type}y ${type}`)}) {
var p, q padded
var boxed any
var tally small
text, list, table, real := "aé世z", make([]int16, 8, 9), map[int8]uint64{}, 1.5
${Array.from({ length: 3 }, () => `${block(2)}\n${block(1)}\n${shown}`).join("\n")}
}`,
  );
  const calls = bodies.map(
    (_, count) => `try(func() { f${count}(${integers.flatMap((type) => [edge(type), edge(type)])}) })`,
  );
  return `${prelude}\n${bodies.join("\n\n")}\n\nfunc main() {\n${calls.join("\n")}\n}\n`;
}
