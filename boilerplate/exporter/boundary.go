package main

import (
	"go/types"
	"slices"
	"strings"
)

// Standard packages, with those below them, whose source is not read: they reach the outside world or the runtime's
// insides. A function of theirs has a model or is unsupported.
var outside = []string{
	"crypto/internal", "crypto/rand", "crypto/tls", "crypto/x509", "debug", "fmt", "go", "internal", "log/syslog", "net",
	"os", "plugin", "reflect", "runtime", "syscall", "testing", "time/tzdata", "vendor", "weak",
}

// Exceptions to outside.
var plainGo = []string{
	"go/ast", "go/constant", "go/internal/scannerhooks", "go/scanner", "go/token", "internal/byteorder", "internal/itoa",
	"internal/oserror", "internal/saferio", "internal/strconv", "internal/stringslite", "internal/filepathlite",
	"net/netip", "net/url", "testing/iotest", "testing/quick", "testing/fstest",
}

func (p *pkg) isOutside() bool {
	if len(p.CgoFiles) > 0 && !p.Standard {
		return true
	}
	below := func(top string) bool { return p.path == top || strings.HasPrefix(p.path, top+"/") }
	return p.Standard && slices.ContainsFunc(outside, below) && !slices.Contains(plainGo, p.path)
}

// Packages whose functions of plain values depend on nothing else, so that the model can call them natively.
var purePackages = []string{"math", "math/bits", "math/cmplx", "strconv", "strings", "unicode", "unicode/utf8", "unicode/utf16"}

// isPure reports whether f can run as a black box.
func isPure(f *types.Func) bool {
	signature := f.Signature()
	if f.Pkg() == nil || !f.Exported() || signature.Recv() != nil || !slices.Contains(purePackages, f.Pkg().Path()) {
		return false
	}
	// Repeat can ask for any amount of memory, which only the model's own allocator can refuse.
	if f.Name() == "Repeat" {
		return false
	}
	for v := range signature.Params().Variables() {
		if !isPlain(v.Type()) {
			return false
		}
	}
	for v := range signature.Results().Variables() {
		if !isPlain(v.Type()) {
			return false
		}
	}
	return true
}

func isPlain(t types.Type) bool {
	basic, ok := types.Unalias(t).(*types.Basic)
	return ok && basic.Kind() != types.UnsafePointer
}
