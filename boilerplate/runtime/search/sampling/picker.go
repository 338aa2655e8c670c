package sampling

import (
	"math/rand/v2"

	"go2pins/machine"
)

// picker chooses the moves of one sampled run.
type picker struct {
	random           *rand.Rand
	redraw, stalling float64
	// priorities and blocked are by goroutine number; blocked has the turn in which it was last found so.
	priorities []float64
	blocked    []int
	turn       int
	streak     int
	last       int
}

// demote lets all others go before the goroutine that ran last, which may be spinning.
func (p *picker) demote() {
	if p.last < len(p.priorities) {
		p.priorities[p.last] = -float64(p.turn)
	}
}

func (p *picker) pick(m *machine.Machine) (machine.Move, bool) {
	if p.turn++; p.random.Float64() < p.stalling && m.CanStall() && m.HasDeadline() {
		moves := m.Moves()
		for moves[0].Slot >= 0 {
			moves = moves[1:]
		}
		return moves[p.random.IntN(len(moves))], true
	}
	for {
		best, id := -1, 0
		for slot := range m.Slots() {
			other := m.ID(slot)
			for len(p.priorities) <= other {
				p.priorities, p.blocked = append(p.priorities, p.random.Float64()), append(p.blocked, 0)
			}
			if p.blocked[other] != p.turn && (best < 0 || p.priorities[other] > p.priorities[id]) && m.MayMove(slot) {
				best, id = slot, other
			}
		}
		if best < 0 {
			moves := m.Moves()
			if len(moves) == 0 {
				return machine.Move{}, false
			}
			return moves[0], true
		}
		moves := m.MovesOf(best)
		if p.blocked[id] = p.turn; len(moves) == 0 {
			continue
		}
		if p.streak++; id != p.last {
			p.streak, p.last = 0, id
		}
		if p.random.Float64() < p.redraw {
			p.priorities[id] = p.random.Float64()
		} else if p.streak > 0 && p.streak%1_000 == 0 {
			p.demote()
		}
		return moves[p.random.IntN(len(moves))], true
	}
}
