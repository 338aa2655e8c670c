package main

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// Standard packages, with those below them, whose source is not read: they reach other programs or the runtime's
// insides. A function of theirs has a model or is unsupported.
var outside = []string{
	"fmt", "internal", "os/exec", "os/signal", "os/user", "plugin", "reflect", "runtime", "testing", "time/tzdata",
}

// Exceptions to outside.
var plainGo = []string{
	"internal/byteorder", "internal/chacha8rand", "internal/filepathlite", "internal/fmtsort",
	"internal/goarch", "internal/goos", "internal/goversion", "internal/itoa",
	"internal/lazyregexp", "internal/nettrace", "internal/oserror", "internal/saferio", "internal/singleflight",
	"internal/strconv", "internal/stringslite", "testing/fstest", "testing/iotest", "testing/quick", "testing/slogtest",
}

// Packages, with those below them, that keep goroutines waiting for work, such as those of a kept-alive connection.
var hosts = []string{"database/sql", "golang.org/x/net/http2", "net/http"}

func (p *pkg) isBelow(top string) bool { return p.path == top || strings.HasPrefix(p.path, top+"/") }

// isResident reports a function that no program can start itself, of a package that keeps goroutines.
func isResident(f *ssa.Function, p *pkg) bool {
	return p != nil && !p.isUsers() && slices.ContainsFunc(hosts, p.isBelow) && (f.Parent() != nil || f.Object() != nil && !isPublic(f))
}

func isPublic(f *ssa.Function) bool {
	receiver := receiverName(f.Object().(*types.Func))
	return f.Object().Exported() && (receiver == nil || receiver.Exported())
}

func (p *pkg) isOutside() bool {
	if len(p.CgoFiles) > 0 && !p.Standard {
		return true
	}
	return p.Standard && slices.ContainsFunc(outside, p.isBelow) && !slices.Contains(plainGo, p.path)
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
