package main

import (
	"cmp"
	"go/token"
	"go/types"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// standardSources is where a model says that the standard library lies, wherever Go is installed.
const standardSources = "/usr/local/go/src"

// symbolOf is what Go's runtime would know of f, a function of package p.
func (e *exporter) symbolOf(f *ssa.Function, p *pkg) *functionSymbol {
	if p == nil {
		return nil
	}
	s := &functionSymbol{Package: linkerPath(publicPath(p.path)), Name: e.symbolName(f), Command: p.Name == "main", Hidden: isWrapper(f)}
	if !s.Hidden {
		s.File, s.Line = e.position(f.Pos(), p)
	}
	if !p.isModel || s.Hidden {
		return s
	}
	declared := e.modelDirective(f, "frame")
	for _, words := range declared {
		if name, file, ok := strings.Cut(words, " "); ok {
			s.Frames = append(s.Frames, declaredFrame{name, path.Join(standardSources, file)})
		}
	}
	outermost := f
	for outermost.Parent() != nil {
		outermost = outermost.Parent()
	}
	s.Rough = declared == nil
	s.Hidden = declared != nil || publicPath(p.path) == p.path || !token.IsExported(outermost.Name())
	return s
}

// sourceOf is the path by which Go's runtime would know a library's file.
func sourceOf(name string, p *pkg) string {
	if p.Standard || p.isModel {
		return path.Join(standardSources, publicPath(p.path), filepath.Base(name))
	}
	return filepath.ToSlash(name[len(filepath.VolumeName(name)):])
}

// linkerPath escapes the dots after the last slash, as in gopkg.in/yaml%2ev3.
func linkerPath(importPath string) string {
	folder, last := path.Split(importPath)
	return folder + strings.ReplaceAll(last, ".", "%2e")
}

// symbolName is the compiler's name for f within its package, where it has inlined no closure's function.
func (e *exporter) symbolName(f *ssa.Function) string {
	if f.Parent() != nil {
		owner := f.Parent()
		for isLoopBody(owner) {
			owner = owner.Parent()
		}
		if _, isKnown := e.closureSuffixes[f]; !isKnown {
			e.numberClosures(owner)
		}
		return e.symbolName(owner) + e.closureSuffixes[f]
	}
	if number, isInit := strings.CutPrefix(f.Name(), "init#"); isInit {
		count, _ := strconv.Atoi(number)
		return "init." + strconv.Itoa(count-1)
	}
	object, _ := f.Object().(*types.Func)
	if object == nil {
		return f.Name()
	}
	const typeArguments = "[...]"
	name, signature := object.Name(), object.Origin().Signature()
	if signature.TypeParams().Len() > 0 {
		name += typeArguments
	}
	if len(f.FreeVars) > 0 {
		name += "-fm"
	}
	if signature.Recv() == nil {
		return name
	}
	pointer, isPointer := types.Unalias(signature.Recv().Type()).(*types.Pointer)
	base := signature.Recv().Type()
	if isPointer {
		base = pointer.Elem()
	}
	named, ok := types.Unalias(base).(*types.Named)
	if !ok {
		return name
	}
	receiver := named.Obj().Name()
	if named.TypeParams().Len() > 0 {
		receiver += typeArguments
	}
	if isPointer {
		receiver = "(*" + receiver + ")"
	}
	return receiver + "." + name
}

func isLoopBody(f *ssa.Function) bool { return f.Synthetic == "range-over-func yield" }

// numberClosures counts the function literals and the bodies of ranges over functions, each in the order of the source.
func (e *exporter) numberClosures(owner *ssa.Function) {
	all := slices.Clone(owner.AnonFuncs)
	for i := 0; i < len(all); i++ {
		if isLoopBody(all[i]) {
			all = append(all, all[i].AnonFuncs...)
		}
	}
	slices.SortStableFunc(all, func(a, b *ssa.Function) int { return cmp.Compare(a.Pos(), b.Pos()) })
	counts := map[string]int{}
	for _, f := range all {
		prefix := ".func"
		switch {
		case isLoopBody(f):
			prefix = "-range"
		case isLoopDefersOwn(f.Syntax()):
			prefix = ".deferwrap"
		case owner.Parent() != nil:
			prefix = "."
		}
		counts[prefix]++
		e.closureSuffixes[f] = prefix + strconv.Itoa(counts[prefix])
	}
}
