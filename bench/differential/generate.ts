// Random concurrent programs over timers, contexts, every type of sync, bubbles, maps, arrays and mixed expressions.
// Each reports what its goroutines saw. They may race, panic or block, but have no fatal error.
import { randomFrom } from "../random.ts";

export interface Generated {
  seed: number;
  source: string;
  /** Real Go cannot always be made to follow it: nothing is forced within a sync.Pool or a context. */
  isUnforced: boolean;
}

/** `pause` does nothing in the model, and `reached` becomes an assumption there. */
export const prelude = `package generated

import ("context"; "errors"; "strconv"; "sync"; "sync/atomic"; "testing"; "testing/synctest"; "time")

const unit = 20 * time.Microsecond

var pause = func() {}

var errOwn = errors.New("own")

func reached(outcome string) {}

type world struct {
m [2]sync.Mutex
n [2]int
rw sync.RWMutex
text, first int
a [2]atomic.Int32
value atomic.Value
pointer atomic.Pointer[int]
once sync.Once
lazy func() int
cond *sync.Cond
table sync.Map
pool sync.Pool
all sync.WaitGroup
c [2]chan int
done chan struct{}
closing sync.Once
ctx, child context.Context
cancel context.CancelCauseFunc
stop func()
timer *time.Timer
start time.Time
array [2]int
counts map[int]int
logs [3]string
}

func newWorld(first, second int) *world {
w := &world{c: [2]chan int{make(chan int, first), make(chan int, second)}, done: make(chan struct{}), counts: map[int]int{}}
w.cond = sync.NewCond(&w.m[0])
w.lazy = sync.OnceValue(func() int { return w.add(0) })
w.ctx, w.cancel = context.WithCancelCause(context.Background())
w.child, w.stop = context.WithCancel(w.ctx)
return w
}

func (w *world) add(i int) int { return int(w.a[i].Add(1)) }
func (w *world) load(i int) int { return int(w.a[i].Load()) }
func (w *world) finish() { w.closing.Do(func() { close(w.done) }) }
func (w *world) wait() int { <-w.done; return 1 }
func (w *world) age() int { return int(time.Since(w.start) / unit) }

func truth(b bool) int { if b { return 1 }; return 0 }
func pair(a, b int) int { return 10*a + b }
func number(v any, ok bool) int { if !ok || v == nil { return 0 }; return v.(int) }
func code(err error) int { return truth(err != nil) + truth(err == errOwn) + 2*truth(err == context.DeadlineExceeded) }

func (w *world) together(bodies ...func(see func(int))) (outcome string) {
for id, body := range bodies {
w.all.Go(func() {
log := ""
defer func() { if recover() != nil { log += "!" }; w.logs[id] = log }()
body(func(v int) { log += strconv.Itoa(v) + "," })
})
}
w.all.Wait()
return "outcome " + w.logs[0] + "|" + w.logs[1] + "|" + w.logs[2]
}

func plainly(_ *testing.T, run func() string) string { return run() }

func inBubble(t *testing.T, run func() string) (outcome string) {
synctest.Test(t, func(*testing.T) { outcome = run() })
return outcome
}
`;

/** Statements that belong together, each for another goroutine. */
type Piece = () => string[];
type Random = (below: number) => number;

const pick = <T>(random: Random, list: T[]): T => list[random(list.length)] as T;
const some = (random: Random, list: string[]): string[] =>
  Array.from({ length: 2 + random(2) }, () => pick(random, list));
const locked = (statement: string, lock = "w.m[1]"): string => `${lock}.Lock(); ${statement}; ${lock}.Unlock()`;

