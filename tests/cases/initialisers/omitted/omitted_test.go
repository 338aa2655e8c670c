// An initialiser that reaches something unsupported stops only the tests that use what it may change.
package omitted

import (
	"plugin"
	"testing"
)

func hasPlugin() bool {
	_, err := plugin.Open("extra.so") // at: TestUsesValue unsupported, TestUsesDerived unsupported, TestUsesCopy unsupported, TestUsesChanged unsupported
	return err == nil
}

var (
	before   = []int{1, 2}
	extended = len(before) > 0 && hasPlugin()
	derived  = describe()
	copied   = extended
	features = map[string]bool{}
)

func describe() string {
	if extended {
		return "extended"
	}
	return "plain"
}

func init() { features["extra"] = len(before) > before[0] && hasPlugin() }
func init() { before = append(before, 3) }

// want: verified
func TestIndependent(t *testing.T) {
	if len(before) != 3 {
		t.Fatal(before)
	}
}

// want: leak
func TestIndependentLeak(t *testing.T) {
	go func() { make(chan int) <- before[0] }() // at: TestIndependentLeak leak
}

// want: unsupported
func TestUsesValue(t *testing.T) { t.Log(extended) }

// want: unsupported
func TestUsesDerived(t *testing.T) { t.Log(derived) }

// want: unsupported
func TestUsesCopy(t *testing.T) { t.Log(copied) }

// want: unsupported
func TestUsesChanged(t *testing.T) { t.Log(features["extra"]) }
