package sampling

import (
	"go2pins/machine"
	"slices"
)

// sighting is an ordering that a run has shown, or one that it suggests, with the step from which on to look for it.
type sighting struct {
	ordering
	step int
	// isUnordered says that nothing but the aim itself ordered the two steps in that run.
	isUnordered bool
}

// visit is the last step from one place with one aim.
type visit struct {
	place  machine.SiteID
	step   int
	moment machine.Moment
}

const (
	// remembered is the number of places that are kept for each aim.
	remembered = 6
	// mostSightings bounds what one run adds; later runs add the rest.
	mostSightings = 400
)

// watcher lists the orderings of one run that its guide does not know, and the suspects: the orderings that would come
// about if a step were put off until after a later one with the same aim. Of two locks that are taken in both orders,
// for example, that makes each goroutine hold one.
type watcher struct {
	// known is only read while runs are under way.
	known           map[ordering]standing
	own             map[ordering]standing
	visits          map[machine.Aim][]visit
	shown, suspects []sighting
}

type standing uint8

const (
	unknown standing = iota
	suspected
	shown
)

func newWatcher(known map[ordering]standing) *watcher {
	return &watcher{known: known, own: map[ordering]standing{}, visits: map[machine.Aim][]visit{}}
}

// before is told of each move of a goroutine.
func (w *watcher) before(m *machine.Machine, move machine.Move, step int) {
	slot, aim := int(move.Slot), m.AimOf(move)
	mine := visit{m.PlaceAt(slot), step, m.MomentAt(slot)}
	if w.note(&w.shown, shown, sighting{ordering: ordering{0, mine.place}, step: step}); aim == 0 || mine.place == 0 {
		return
	}
	visits := w.visits[aim]
	for i, earlier := range visits {
		if earlier.moment.Goroutine == mine.moment.Goroutine {
			continue
		}
		if i == len(visits)-1 {
			w.note(&w.shown, shown, sighting{ordering: ordering{earlier.place, mine.place}, step: step})
		}
		w.note(&w.suspects, suspected, sighting{ordering{mine.place, earlier.place}, earlier.step, !m.Follows(slot, earlier.moment)})
	}
	if visits = slices.DeleteFunc(visits, func(v visit) bool { return v.place == mine.place }); len(visits) == remembered {
		visits = slices.Delete(visits, 0, 1)
	}
	w.visits[aim] = append(visits, mine)
}

func (w *watcher) note(list *[]sighting, as standing, s sighting) {
	if w.known[s.ordering] < as && w.own[s.ordering] < as && len(*list) < mostSightings {
		w.own[s.ordering], *list = as, append(*list, s)
	}
}
