// Seeded programs in which observed and unobserved data mix. One main chooses among them, so that one build serves all.
import { Random } from "../../bench/spot/random.ts";

export function randomPrograms(seed: number, count: number, concurrent: boolean) {
  const random = new Random(seed);
  const programs = Array.from({ length: count }, (_, index) => randomProgram(random, index + 1, concurrent));
  const source = `package main

import (
  "math/rand"
  "sync"
)

var chosen int
var mutex sync.Mutex

func twice(n int) int { return 2 * n % 3 }
func set(p *int, n int) { *p = n }
${programs.map(({ source }) => source).join("\n")}
func main() {
  chosen = 1 + rand.Intn(${count})
  switch chosen {
  ${programs.map((_, index) => `case ${index + 1}: program${index + 1}()`).join("\n")}
  }
}
`;
  return { source, formulae: programs.flatMap(({ formulae }) => formulae) };
}

function randomProgram(random: Random, id: number, concurrent: boolean) {
  const observed = () => `${random.pick(["a", "b"])}${id}`;
  const hidden = () => `${random.pick(["c", "d", "e"])}${id}`;
  const digit = () => random.below(3);
  const oneOf = (...makers: (() => string)[]) => random.pick(makers)();
  const place = () =>
    oneOf(
      observed,
      hidden,
      hidden,
      () => "x",
      () => `table${id}[${digit()}]`,
    );
  const value = () =>
    oneOf(
      place,
      () => String(digit()),
      () => `(${place()} + ${place()} + ${digit()}) % 3`,
      () => `(${place()} + 1) % 3`,
      () => `twice(${place()})`,
    );
  const simple = () =>
    oneOf(
      () => `${observed()} = (${place()} + ${1 + random.below(2)}) % 3`,
      () => `${observed()} = ${value()}`,
      () => `${place()} = ${value()}`,
      () => `${hidden()} = ${value()}`,
      () => `idle${id} = (idle${id} + 1) % 2`,
    );
  const block = (length: number, depth: number) => Array.from({ length }, () => statement(depth)).join("\n");
  const statement = (depth: number): string =>
    depth === 0 || random.below(3) === 0
      ? simple()
      : oneOf(
          () => `if ${place()} == ${digit()} {\n${block(2, depth - 1)}\n}`,
          () => `for range 2 {\n${block(2, depth - 1)}\n}`,
          () => `func() {\n${block(2, depth - 1)}\n}()`,
          () => `{\na${id} := ${digit()}\n${simple()}\nx = a${id}\n}`,
          () => `set(&${random.below(2) ? `a${id}` : `c${id}`}, ${value()})`,
          () => `${place()} = callee${id}(${value()})`,
          () => `table${id}[${place()}] = ${value()}`,
          () =>
            oneOf(
              () => `idle${id} = 1 / (2 - ${hidden()}) % 2`,
              () => `idle${id} = table${id}[${hidden()}+1] % 2`,
            ),
          () => `for ${hidden()} == 2 {\nidle${id} = 1 - idle${id}\n}`,
          () => (concurrent ? `mutex.Lock()\n${simple()}\n${simple()}\nmutex.Unlock()` : simple()),
        );
  const body = (length: number) => {
    const statements = block(length, concurrent ? 1 : 2);
    const start = `defer func() { if recover() != nil { crashed${id} = true } }()\nx := 1\n_ = x`;
    return `${start}\n${random.below(4) === 0 ? `for {\n${statements}\n}` : statements}`;
  };
  const source = `
var a${id}, b${id}, c${id}, d${id}, e${id}, idle${id} int
var table${id} [3]int
var crashed${id} bool

func callee${id}(x int) int {
${block(2, 0)}
return ${value()}
}

func program${id}() {
${concurrent ? `go func() {\n${body(2)}\n}()` : ""}
${body(concurrent ? 3 : 7)}
}`;
  const atom = () => `${observed()} ${random.pick(["==", "!="])} ${digit()}`;
  const formulae = [
    `[] !crashed${id}`,
    `[] (${atom()} || ${atom()})`,
    `<> (${atom()} && ${atom()})`,
    `<> [] ${atom()}`,
    `[] (${atom()} -> <> ${atom()})`,
    `${atom()} U (${atom()} U ${atom()})`,
  ].map((formula) => `(<> chosen == ${id}) -> (${formula})`);
  return { source, formulae };
}
