package machine

// A range may visit a key that is deleted and added again once more, or not at all. A map has no trace of its past, so that
// equal maps are equal states. The machine therefore remembers its latest deletions outside the state, where they can
// only add an assumption. They are exact along one run, which is how sampling goes.

type reinsertions [1 << 10]deletion

type deletion struct {
	hash   uint64
	class  ClassID
	isBack bool
}

func (r *reinsertions) at(hash uint64) *deletion { return &r[hash%uint64(len(r))] }

func (r *reinsertions) noteDeleted(class ClassID, hash uint64) {
	if !r.has(class, hash) {
		*r.at(hash) = deletion{hash, class, false}
	}
}

func (r *reinsertions) noteAdded(class ClassID, hash uint64) {
	if d := r.at(hash); d.hash == hash && d.class == class {
		d.isBack = true
	}
}

func (r *reinsertions) has(class ClassID, hash uint64) bool {
	return *r.at(hash) == deletion{hash, class, true}
}

// forget is for a key with which a range starts.
func (r *reinsertions) forget(class ClassID, hash uint64) {
	if d := r.at(hash); d.hash == hash && d.class == class {
		*d = deletion{}
	}
}
