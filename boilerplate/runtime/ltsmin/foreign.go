package ltsmin

import (
	"go2pins/fingerprint"
	"go2pins/machine"
	"go2pins/search"
	"go2pins/search/sampling"
	"go2pins/wire"
	"slices"
)

// Foreign is a search whose states another back end explores, in other processes. It keeps what that back end must
// not decide: the terms of each exploration, the samples, and the replay of what was found.
type Foreign struct {
	*search.Search
	// sampled is kept apart from the search's findings, so that the back end looks for each kind itself.
	sampled search.Findings
	sampler *sampling.Sampler
	// settled are the kinds that the back end has shown, or need not look for again.
	settled map[wire.Kind]bool
}

// Terms are what all processes of one exploration must agree on.
type Terms struct {
	Options machine.Options
	Waits   []fingerprint.Fingerprint
}

func NewForeign(model *machine.Model, request *wire.Request) *Foreign {
	return &Foreign{Search: search.New(model, request), sampled: search.Findings{}, settled: map[wire.Kind]bool{}}
}

// Prepare initialises the packages and takes the first samples.
func (f *Foreign) Prepare() {
	f.StartClock()
	f.Boot()
	f.sampler = sampling.New(f.Search)
	f.Sample(sampling.FirstSteps)
}

// Sample takes further random schedules.
func (f *Foreign) Sample(steps int64) {
	own := f.SwapFindings(f.sampled)
	f.sampler.Spend(f.sampler.Steps() + steps)
	f.SwapFindings(own)
}

// Sought lists the built-in kinds that the back end has yet to look for.
func (f *Foreign) Sought() []wire.Kind {
	return slices.DeleteFunc(slices.Clone(f.Checks), func(kind wire.Kind) bool { return f.settled[kind] || !f.Seeks(kind) })
}

func (f *Foreign) Settle(kind wire.Kind) { f.settled[kind] = true }

// Terms leave out which memory races while a race is sought: a race is flagged only on memory not yet known for one.
func (f *Foreign) Terms() Terms {
	options := f.Snapshot()
	options.Stop = nil
	if slices.Contains(f.Sought(), wire.KindRace) {
		for i := range options.Knowledge {
			options.Knowledge[i].Racy = 0
		}
	}
	return Terms{options, f.Waits()}
}

// Outdates reports that something which matters has been learned since the terms were made.
func (f *Foreign) Outdates(terms Terms) bool {
	return terms.Options.Knowledge.Clone().Merge(f.Terms().Options.Knowledge)
}

// isSettled reports whether every property has been violated, by the back end or by a sample.
func (f *Foreign) isSettled() bool {
	decided := f.IsDecided()
	own := f.SwapFindings(f.sampled)
	defer f.SwapFindings(own)
	return decided || f.IsDecided()
}

// AdoptSamples adds the violations that only samples have shown, and lists the kinds of which the back end has shown none.
func (f *Foreign) AdoptSamples() (kinds []wire.Kind) {
	for _, kind := range search.BuiltInKinds {
		if f.Seeks(kind) && f.sampled[kind] != nil {
			kinds = append(kinds, kind)
		}
	}
	f.Adopt(f.sampled)
	return kinds
}
