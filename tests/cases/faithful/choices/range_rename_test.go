package choices

import (
	"sync"
	"testing"
)

// A range may visit a key that was added during it, which then gets the prefix twice.
// want: verified
// assumes: added to a map
func TestPrefixKeys(t *testing.T) {
	labels := map[string]int{"a": 1, "b": 2}
	var wg sync.WaitGroup
	wg.Go(func() {
		for key, value := range labels {
			labels["app."+key] = value
			delete(labels, key)
		}
	})
	wg.Wait()
	if labels["app.a"] != 1 || labels["app.b"] != 2 {
		t.Fatal(labels)
	}
}

// A key that is deleted and added again counts as a new one, which a range may pass over or visit a second time.
// want: verified
// assumes: deleted and added again
func TestKeyComesBack(t *testing.T) {
	counts, visits := map[string]int{"a": 1, "b": 2}, 0
	for key, count := range counts {
		delete(counts, key)
		counts[key] = count + 1
		visits++
	}
	if visits != 2 {
		t.Fatal(visits)
	}
}
