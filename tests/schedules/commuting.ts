// Random programs in which some steps commute and others do not. Each reports what every goroutine saw.
import { randomFrom } from "../../bench/random.ts";

export const commutingPrelude = `package generated

import ("context"; "math/rand"; "runtime"; "strconv"; "sync"; "sync/atomic"; "testing"; "testing/synctest"; "time")

// Its fields lie side by side in one object, so that only their offsets tell them apart.
type world struct {
m [2]sync.Mutex
n [2]int
rw sync.RWMutex
text int
a [3]atomic.Int32
x [2]int
once sync.Once
first int
table sync.Map
c [3]chan int
done [2]chan struct{}
closing [2]sync.Once
ctx context.Context
cancel func()
all, some sync.WaitGroup
timer *time.Timer
cond sync.Cond
ready int
spin atomic.Bool
stamps [2]time.Time
logs [8]int
}

func newWorld(capacities ...int) *world {
w := &world{done: [2]chan struct{}{make(chan struct{}), make(chan struct{})}}
w.cond.L = &w.m[1]
w.ctx, w.cancel = context.WithCancel(context.Background())
for i, capacity := range capacities { w.c[i] = make(chan int, capacity) }
return w
}

func (w *world) run(id int, body func(see func(int))) {
log := 1
body(func(v int) { log = 10*log + v })
w.logs[id] = log
}

func (w *world) start(id int, body func(see func(int))) { w.all.Go(func() { w.run(id, body) }) }

func (w *world) report() {
outcome := "outcome"
for _, log := range w.logs { outcome += " " + strconv.Itoa(log) }
reached(outcome)
}

var _, _, _ = rand.Intn, runtime.Gosched, synctest.Wait

func truth(b bool) int { if b { return 1 }; return 0 }
`;

/** A piece is some statements that go to different goroutines, and that mostly end if all of them run. */
type Piece = () => string[];

