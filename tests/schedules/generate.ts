// Small random concurrent programs. Each is a test that calls report with all that its goroutines saw.
import { randomFrom } from "../../bench/random.ts";

/** GO2PINS_SEEDS=FIRST,COUNT tries others. */
const [first, count] = (process.env.GO2PINS_SEEDS ?? "0,90").split(",").map(Number);
export const seeds = Array.from({ length: count }, (_, index) => first + index);

export interface Generated {
  name: string;
  source: string;
}

export function generate(seed: number): Generated {
  const random = randomFrom(seed);
  const pick = <T>(list: T[]): T => list[random(list.length)];
  const [plain, timed] = [seed % 2 === 0, seed % 6 === 0];
  const one = (prefix: string): string => `${prefix}${random(2)}`;
  const value = (): number => 1 + random(3);
  const inner = (depth: number): string => (depth > 1 ? "" : statement(depth + 1));
  const families: ((depth: number) => string)[][] = [
    [
      () => `${one("c")} <- ${value()}`,
      () => `see(<-${one("c")})`,
      () => `select { case ${one("c")} <- ${value()}: see(1); default: see(0) }`,
      () => `select { case v := <-${one("c")}: see(v); default: see(9) }`,
      () => `select { case v := <-c0: see(v); case c1 <- ${value()}: see(8) }`,
      () => `close(${one("c")})`,
      () => `see(len(${one("c")}))`,
    ],
    [() => `${one("c")} <- ${value()}`, () => `see(<-${one("c")})`],
    [
      (depth) => `m0.Lock(); ${inner(depth)}; n++; see(n); m0.Unlock()`,
      (depth) => `m1.Lock(); ${inner(depth)}; m1.Unlock()`,
      (depth) => `rw.RLock(); ${inner(depth)}; rw.RUnlock()`,
      (depth) => `rw.Lock(); ${inner(depth)}; rw.Unlock()`,
    ],
    [
      () => `see(int(${one("a")}.Load()))`,
      () => `${one("a")}.Store(${value()})`,
      () => `see(int(${one("a")}.Add(1)))`,
      (depth) => `if ${one("a")}.Load() != 0 { ${inner(depth)} }`,
    ],
    [
      (depth) => `once.Do(func() { see(7); ${inner(depth)} })`,
      () => "m0.Lock(); for n == 0 { cond.Wait() }; see(n); m0.Unlock()",
      () => `m0.Lock(); n++; m0.Unlock(); cond.${pick(["Signal", "Broadcast"])}()`,
    ],
  ];
  const chosen = [...pick(families), ...pick(families)];
  const accesses = [() => `${one("x")} = ${value()}`, () => `see(${one("x")})`];
  const waits = [
    () => `time.Sleep(${value()})`,
    () => `select { case v := <-${one("c")}: see(v); case <-time.After(${value()}): see(6) }`,
  ];
  // Few plain accesses, so that about half of the programs that have any are free of races.
  let accessesLeft = plain ? 2 + random(2) : 0;
  function statement(depth: number): string {
    if (accessesLeft > 0 && random(depth > 0 ? 2 : 4) === 0) {
      accessesLeft--;
      return pick(accesses)();
    }
    return timed && random(4) === 0 ? pick(waits)() : pick(chosen)(depth);
  }
  const body = (): string => Array.from({ length: 1 + random(3) }, () => statement(0)).join("\n");
  const bodies = Array.from({ length: 2 + random(2) }, () => `func(see func(int)) {\n${body()}\n}`);
  const starts = bodies.map((_, index) => `b${random(4) === 0 ? 0 : index}`);
  // Most programs with channels would otherwise never end.
  if (seed % 4 === 1) starts.push("func(func(int)) { close(c0); close(c1) }");
  const source = `func program${seed}(report func(string)) {
c0, c1 := make(chan int, ${random(4)}), make(chan int, ${random(2)})
var m0, m1 sync.Mutex
var rw sync.RWMutex
var a0, a1 atomic.Int32
var once sync.Once
var n, x0, x1 int
cond := sync.NewCond(&m0)
${bodies.map((text, index) => `b${index} := ${text}`).join("\n")}
_ = []any{c0, c1, &m1, &rw, &a0, &a1, &once, &n, &x0, &x1, cond, ${bodies.map((_, index) => `b${index}`).join(", ")}}
together(report, ${starts.join(", ")})
}

func Test${seed}(*testing.T) { program${seed}(reached) }
`;
  return { name: `Test${seed}`, source };
}

/** The test turns reached into an assumption. */
export const prelude = `package generated

import (
"slices"
"strconv"
"sync"
"sync/atomic"
"testing"
"time"
)

var _ = time.Sleep

func reached(outcome string) {}

// together reports what each goroutine saw, as a number, in an order that does not tell them apart.
func together(report func(string), bodies ...func(see func(int))) {
var all sync.WaitGroup
seen := make(chan int, len(bodies))
all.Add(len(bodies))
for _, body := range bodies {
go func() {
log := 1
defer all.Done()
defer func() { if recover() != nil { log = -log }; seen <- log }()
body(func(v int) { log = 10*log + v })
}()
}
all.Wait()
var logs []int
for range bodies { logs = append(logs, <-seen) }
for i := range logs { least := i + slices.Index(logs[i:], slices.Min(logs[i:])); logs[i], logs[least] = logs[least], logs[i] }
outcome := "outcome"
for _, log := range logs { outcome += " " + strconv.Itoa(log) }
report(outcome)
}
`;