function synchronising(random: Random): Piece[] {
  const [i, v] = [random(2), (): number => 1 + random(3)];
  const any =
    (...list: (() => string)[]): Piece =>
    () =>
      Array.from({ length: 2 + random(2) }, () => pick(random, list)());
  return [
    any(
      () => locked("w.n[1]++; pause(); see(w.n[1])"),
      () => "if w.m[1].TryLock() { see(w.n[1]); pause(); w.m[1].Unlock() } else { see(9) }",
      () => locked(locked("w.n[0]++"), "w.m[0]"),
      () => locked(locked("see(w.n[0])", "w.m[0]")),
    ),
    any(
      () => locked("w.text++; pause()", "w.rw"),
      () => "w.rw.RLock(); see(w.text); pause(); w.rw.RUnlock()",
      () => "if w.rw.TryRLock() { see(w.text); w.rw.RUnlock() } else { see(9) }",
      () => "if w.rw.TryLock() { w.text++; w.rw.Unlock() } else { see(9) }",
    ),
    any(
      () => `w.once.Do(func() { pause(); w.first = ${v()} }); see(w.first)`,
      () => "w.once.Do(func() { panic(1) })",
      () => "see(w.lazy())",
      () => "see(w.add(0))",
    ),
    () => [
      locked("for w.n[0] == 0 { w.cond.Wait() }; see(w.n[0])", "w.m[0]"),
      `${locked("w.n[0]++", "w.m[0]")}; pause(); w.cond.${pick(random, ["Signal", "Broadcast"])}()`,
      locked(pick(random, ["if w.n[0] == 0 { w.cond.Wait() }; w.n[0]++", "w.n[0]++; w.cond.Signal()"]), "w.m[0]"),
    ],
    any(
      () => `w.table.Store(${random(2)}, ${v()})`,
      () => `see(number(w.table.${pick(random, ["Load", "LoadAndDelete"])}(${random(2)})))`,
      () => `see(number(w.table.${pick(random, ["Swap", "LoadOrStore"])}(${random(2)}, ${v()})))`,
      () => `w.table.Store(0, 1); pause(); see(truth(w.table.CompareAndSwap(0, 1, ${v()})))`,
      () => "{ sum := 0; w.table.Range(func(_, v any) bool { sum += v.(int); return true }); see(sum) }",
      () => "w.table.Clear()",
    ),
    () => ["w.pool.Put(4)", "see(number(w.pool.Get(), true))"],
    () => [
      "{ var wg sync.WaitGroup; wg.Go(func() { w.add(0) }); wg.Go(func() { w.add(1) }); see(w.load(1)); wg.Wait() }",
      "see(pair(w.load(0), w.load(1)))",
    ],
    any(
      () => `see(w.add(${random(2)}))`,
      () => `see(truth(w.a[${i}].CompareAndSwap(0, ${v()})))`,
      () => `see(number(w.value.Swap(${v()}), true))`,
      () => `{ n := ${v()}; w.pointer.Store(&n) }`,
      () => "if p := w.pointer.Load(); p != nil { see(*p) }",
    ),
    () => [`w.c[${i}] <- ${v()}`, `see(<-w.c[${i}])`],
    any(
      () => `select { case w.c[${i}] <- ${v()}: see(1); default: see(0) }`,
      () => `select { case v := <-w.c[0]: see(v); case v := <-w.c[1]: see(v); default: see(9) }`,
      () => `see(len(w.c[${i}]))`,
      () => `close(w.c[${i}])`,
    ),
    () => [
      "w.finish()",
      `select { case w.c[${i}] <- ${v()}: see(1); case <-w.done: }`,
      `select { case v := <-w.c[${i}]: see(v); case <-w.done: }`,
    ],
    () => [
      pick(random, ["w.cancel(errOwn)", "w.cancel(nil)"]),
      ...some(random, [
        "w.stop()",
        "see(code(w.ctx.Err())); see(code(w.child.Err()))",
        "see(code(context.Cause(w.child)))",
        "<-w.child.Done(); see(code(w.ctx.Err()))",
        "<-w.ctx.Done(); see(code(w.child.Err()))",
        "{ ctx, stop := context.WithCancel(w.child); see(code(context.Cause(ctx))); stop() }",
        "{ stop := context.AfterFunc(w.child, func() { w.add(0) }); pause(); see(truth(stop())); see(w.load(0)) }",
      ]).slice(0, 2),
    ],
    any(
      () => locked(`w.counts[${random(2)}] += ${v()}`),
      () => locked(`w.counts[0]++; w.counts[1]++; for k, v := range w.counts { see(pair(k, v)) }`),
      () => locked(`delete(w.counts, ${random(2)}); see(len(w.counts))`),
    ),
  ];
}

/** Whether these race depends on when the compiler reads a variable. */
function expressions(random: Random): Piece[] {
  const i = random(2);
  const write = (): string =>
    pick(random, [`w.array[${i}] = 2`, `w.array[${i}]++`, "w.array = [2]int{3, 4}", locked(`w.array[${i}] = 5`)]);
  const read = (): string =>
    pick(random, [
      `see(w.array[${random(2)}] + w.wait())`,
      `see(pair(w.array[${random(2)}], w.wait()))`,
      `see(w.array[w.wait()])`,
      `see([]int{w.array[${i}], w.wait()}[0])`,
      `{ a, b := w.array[${i}], w.wait(); see(a + b) }`,
      `w.array[${random(2)}] += w.wait()`,
      `see(truth(w.array[${i}] > 0 && w.wait() > 0))`,
      "for i := range w.array { see(i) }",
      "for _, v := range w.array { w.wait(); see(v) }",
      "for _, v := range &w.array { see(v); w.wait() }",
      `see(len(w.array) + w.wait())`,
      `if w.load(1) > 0 { see(w.array[${i}]) }`,
      locked(`see(w.array[${i}])`),
    ]);
  return [() => [`${write()}; w.add(1); w.finish()`, read()]];
}