export function generateCommuting(seed: number): { name: string; source: string } {
  const random = randomFrom(seed + 1_000_000);
  const pick = <T>(list: T[]): T => list[random(list.length)];
  const value = (): number => 1 + random(3);
  const twice =
    (make: (i: number) => string[]): Piece =>
    () =>
      make(random(2));
  const locked = (i: number, inner = ""): string =>
    `w.m[${i}].Lock(); w.n[${i}]++; see(w.n[${i}]); ${inner}; w.m[${i}].Unlock()`;
  const closing = (i: number): string => `w.closing[${i}].Do(func() { close(w.done[${i}]) })`;
  const pieces: Piece[] = [
    twice((i) => [locked(i), locked(i)]),
    () => [locked(0, locked(1)), random(4) === 0 ? locked(1, locked(0)) : locked(1)],
    () => [
      "w.rw.RLock(); see(w.text); w.rw.RUnlock()",
      "w.rw.RLock(); see(w.text); w.rw.RUnlock()",
      "w.rw.Lock(); w.text++; w.rw.Unlock()",
    ],
    twice((i) => [`w.a[${i}].Store(${value()})`, `if w.a[${i}].Load() != 0 { see(int(w.a[${1 - i}].Add(1))) }`]),
    twice((i) => [`see(int(w.a[${i}].Add(1)))`, `see(truth(w.a[${i}].CompareAndSwap(0, 5)))`]),
    twice((i) => [`w.c[${i}] <- ${value()}`, `see(<-w.c[${i}])`]),
    twice((i) => [`w.c[${i}] <- 1; w.c[${i}] <- 2`, `see(<-w.c[${i}])`, `see(<-w.c[${i}])`]),
    twice((i) => [`w.c[${i}] <- 1`, `w.c[${i}] <- 2`, `see(<-w.c[${i}]); see(<-w.c[${i}])`]),
    () => [
      "w.c[0] <- 1",
      "w.c[1] <- 2",
      "for range 2 { select { case v := <-w.c[0]: see(v); case v := <-w.c[1]: see(v) } }",
    ],
    () => [
      "select { case w.c[2] <- 4: see(1); default: }",
      pick(["select { case v := <-w.c[2]: see(v); default: }", "see(len(w.c[2]))"]),
    ],
    twice((i) => [
      closing(i),
      `<-w.done[${i}]; see(int(w.a[0].Load()))`,
      `select { case <-w.done[${i}]: see(1); default: }`,
    ]),
    () => [
      "w.once.Do(func() { w.first = 3; see(1) }); see(w.first)",
      "w.once.Do(func() { w.first = 4 }); see(w.first)",
    ],
    () => [`w.table.Store(0, ${value()})`, "{ _, ok := w.table.LoadOrStore(0, 0); see(truth(ok)) }"],
    () => [
      "w.cancel()",
      "see(truth(w.ctx.Err() != nil))",
      "{ ctx, stop := context.WithCancel(w.ctx); see(truth(ctx.Err() != nil)); stop() }",
    ],
    () => [
      "{ var inner sync.WaitGroup; inner.Go(func() { w.a[2].Add(1) }); inner.Go(func() { w.a[0].Add(1) }); inner.Wait(); see(int(w.a[2].Load())) }",
    ],
    twice((i) => [`w.a[${i}].Add(1)`, `w.a[${i}].Add(2)`, `see(int(w.a[${i}].Load()))`]),
    twice((i) => [`w.c[${i}] <- rand.Intn(2)`, `w.c[rand.Intn(1)+${i}] <- 2`, `see(<-w.c[${i}]); see(<-w.c[${i}])`]),
    () => [`if rand.Intn(2) == 0 { ${locked(0)} } else { ${locked(1)} }`, locked(random(2))],
    () => [
      "w.m[1].Lock(); for w.ready == 0 { see(1); w.cond.Wait() }; w.m[1].Unlock()",
      pick([
        "w.m[1].Lock(); w.ready++; w.cond.Broadcast(); w.m[1].Unlock()",
        "w.m[1].Lock(); w.ready++; w.m[1].Unlock(); w.cond.Signal()",
      ]),
    ],
  ];
  const timed: Piece[] = [
    () => [
      "w.m[0].Lock(); w.stamps[0] = time.Now(); w.m[0].Unlock()",
      `w.m[0].Lock(); w.stamps[1] = time.Now(); see(truth(${pick(["w.stamps[0] == w.stamps[1]", "w.stamps[0].IsZero()"])})); w.m[0].Unlock()`,
    ],
    () => [
      `{ start := time.Now(); w.a[0].Add(1); see(truth(time.Since(start) > 10)) }`,
      "time.Sleep(20); see(int(w.a[0].Load()))",
    ],
    () => [`time.Sleep(${value()})`, `time.Sleep(${value()}); see(int(w.a[0].Add(1)))`],
    () => [
      `select { case w.c[2] <- 5: see(1); case <-time.After(${value()}): }`,
      `select { case v := <-w.c[2]: see(v); case <-time.After(${value()}): }`,
    ],
    () => [
      `{ timer := time.AfterFunc(${value()}, func() { w.a[1].Add(1) }); see(int(w.a[1].Load())); see(truth(timer.Stop())) }`,
    ],
    () => [
      "select { case <-w.timer.C: see(1); default: }",
      pick(["see(truth(w.timer.Stop()))", "see(truth(w.timer.Reset(3)))"]),
    ],
    () => [
      `{ ctx, stop := context.WithTimeout(w.ctx, ${value()}); select { case <-ctx.Done(): see(2); case <-w.done[0]: }; stop() }`,
      closing(0),
    ],
  ];
  // Whether these race depends on the run, or on the rest of the program.
  const racing: Piece[] = [
    () => ["w.x[0] = 1; w.a[2].Store(7)", `if w.a[2].Load() ${pick(["== 7", "!= 0"])} { see(w.x[0]) }`],
    twice((i) => [`w.x[0] = 1; w.c[${i}] <- 1`, `<-w.c[${i}]; see(w.x[0])`]),
    twice((i) => [`w.x[0] = 1; <-w.c[${i}]`, `w.c[${i}] <- 1; see(w.x[0])`]),
    twice((i) => [`w.x[0] = 1; ${locked(i)}`, `${locked(i)}; if w.a[0].Load() != 0 { see(w.x[0]) }`]),
    twice((i) => [`w.x[0] = 1; ${closing(i)}`, `<-w.done[${i}]; see(w.x[0])`]),
    () => [
      "w.rw.RLock(); w.x[1]++; w.rw.RUnlock()",
      pick(["w.rw.Lock(); see(w.x[1]); w.rw.Unlock()", "w.rw.RLock(); see(w.x[1]); w.rw.RUnlock()"]),
    ],
  ];
  const spinLocked =
    "for !w.spin.CompareAndSwap(false, true) { runtime.Gosched() }; w.first++; see(w.first); w.spin.Store(false)";
  const ticking = (body: string): string => `go func() { for range time.Tick(5) { ${body} } }()`;
  // These make cycles, of which some are violations.
  const looping: Piece[] = [
    () => ["w.a[2].Store(9)", "for w.a[2].Load() == 0 {}"],
    () => [spinLocked, spinLocked],
    () => ["if w.a[0].Load() == 0 { w.a[2].Store(9) }", "w.a[0].Store(1); for w.a[2].Load() == 0 {}"],
    () => [
      ticking("w.m[0].Lock(); w.ready = 1; w.m[0].Unlock()"),
      pick(["see(1)", "w.m[0].Lock(); see(w.ready); w.m[0].Unlock()", "see(w.ready)"]),
    ],
    () => [ticking("select { case w.c[2] <- 1: default: }"), `go func() { <-w.c[${pick([2, 1])}] }()`],
    () => [
      "go func() { for w.a[2].Load() == 0 {}; w.x[1]++ }()",
      pick(["w.x[1]++; w.a[2].Store(1)", "w.a[2].Store(1); w.x[1]++"]),
    ],
  ];
  const chosen = Array.from({ length: 2 + random(2) }, () => pick(pieces));
  const isTimed = seed % 3 === 0;
  if (isTimed) chosen[0] = pick(timed);
  if (seed % 2 === 0) chosen.push(pick(racing));
  const isLooping = seed % 3 === 1;
  if (isLooping) chosen[0] = pick(looping);
  const bodies: string[][] = Array.from({ length: 3 + random(2) }, () => []);
  for (const piece of chosen) {
    const first = random(bodies.length);
    for (const [index, statement] of piece().entries()) bodies[(first + index) % bodies.length].push(statement);
  }
  const functions = bodies.map((body, id) => `${id}, func(see func(int)) {\n${body.join("\n")}\n}`);
  const starts =
    seed % 5 === 1
      ? `t.Run("", func(t *testing.T) {\n${functions.map((text) => `t.Run("", func(t *testing.T) { t.Parallel(); w.run(${text}) })`).join("\n")}\n})`
      : `${functions.map((text, id) => `w.${id === bodies.length - 1 ? "run" : "start"}(${text})`).join("\n")}\nw.all.Wait()`;
  const name = `TestCommuting${seed}`;
  const body = `w := newWorld(${random(3)}, ${random(3)}, ${random(2)})
${starts.includes("w.timer") ? "w.timer = time.NewTimer(2)" : ""}
${starts}
w.report()`;
  const isInBubble = seed % 9 === 3 && seed % 5 !== 1;
  const whole = isInBubble ? `synctest.Test(t, func(t *testing.T) {\n${body}\n})` : body;
  return { name, source: `func ${name}(t *testing.T) {\n${whole}\n}\n` };
}
