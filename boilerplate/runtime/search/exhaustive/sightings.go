package exhaustive

import (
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
	for _, kind := range search.BuiltInKinds {
		if !x.examined[kind] && x.s.Wants(kind) && slices.ContainsFunc(x.workers, func(w *worker) bool { return w.describer.HasSeen(kind) }) {
			x.examined[kind] = true
			x.s.Confirm(kind, x.s.ScheduleAlong(x.options, x.pathToFirst(kind), nil))
		}
	}
}

// pathToFirst prefers a way without stalls, which is easier to believe.
func (x *exploration) pathToFirst(kind wire.Kind) (way []graph.Arc) {
	for _, withStalls := range []bool{false, true} {
		d, end := x.g.AsDigraph(withStalls), uint32(0)
		if kind == wire.KindDeadlock || kind == wire.KindLeak {
			way, end = d.PathTo(graph.Root, nil, func(n graph.Node) bool {
				l, edges := x.g.Open(n, nil)
				return len(edges) == 0 && l.Accountable != 0 && search.BlockedKind(l.Returned) == kind
			})
		} else {
			way = d.Path(graph.Root, nil, func(a *graph.Arc) bool {
				k := a.Kind
				return kind == wire.KindRace && k.Race || kind == wire.KindTestFailure && k.Fails || kind == wire.KindPanic && k.Panics
			})
		}
		if way != nil || end != 0 {
			break
		}
	}
	return way
}
