package main

import (
	"fmt"
	"go/ast"
	"path"
	"path/filepath"
	"slices"
)

// These types mirror src/confirm/points.ts, which documents them.

type pointsReply struct {
	Error  string         `json:"error,omitempty"`
	IsTest bool           `json:"isTest"`
	Entry  *pointedFile   `json:"entry,omitempty"`
	Files  []*pointedFile `json:"files"`
}

type pointedFile struct {
	Name         string  `json:"name"`
	Path         string  `json:"path"`
	Package      string  `json:"package"`
	GoVersion    string  `json:"goVersion"`
	ClauseEnd    int     `json:"clauseEnd"`
	Points       []point `json:"points"`
	Module       string  `json:"module"`
	ModuleFolder string  `json:"moduleFolder"`
}

func findPoints(req *request) *pointsReply {
	reply := &pointsReply{Files: []*pointedFile{}}
	if err := reply.fill(req); err != nil {
		reply.Error = err.Error()
	}
	return reply
}

func (reply *pointsReply) fill(req *request) error {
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
	reply.IsTest = r.Entries[index].IsTest
	for _, p := range l.closure(r) {
		for _, file := range p.files {
			if p.canBeRewritten() {
				reply.add(l, p, file, r.Entries[index])
			}
		}
	}
	return nil
}

func (reply *pointsReply) add(l *loader, p *pkg, file *ast.File, entry *entry) {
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
		bare := described
		reply.Entry = &bare
	}
	// A package that is compiled once more for a test has the same files.
	isListed := slices.ContainsFunc(reply.Files, func(f *pointedFile) bool { return f.Name == name })
	if slices.Contains(l.req.Points.Files, name) && !isListed {
		described.Points = pointsOf(file, source, p.info)
		reply.Files = append(reply.Files, &described)
	}
}
