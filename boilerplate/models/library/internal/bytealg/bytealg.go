// Package bytealg models the searches that Go writes in assembly.
package bytealg

const native = "a primitive runs only inside a model"

// MaxLen makes bytes and strings leave every search to this package.
var MaxLen = 1<<63 - 1

func Cutover(int) int { return 0 }

func Compare(a, b []byte) int    { return CompareString(string(a), string(b)) }
func Equal(a, b []byte) bool     { return string(a) == string(b) }
func Count(b []byte, c byte) int { return CountString(string(b), c) }
func Index(a, b []byte) int      { return IndexString(string(a), string(b)) }

func IndexByteString(s string, c byte) int { return IndexString(s, string([]byte{c})) }

//go2pins:native machine.IndexString leaf
func IndexString(a, b string) int { panic(native) }

func CompareString(a, b string) int {
	if a < b {
		return -1
	} else if a > b {
		return 1
	}
	return 0
}

func CountString(s string, c byte) (n int) {
	for i := range len(s) {
		if s[i] == c {
			n++
		}
	}
	return n
}

func LastIndexByteString(s string, c byte) int { return LastIndexByte([]byte(s), c) }

func LastIndexRabinKarp(_ any, s, separator []byte) int {
	i := len(s) - len(separator)
	for i >= 0 && !Equal(s[i:i+len(separator)], separator) {
		i--
	}
	return i
}

func IndexByte(b []byte, c byte) int {
	for i, other := range b {
		if other == c {
			return i
		}
	}
	return -1
}

func LastIndexByte(b []byte, c byte) int {
	i := len(b) - 1
	for i >= 0 && b[i] != c {
		i--
	}
	return i
}

// MakeNoZero rounds the capacity up, as append does.
func MakeNoZero(n int) []byte { return append([]byte{}, make([]byte, n)...) }
