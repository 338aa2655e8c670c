package portfolio

import (
	"go2pins/wire"
	"sync/atomic"
	"time"
)

// patience ends a search early that is not worth more time. Like the time limit, it only cuts a search short: it has no
// say in which steps are made, so a counterexample does not depend on it.
type patience struct {
	start   time.Time
	outlook atomic.Pointer[wire.Outlook]
}

const impatient = "its share of the time was up (set a timeout to search for longer)"

// hope is the factor by which a proof may be sooner than it seems.
const hope = 2

// watch counts from the end of the initialisation.
func (p *portfolio) watch() {
	p.start = time.Now()
	p.outlook.Store(&wire.Outlook{ShowsNews: true})
	limits := p.s.Patience
	if limits == nil {
		return
	}
	go func() {
		for range time.Tick(20 * time.Millisecond) {
			allowed, outlook := limits.Least, p.outlook.Load()
			if outlook.ShowsNews {
				allowed = max(allowed, limits.WithNews)
			}
			if outlook.ProofSeconds != 0 {
				allowed = max(allowed, limits.NearProof)
			}
			if time.Since(p.start).Seconds() > allowed && !p.s.HasLead() {
				p.s.Interrupt(impatient)
				return
			}
		}
	}()
}

// lookAhead comes after each round.
func (p *portfolio) lookAhead() {
	factor := min(p.explorerFactor(), p.proverFactor())
	outlook := wire.Outlook{ShowsNews: p.sampler.ShowsNews()}
	if seconds := factor * time.Since(p.start).Seconds(); seconds <= hope*p.s.Seconds {
		outlook.ProofSeconds = seconds
	}
	p.outlook.Store(&outlook)
}

// lastOutlook is nil unless patience has ended the search.
func (p *portfolio) lastOutlook() *wire.Outlook {
	if p.s.WhyStopped() != impatient || p.isProved() {
		return nil
	}
	return p.outlook.Load()
}
