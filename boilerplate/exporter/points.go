package main

import (
	"fmt"
	"go/ast"
	"path"
	"path/filepath"
	"slices"
)

func findPoints(req *request) pointsReply {
	sources := &pointedSources{Files: []pointedFile{}}
	if err := sources.fill(req); err != nil {
		return pointsReply{Error: err.Error()}
	}
	return pointsReply{Sources: sources}
}

func (sources *pointedSources) fill(req *request) error {
	l, err := newLoader(req)
	if err != nil {
		return err
	}
	if len(l.roots) != 1 {
		return fmt.Errorf("%v names %d packages, and not one", req.Patterns, len(l.roots))
	}
	r := l.roots[0]
	if err := l.prepare(l.roots); err != nil {
		return err
	}
	if err := l.check(r); err != nil {
		return err
	}
	index := slices.IndexFunc(r.Entries, func(e *entry) bool { return e.Name == req.Points.Entry })
	if index < 0 {
		return fmt.Errorf("package %s has no %s", r.Path, req.Points.Entry)
	}
	sources.IsTest = r.Entries[index].IsTest
	for _, p := range l.closure(r) {
		for _, file := range p.files {
			if p.canBeRewritten() {
				sources.add(l, p, file, r.Entries[index])
			}
		}
	}
	return nil
}

func (sources *pointedSources) add(l *loader, p *pkg, file *ast.File, entry *entry) {
	source := l.fset.File(file.Pos())
	name := source.Name()
	if !p.isUsers() {
		name = path.Join(p.path, filepath.Base(name))
	}
	described := pointedFile{name, source.Name(), p.path, p.info.FileVersions[file], source.Offset(file.Name.End()), []point{}, "", ""}
	if p.Module != nil {
		described.Module, described.ModuleFolder = p.Module.Path, p.Module.Dir
	}
	if source.Name() == entry.File {
		sources.Entry = described
	}
	// A package that is compiled once more for a test has the same files.
	isListed := slices.ContainsFunc(sources.Files, func(f pointedFile) bool { return f.Name == name })
	if slices.Contains(l.req.Points.Files, name) && !isListed {
		described.Points = pointsOf(file, source, p.info)
		sources.Files = append(sources.Files, described)
	}
}
