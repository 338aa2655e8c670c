package main

import (
	"fmt"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	modelsPrefix = "go2pins/models/"
	// The model of the package P is libraryPrefix + P.
	libraryPrefix = modelsPrefix + "library/"
	fuzzingPath   = modelsPrefix + "fuzzing"
	supportPath   = modelsPrefix + "support"
)

func (l *loader) modelOf(path string) *pkg { return l.byID[libraryPrefix+path] }

// addModels lists the packages under boilerplate/models, and the standard packages that they import.
func (l *loader) addModels() error {
	standard := map[string]bool{}
	err := filepath.WalkDir(l.req.Models, func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		// The exporter is built by the Go whose library is modelled, so its release tags are the right ones.
		if applies, err := build.Default.MatchFile(filepath.Split(file)); !applies {
			return err
		}
		header, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		relative, _ := filepath.Rel(l.req.Models, filepath.Dir(file))
		id := path.Join(modelsPrefix, filepath.ToSlash(relative))
		if l.byID[id] == nil {
			about := &listed{ImportPath: id, Name: header.Name.Name, Dir: filepath.Dir(file), DepOnly: true}
			l.byID[id] = &pkg{listed: about, path: id, isModel: true}
		}
		model := l.byID[id]
		model.GoFiles = append(model.GoFiles, filepath.Base(file))
		for _, spec := range header.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			model.Imports = append(model.Imports, imported)
			if !strings.HasPrefix(imported, modelsPrefix) {
				standard[imported] = true
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	packages, err := l.req.listStandard(slices.Sorted(maps.Keys(standard)))
	l.add(packages)
	return err
}

// addStubFiles makes a package of each file of stubs that the configuration names.
func (l *loader) addStubFiles() error {
	for i, file := range l.req.Stubs {
		packages, err := l.req.list([]string{"-deps", "-json=" + listedFields}, []string{file})
		if err != nil {
			return err
		}
		own := packages[len(packages)-1]
		own.ImportPath = fmt.Sprintf("stubs%d", i+1)
		l.add(packages)
		l.byID[own.ImportPath].isStubs = true
		l.stubs = append(l.stubs, l.byID[own.ImportPath])
	}
	return nil
}

// publicPath is the path under which the checked program knows a package: a model has that of its original.
func publicPath(path string) string { return strings.TrimPrefix(path, libraryPrefix) }
