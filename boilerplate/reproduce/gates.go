// Package reproduce makes a real program follow a schedule. src/confirm puts calls of it into the program's source,
// and adds a file that calls start with the plan.
//
// It only ever delays a goroutine, or picks among what Go leaves open: the case of a select, the order of a map, a
// random number. So whatever the program then does, it could have done by itself. Nothing here orders two of the
// program's goroutines in the race detector's eyes.
package reproduce

import (
	"reflect"
	"runtime"
	"sync"
	"time"
	"unsafe"
)

// Step waits at a gate until it is the goroutine's turn.
func Step(gate int) { ask(passing, gate, 0) }

// At is Step after the last operand of an operation.
func At[T any](gate int, operand T) T {
	Step(gate)
	return operand
}

// Start gives a function for a go statement that takes a Step first.
func Start[F any](gate int, function F) F {
	original := reflect.ValueOf(function)
	if original.IsNil() {
		return function
	}
	return reflect.MakeFunc(original.Type(), func(arguments []reflect.Value) []reflect.Value {
		if Step(gate); original.Type().IsVariadic() {
			return original.CallSlice(arguments)
		}
		return original.Call(arguments)
	}).Interface().(F)
}

// Close is the built-in function as a value.
func Close(channel any) { reflect.ValueOf(channel).Close() }

// Load reads a variable in its turn.
func Load[T any](gate int, variable *T) T {
	Step(gate)
	return *variable
}

// Case hides a channel from a select that is to take another case. The default case is never forced: that could be
// what Go must not do.
func Case[C any](gate, index int, channel C) (shown C) {
	if t := ask(choosing, gate, 0); t == nil || !t.selects || t.choice < 0 || t.choice == index {
		return channel
	}
	return shown
}

// Never is Step as the last case of a select, when all operands have been evaluated.
func Never(gate int) chan struct{} {
	Step(gate)
	return nil
}

// Took returns only if the select has taken the case of the schedule.
func Took(gate, index int) { ask(taking, gate, index) }

// Relock follows a sync.Cond's Wait. It gives the lock back until its turn, as if the goroutine had woken late.
func Relock(gate int, lock sync.Locker) {
	if ask(looking, gate, 0) != nil {
		lock.Unlock()
		Step(gate)
		lock.Lock()
	}
}

// Delay is At for the delay of a sleep or a timer, which it may lengthen: Go promises only that none fires early.
func Delay(gate int, delay time.Duration) time.Duration {
	if t := ask(passing, gate, 0); t != nil && t.due > 0 {
		return max(delay, time.Duration(t.due-elapsed()))
	}
	return delay
}

// question is what a goroutine asks the conductor.
type question uint8

const (
	passing  question = iota // may it go on?
	choosing                 // which is its next turn at this select?
	looking                  // is this gate its next?
	taking                   // was this the right case?
	moving                   // nothing: it only says that it is not blocked
)

type arrival struct {
	question    question
	gate, index int
	goroutine   int64
	// answered is unlocked by the conductor. A channel would not do, since it may not leave a synctest bubble.
	answered sync.Mutex
	answer   *turn
}

var arrivals = make(chan *arrival, 1024)

// ask returns the goroutine's turn, or nil if the schedule has none here.
//
//go:norace
//go:noinline
func ask(q question, gate, index int) *turn {
	a := &arrival{question: q, gate: gate, index: index, goroutine: ownNumber()}
	if a.goroutine == 1 && isInitialising() {
		return nil
	}
	hideFromRaces()
	defer showToRaces()
	isFree := lifted.Load()
	if isFree {
		a.question = moving
	}
	a.answered.Lock()
	showToRaces()
	handOver(unsafe.Pointer(a))
	hideFromRaces()
	if isFree {
		select {
		case arrivals <- a:
		default:
		}
		runtime.Gosched() // nothing is preempted while the clock stands still
		return nil
	}
	arrivals <- a
	a.answered.Lock()
	return a.answer
}

func (a *arrival) reply(t *turn) {
	a.answer = t
	a.answered.Unlock()
}
