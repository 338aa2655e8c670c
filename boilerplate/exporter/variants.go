package main

import (
	"bytes"
	"go/build"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// pureTags are those by which packages commonly offer Go in place of their assembly, or of the runtime's insides.
var pureTags = []string{"purego", "noasm", "math_big_pure_go", "safe", "nounsafe"}

// choosePureGo gives a package with assembly or go:linkname the files that do without, if it has such a variant. Only that package
// sees the tags, so all others stay as `go test` builds them. The standard library also does without cgo.
func (l *loader) choosePureGo(p *pkg) {
	if p.isChosen {
		return
	}
	p.isChosen = true
	if p.isModel || p.isOutside() || p.Error != nil || isPlatformBound(p) || !needsVariant(p) {
		return
	}
	context := build.Default
	context.CgoEnabled, context.BuildTags = false, slices.Concat(l.req.Tags, pureTags)
	variant, err := context.ImportDir(p.Dir, 0)
	if err == nil && !p.Standard && hasAssembly(p.Dir, variant.SFiles) {
		// One without such a tag may still have files for the processors that it has no assembly for.
		context.GOARCH, context.ToolTags = "mips64le", nil
		variant, err = context.ImportDir(p.Dir, 0)
	}
	if err != nil || !p.Standard && hasAssembly(p.Dir, variant.SFiles) || len(variant.GoFiles) == 0 {
		return
	}
	tests := slices.DeleteFunc(slices.Clone(p.GoFiles), func(name string) bool { return !strings.HasSuffix(name, "_test.go") })
	if len(tests) > 0 || p.isUsers() && len(p.files) > 0 {
		return // its own tests may well be about the assembly
	}
	var missing []string
	for _, imported := range variant.Imports {
		id := imported
		if mapped, ok := p.ImportMap[imported]; ok {
			id = mapped
		} else if p.Standard && strings.HasPrefix(imported, "golang.org/") {
			id = path.Join("vendor", imported)
		}
		if !slices.Contains(p.Imports, id) {
			missing = append(missing, id)
		}
	}
	if unknown := slices.DeleteFunc(slices.Clone(missing), func(id string) bool { return l.byID[id] != nil }); len(unknown) > 0 {
		packages, err := l.req.list([]string{"-deps", "-json=" + listedFields}, unknown)
		if err != nil || slices.ContainsFunc(packages, func(p *listed) bool { return p.Error != nil }) {
			return
		}
		l.add(packages)
	}
	p.Imports = slices.DeleteFunc(append(p.Imports, missing...), func(id string) bool { return id == "C" || id == "runtime/cgo" })
	p.GoFiles, p.CgoFiles = variant.GoFiles, nil
}

func needsVariant(p *pkg) bool {
	if p.Standard {
		return len(p.SFiles)+len(p.CgoFiles) > 0
	}
	return hasAssembly(p.Dir, p.SFiles) || !p.isUsers() && slices.Contains(p.Imports, "unsafe") && mention(p.Dir, p.GoFiles, "\n//go:linkname ")
}

// hasAssembly is false of an empty file, which only lets a package declare functions without bodies.
func hasAssembly(folder string, files []string) bool { return mention(folder, files, "TEXT") }

func mention(folder string, files []string, text string) bool {
	return slices.ContainsFunc(files, func(name string) bool {
		source, _ := os.ReadFile(filepath.Join(folder, name))
		return bytes.Contains(source, []byte(text))
	})
}

// isPlatformBound reports a package whose assembly is the way to the kernel or the processor, or is modelled.
func isPlatformBound(p *pkg) bool {
	return p.path == "syscall" || p.path == "math" || p.path == "sync/atomic" || strings.HasPrefix(p.path, "golang.org/x/sys/")
}
