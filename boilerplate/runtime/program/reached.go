package program

// The one thing here that changes: which concurrent operations of the user's some run of this process has come to.

// MarkReached is called by generated code. It writes only once, so that threads can share the memory.
func (p *Program) MarkReached(site SiteID) {
	if !p.reached[site].Load() {
		p.reached[site].Store(true)
	}
}

func (p *Program) ReachedSites() (sites []SiteID) {
	for id := range p.reached {
		if p.reached[id].Load() {
			sites = append(sites, SiteID(id))
		}
	}
	return sites
}

// ForgetReached is for the start of an entry's search.
func (p *Program) ForgetReached() { clear(p.reached) }
