package exhaustive

import (
	"cmp"
	"go2pins/graph"
	"go2pins/search"
	"go2pins/wire"
	"slices"
)

// examineEdges reports what the last levels showed for the first time.
func (x *exploration) examineEdges() {
	var lessons []search.Lessons
	for _, w := range x.workers {
		lessons = append(lessons, w.describer.Lessons())
	}
	x.s.Learn(lessons...)
	var fresh []search.Symptom
	for _, w := range x.workers {
		for symptom := range w.describer.Sightings() {
			if !x.examined[symptom] {
				x.examined[symptom], fresh = true, append(fresh, symptom)
			}
		}
	}
	slices.SortFunc(fresh, func(a, b search.Symptom) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Places, b.Places))
	})
	for _, symptom := range fresh {
		// The first of a kind is offered in any case, since it is likely to be the shortest.
		anywhere := search.Symptom{Kind: symptom.Kind}
		if x.s.IsNew(symptom) || x.s.Wants(symptom.Kind) && !x.examined[anywhere] {
			x.examined[anywhere] = true
			x.s.Offer(symptom, x.s.ScheduleAlong(x.options, x.pathToFirst(symptom), nil))
		}
	}
}

// pathToFirst prefers a way without stalls, which is easier to believe.
func (x *exploration) pathToFirst(symptom search.Symptom) (way []graph.Arc) {
	for _, withStalls := range []bool{false, true} {
		d, end := x.g.AsDigraph(withStalls), uint32(0)
		if symptom.Kind == wire.KindDeadlock || symptom.Kind == wire.KindLeak {
			way, end = d.PathTo(graph.Root, nil, func(n graph.Node) bool {
				l, _ := x.g.Open(n, nil)
				return l.Symptom == symptom.Places && search.BlockedKind(l.Returned) == symptom.Kind
			})
		} else {
			way = d.Path(graph.Root, nil, func(a *graph.Arc) bool { return a.Kind.Symptom == symptom.Places })
		}
		if way != nil || end != 0 {
			break
		}
	}
	return way
}
