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
