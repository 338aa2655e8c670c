package trace

import (
	"slices"
	"strings"

	"go2pins/machine"
	"go2pins/wire"
)

// Where goroutines are, in terms of the source: no frame of a model, and a deferred call at its defer statement.

const deepestStack = 24

// inFunction is one goroutine's use of a function or a site.
type inFunction struct {
	goroutine int32
	function  int
}

type atSite struct {
	goroutine int32
	site      machine.SiteID
}

// unwinding stands for the function of a model that runs deferred calls for a panic or Goexit.
const unwinding = -1

func (r *Recorder) Deferring(g *machine.Goroutine, site machine.SiteID) {
	r.deferring[inFunction{g.ID(), r.m.Sites[site].Function}] = site
	if g.IsUnwinding() && r.isInModel(g) {
		r.deferring[inFunction{g.ID(), unwinding}] = site
	}
}

// isInModel reports that the innermost saved frame is one that called a panic or Goexit, and not a deferred function.
func (r *Recorder) isInModel(g *machine.Goroutine) bool {
	for site := range r.m.Frames(g) {
		if r.runsDefers(site) {
			return false
		}
	}
	return true
}

func (r *Recorder) runsDefers(id machine.SiteID) bool {
	site := &r.m.Sites[id]
	return site.Retries && r.m.Files[site.File].Model
}

// KeepStacks asks for the stacks of the accesses at some sites.
func (r *Recorder) KeepStacks(sites []machine.SiteID) { r.racing = sites }

func (r *Recorder) WantsStack(site machine.SiteID) bool { return slices.Contains(r.racing, site) }

func (r *Recorder) keepStack(g *machine.Goroutine, site machine.SiteID) {
	if r.WantsStack(site) {
		r.stacks[atSite{g.ID(), site}] = r.sitesOf(g)
	}
}

func (r *Recorder) isShown(id machine.SiteID) bool {
	site := &r.m.Sites[id]
	return site.Line != 0 && !r.m.Files[site.File].Ours
}

// atDefer turns the end of a function into the defer statement whose call g is in.
func (r *Recorder) atDefer(g *machine.Goroutine, id machine.SiteID) machine.SiteID {
	if deferred := r.deferring[inFunction{g.ID(), r.m.Sites[id].Function}]; r.m.Sites[id].Defers && deferred != 0 {
		return deferred
	}
	return id
}

// sitesOf lists g's saved frames, innermost first.
func (r *Recorder) sitesOf(g *machine.Goroutine) (sites []machine.SiteID) {
	for id := range r.m.Frames(g) {
		if g.IsUnwinding() && r.runsDefers(id) {
			id = r.deferring[inFunction{g.ID(), unwinding}]
		}
		if id = r.atDefer(g, id); r.isShown(id) {
			sites = append(sites, id)
		}
	}
	return sites
}

// ownOf is the innermost of the user's sites, or else the innermost.
func (r *Recorder) ownOf(sites []machine.SiteID) machine.SiteID {
	if len(sites) == 0 {
		return 0
	}
	return sites[max(slices.IndexFunc(sites, func(id machine.SiteID) bool { return r.m.Sites[id].Own }), 0)]
}

func (r *Recorder) placeOf(g *machine.Goroutine) machine.SiteID { return r.atDefer(g, r.m.PlaceOf(g)) }

func (r *Recorder) frame(id machine.SiteID) wire.Frame {
	at := r.place(id)
	return wire.Frame{Function: r.functionName(r.m.Sites[id].Function), File: at.File, Line: at.Line}
}

func (r *Recorder) stack(sites []machine.SiteID) (frames []wire.Frame) {
	for _, id := range sites {
		if r.isShown(id) && len(frames) < deepestStack {
			frames = append(frames, r.frame(id))
		}
	}
	return slices.Compact(frames)
}

// functionName turns "(*path.T[int]).f$1" into "(*T).f.func1", as Go's stack traces do, without the package.
func (r *Recorder) functionName(function int) string {
	var plain []rune
	depth := 0
	for _, c := range r.m.Names[function] {
		if c == '[' {
			depth++
		} else if c == ']' {
			depth--
		} else if depth == 0 {
			plain = append(plain, c)
		}
	}
	name := strings.Replace(string(plain), r.m.Packages[function]+".", "", 1)
	name = strings.TrimSuffix(strings.TrimSuffix(name, "$bound"), "$thunk")
	if outer, closures, ok := strings.Cut(name, "$"); ok {
		name = outer + ".func" + strings.ReplaceAll(closures, "$", ".")
	}
	return name
}