function timing(random: Random, isBubble: boolean): Piece[] {
  const [i, d] = [random(2), (): string => `${pick(random, [0, 1, 1, 2, 2, 3])}*unit`];
  const age = isBubble ? "; see(w.age())" : "";
  const pieces: Piece[] = [
    () => [`time.Sleep(${d()}); see(w.add(0))`, `time.Sleep(${d()}); see(w.add(0))${age}`],
    () => [
      `select { case w.c[${i}] <- 5: see(1); case <-time.After(${d()}): }${age}`,
      `time.Sleep(${d()}); select { case v := <-w.c[${i}]: see(v); ${pick(random, ["default", `case <-time.After(${d()})`])}: }`,
    ],
    () => [
      `{ timer := time.AfterFunc(${d()}, func() { w.add(1) }); pause(); time.Sleep(${d()}); see(w.load(1)); ` +
        `see(truth(timer.${pick(random, ["Stop()", `Reset(${d()})`])})); see(w.load(1)) }`,
    ],
    () =>
      some(random, [
        "select { case <-w.timer.C: see(1); default: }",
        `select { case <-w.timer.C: see(1); case <-time.After(${d()}): }${age}`,
        "see(truth(w.timer.Stop()))",
        `time.Sleep(${d()}); see(truth(w.timer.Reset(${d()})))`,
      ]),
    () => [
      `{ ctx, stop := context.WithTimeout(w.ctx, ${d()}); time.Sleep(${d()}); see(code(ctx.Err())); <-ctx.Done(); see(code(context.Cause(ctx))); stop() }${age}`,
      `time.Sleep(${d()}); w.cancel(errOwn)`,
    ],
    () => [
      `{ outer, stop := context.WithTimeout(w.ctx, ${d()}); inner, end := context.WithTimeoutCause(outer, ${d()}, errOwn); ` +
        "<-inner.Done(); see(code(context.Cause(inner))); see(code(outer.Err())); end(); stop() }",
    ],
    () => [
      `{ ticker := time.NewTicker(${1 + random(2)}*unit); time.Sleep(${d()}); <-ticker.C; ` +
        `${pick(random, ["ticker.Stop()", "ticker.Reset(2*unit)", "pause()"])}; select { case <-ticker.C: see(1); default: }; ticker.Stop() }${age}`,
    ],
  ];
  const exact: Piece[] = [
    () => [
      `time.Sleep(${d()}); synctest.Wait(); see(w.load(0)); select { case w.c[${i}] <- 6: see(1); default: }`,
      `time.Sleep(${d()}); w.add(0); select { case v := <-w.c[${i}]: see(v); case <-time.After(${d()}): }`,
    ],
    () => [
      `{ ticker := time.NewTicker(${1 + random(2)}*unit); for range 2 { time.Sleep(${d()}); see(int((<-ticker.C).Sub(w.start) / unit)) } }`,
    ],
    () => [
      `time.Sleep(${d()}); w.array[0] = 1`,
      `time.Sleep(${d()}); ${pick(random, ["synctest.Wait()", "pause()"])}; see(w.array[0])`,
    ],
  ];
  return isBubble ? [...pieces, ...exact] : pieces;
}

/** Of three programs in a row, one has no timers, one runs in real time, and one in a bubble. */
export function generate(seed: number): Generated {
  const random = randomFrom(seed);
  const timedPieces = seed % 3;
  const isBubble = timedPieces === 2;
  const pieces = [
    ...Array.from({ length: timedPieces }, () => timing(random, isBubble)),
    synchronising(random),
    ...(timedPieces === 0 ? [synchronising(random)] : []),
    ...(seed % 2 === 0 ? [expressions(random)] : []),
  ];
  const bodies: string[][] = [[], [], []];
  for (const choices of pieces) {
    const first = random(bodies.length);
    for (const [index, statement] of pick(random, choices)().entries())
      bodies[(first + index) % bodies.length]?.push(`pause(); ${statement}`);
  }
  const functions = bodies.map((body) => `func(see func(int)) {\n${body.join("\n")}\n}`).join(", ");
  const source = `func program${seed}(t *testing.T) string {
return ${isBubble ? "inBubble" : "plainly"}(t, func() string {
w := newWorld(${random(3)}, ${random(2)})
${isBubble ? "w.start = time.Now()" : ""}
${functions.includes("w.timer") ? `w.timer = time.NewTimer(${1 + random(2)}*unit)` : ""}
return w.together(${functions})
})
}

func Test${seed}(t *testing.T) { reached(program${seed}(t)) }
`;
  return { seed, source, isUnforced: /w\.pool|w\.child|WithTimeout/.test(source) };
}
