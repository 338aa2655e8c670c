package main

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// stub is a function of the user's with a go2pins:stub directive.
type stub struct {
	name string
	fn   *ssa.Function
	pkg  *pkg
}

// addStubs lets the user's stubs win over models, and a package's own over those of the configuration's files.
func (e *exporter) addStubs(packages []*pkg) error {
	taken := map[string]stub{}
	for _, s := range e.replaced.stubs {
		if e.testVariants[s.pkg] != nil {
			continue
		}
		target, err := e.resolve(s, packages)
		if err == nil && target != nil {
			err = e.checkStub(s, target, taken[fullName(target)])
		}
		if err != nil {
			return fmt.Errorf("%s: the stub %s %w", e.fset.Position(s.fn.Pos()), s.fn.Name(), err)
		}
		if target == nil {
			continue
		}
		name := fullName(target)
		if _, isTaken := taken[name]; !isTaken {
			e.replaced.hidden[s.fn], e.replaced.functions[name], taken[name] = e.replaced.functions[name], s.fn, s
		}
	}
	return nil
}

// resolve returns nil for a function of a package that exists but is no part of this program.
func (e *exporter) resolve(s stub, packages []*pkg) (*types.Func, error) {
	name := strings.NewReplacer("(", "", ")", "", "*", "").Replace(s.name)
	if f := lookUpFunction(s.pkg.types, name); f != nil {
		return f, nil
	}
	// A path may have dots of its own, so both "path.Func" and "path.Type.Method" are tried.
	var paths []string
	for path := name; len(paths) < 2 && strings.LastIndex(path, ".") > strings.LastIndex(path, "/"); {
		path = path[:strings.LastIndex(path, ".")]
		paths = append(paths, path)
	}
	for _, p := range packages {
		for _, path := range paths {
			if p.path != path && (path != "main" || p.Name != "main") {
				continue
			}
			if f := lookUpFunction(p.types, name[len(path)+1:]); f != nil {
				return f, nil
			}
			return nil, fmt.Errorf("names %s, but package %s declares no such function or method", s.name, path)
		}
	}
	if s.pkg.isStubs && slices.Contains(paths, "main") || slices.ContainsFunc(paths, e.exists) {
		return nil, nil
	}
	return nil, fmt.Errorf("names %q, which is in no package. Write the import path in full, as in os/exec.Cmd.Run", s.name)
}

func (l *loader) exists(path string) bool {
	if p := l.byID[path]; p != nil {
		return p.Error == nil
	}
	if path == "" || strings.Contains(path, "...") {
		return false
	}
	found, _ := l.req.list([]string{"-find", "-json=ImportPath,Error"}, []string{path})
	return len(found) == 1 && found[0].ImportPath == path && found[0].Error == nil
}

func lookUpFunction(p *types.Package, name string) *types.Func {
	first, method, isMethod := strings.Cut(name, ".")
	object := p.Scope().Lookup(first)
	if _, isType := object.(*types.TypeName); isMethod && !isType {
		return nil
	} else if isMethod {
		object, _, _ = types.LookupFieldOrMethod(object.Type(), true, p, method)
	}
	f, _ := object.(*types.Func)
	return f
}

func (e *exporter) checkStub(s stub, target *types.Func, earlier stub) error {
	signature := target.Signature()
	wanted := slices.Collect(signature.Params().Variables())
	if receiver := signature.Recv(); receiver != nil {
		wanted = slices.Insert(wanted, 0, receiver)
	}
	switch {
	case earlier.fn != nil && earlier.pkg.isStubs == s.pkg.isStubs:
		return fmt.Errorf("names %s, as %s does at %s", s.name, earlier.fn.Name(), e.fset.Position(earlier.fn.Pos()))
	case target == s.fn.Object():
		return fmt.Errorf("names itself. The directive belongs above the function that stands in")
	case signature.Recv() != nil && types.IsInterface(signature.Recv().Type()):
		return fmt.Errorf("names %s, a method of an interface. Name that of the type behind it", s.name)
	case signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0:
		return fmt.Errorf("names %s, which is generic. Stub a function that calls it or that it calls", s.name)
	}
	expected := types.NewSignatureType(nil, nil, nil, types.NewTuple(wanted...), signature.Results(), signature.Variadic())
	if s.fn.TypeParams().Len() > 0 || e.tuple(parameterTypes(s.fn)...) != e.id(expected.Params()) ||
		e.id(s.fn.Signature.Results()) != e.id(expected.Results()) {
		return fmt.Errorf("must be a %s to stand in for %s", types.TypeString(expected, (*types.Package).Name), s.name)
	}
	return nil
}

// findTestVariants finds the packages that are in the program twice, because a file of stubs imports the plain form of
// one that the test has in another. Only the test's has variables and an initialisation.
func (e *exporter) findTestVariants(packages []*pkg) {
	e.testVariants = map[*pkg]*pkg{}
	for _, p := range packages {
		if plain := e.byID[p.path]; plain != nil && plain != p {
			e.testVariants[plain] = p
		}
	}
}
