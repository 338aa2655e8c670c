package sampling

import (
	"math/rand/v2"
	"slices"

	"go2pins/machine"
)

// picker chooses the moves of one sampled run. Each goroutine has a random priority, and the highest that can run does.
type picker struct {
	// rest has the twists that are yet to come.
	rest recipe
	twist
	random *rand.Rand
	// priorities and blocked are by goroutine number; blocked has the turn in which it was last found so.
	priorities []float64
	blocked    []int
	// turn counts the steps since the set-up.
	turn         int
	streak, last int
	hold         hold
	// couldStall says that a goroutine was held in vain, while the clock could have advanced.
	couldStall bool
}

// hold keeps a goroutine from going on. That is always a schedule that Go allows, and it ends before it could be taken
// for a deadlock.
type hold struct {
	goroutine, until int
	aim              machine.Aim
}

// longestHold ends a hold while the others only poll.
const longestHold = 3_000

// demote lets all others go before the goroutine that ran last, which may be spinning.
func (p *picker) demote() {
	if p.last < len(p.priorities) {
		p.priorities[p.last] = -float64(p.turn)
	}
}

func (p *picker) pick(m *machine.Machine) (machine.Move, bool) {
	for ; len(p.rest) > 0 && p.rest[0].step <= p.turn; p.rest = p.rest[1:] {
		p.adopt(p.rest[0])
	}
	if p.turn++; p.hold.goroutine != 0 && p.turn > p.hold.until {
		p.release()
	}
	if p.random.Float64() < p.stalling {
		if move, ok := p.stall(m); ok {
			return move, true
		}
	}
	for {
		if move, ok := p.highest(m); ok {
			if !p.startsHold(m, move) {
				p.account(m, move)
				return move, true
			}
		} else if p.hold.goroutine == 0 {
			return p.idle(m)
		} else if move, ok := p.stall(m); ok && p.mayStall {
			return move, true
		} else {
			p.couldStall = p.couldStall || ok
			p.release()
			clear(p.blocked)
		}
	}
}

// adopt keeps the priorities for a twist that holds a goroutine, so that the run comes to the same place.
func (p *picker) adopt(t twist) {
	if p.twist, p.hold = t, (hold{}); t.wanted.then == 0 {
		p.random = randomOf(t.seed)
		p.priorities, p.blocked = p.priorities[:0], p.blocked[:0]
	}
}

func (p *picker) stall(m *machine.Machine) (machine.Move, bool) {
	if !m.CanStall() {
		return machine.Move{}, false
	}
	return p.anyOf(slices.DeleteFunc(m.Moves(), func(move machine.Move) bool { return move.Slot != machine.Stall }))
}

// idle makes the move that is left when no goroutine can run.
func (p *picker) idle(m *machine.Machine) (machine.Move, bool) {
	return p.anyOf(slices.DeleteFunc(m.Moves(), func(move machine.Move) bool { return move.Slot == machine.Stall }))
}

func (p *picker) anyOf(moves []machine.Move) (machine.Move, bool) {
	if len(moves) == 0 {
		return machine.Move{}, false
	}
	return moves[p.random.IntN(len(moves))], true
}

func (p *picker) highest(m *machine.Machine) (machine.Move, bool) {
	for {
		best, id := -1, 0
		for slot := range m.Slots() {
			other := m.ID(slot)
			for len(p.priorities) <= other {
				p.priorities, p.blocked = append(p.priorities, p.random.Float64()), append(p.blocked, 0)
			}
			if p.blocked[other] != p.turn && (best < 0 || p.priorities[other] > p.priorities[id]) && other != p.hold.goroutine && m.MayMove(slot) {
				best, id = slot, other
			}
		}
		if best < 0 {
			return machine.Move{}, false
		}
		moves := m.MovesOf(best)
		if p.blocked[id] = p.turn; p.hold.goroutine != 0 {
			moves = slices.DeleteFunc(moves, func(move machine.Move) bool {
				return m.ID(int(move.Slot)) == p.hold.goroutine || move.Partner >= 0 && m.ID(int(move.Partner)) == p.hold.goroutine
			})
		}
		if move, ok := p.anyOf(moves); ok {
			if p.streak++; id != p.last {
				p.streak, p.last = 0, id
			}
			return move, true
		}
	}
}

func (p *picker) startsHold(m *machine.Machine, move machine.Move) bool {
	if p.wanted.then == 0 || p.hold.goroutine != 0 || m.PlaceAt(int(move.Slot)) != p.wanted.then {
		return false
	}
	p.hold = hold{m.ID(int(move.Slot)), p.turn + longestHold, m.AimOf(move)}
	// A stall that is spent by chance is not there for the hold.
	p.random, p.stalling = randomOf(p.seed), 0
	p.blocked[p.last] = 0
	return true
}

// release lets the held goroutine go first.
func (p *picker) release() {
	p.priorities[p.hold.goroutine] = float64(1 + p.turn)
	p.hold, p.wanted = hold{}, ordering{}
}

// account prepares the next turn, just before a move is made.
func (p *picker) account(m *machine.Machine, move machine.Move) {
	if p.random.Float64() < p.redraw {
		p.priorities[p.last] = p.random.Float64()
	} else if p.streak > 0 && p.streak%1_000 == 0 {
		p.demote()
	}
	if !p.partialOrder && p.hold.goroutine == 0 {
		return
	}
	aim := m.AimOf(move)
	for slot := 0; p.partialOrder && aim != 0 && slot < m.Slots(); slot++ {
		if m.AimsAt(slot, aim) {
			p.priorities[m.ID(slot)] = p.random.Float64()
		}
	}
	if p.hold.goroutine != 0 && aim == p.hold.aim && m.PlaceAt(int(move.Slot)) == p.wanted.first {
		p.release()
	}
}
