package initialisers

import (
	"bytes"
	"encoding/gob"
	"testing"
)

// encoding/gob numbers its types in the initial values of variables that nothing reads.
// want: verified
func TestValuesComputedForTheirEffect(t *testing.T) {
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode(7); err != nil {
		t.Fatal(err)
	}
}
