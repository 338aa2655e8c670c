// Package program is what a model knows without running: the layout of its types, its sites, and the classes of its
// objects. It has no part in a state.
package program

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
)

// Program holds the tables that src/compile/codegen/tables.ts writes.
type Program struct {
	Names    []string
	Packages []string
	// Symbols are there only if the program can ask about its stacks or functions.
	Symbols   []*Symbol
	Types     []*Type
	Selectors []Selector
	Sites     []Site
	Shapes    []Shape
	// Globals are the classes of the variables, which are the objects from firstGlobal on.
	Globals   []ClassID
	Omissible []Initializer
	Files     []File
	// Strings holds all constant strings.
	Strings []byte `json:"-"`
	Starts  map[string]int
	Support struct{ Panic, Fault int }
	Atoms   []int
	IOSize  int
	// Polls says that the program can see that a lock is held without waiting for it.
	Polls   bool
	GoDebug string
	// Places is explained at unpackSites.
	Places []byte `json:"-"`
	// Bytecode is for package interpreter.
	Bytecode []byte `json:"-"`
	// Residents has the functions with which a library starts goroutines that wait for work.
	Residents map[int]bool

	own       map[int]bool
	entrances map[int]SiteID
	reached   []atomic.Bool
	Classes   []Class
	// Helpers has the functions that declare themselves test helpers.
	Helpers    map[int]bool
	CallClass  ClassID
	PanicClass ClassID
	// Cell is the type with Cell, if the program has it.
	Cell TypeID
}

// Initializer is a part of a package's initialisation, with the numbers of the variables that it may change.
type Initializer struct {
	Package string
	Own     bool
	Changes []int
}

// Symbol is what Go's runtime would know of a function. src/wire/exporter.ts documents it.
type Symbol struct {
	Package, Name          string
	File, Line             int
	Command, Hidden, Rough bool
	Frames                 []Frame
}

// Frame is one of Go's that a model stands for.
type Frame struct{ Name, File string }

type File struct {
	Path string
	// Source is the absolute path of a library's file.
	Source string
	Own    bool
	// Model marks the support of the library models, which Go would not have in a stack trace.
	Model bool
	// Ours marks every file of a model, which the user cannot open.
	Ours bool
}

// Callee is what the source calls at a site.
type Callee struct {
	Name string
	// Target is the name by which a stub would ask for it, if it is a library's function.
	Target string
	// Method says that the site's subject is the receiver; otherwise it is the first argument.
	Method bool
	// Unnamed says that the source has no words for the subject, which is then described by its type.
	Unnamed bool
	Role    Role
}

// Role is what a call is for, where a counterexample has its own words for that.
type Role string

const (
	RoleLock       Role = "lock"
	RoleUnlock     Role = "unlock"
	RoleReadLock   Role = "readLock"
	RoleReadUnlock Role = "readUnlock"
	RoleTryLock    Role = "tryLock"
	RoleWait       Role = "wait"
	RoleSignal     Role = "signal"
	RoleBroadcast  Role = "broadcast"
	RoleDone       Role = "done"
	RoleClose      Role = "close"
	RoleHelper     Role = "helper"
)

// Site is a place in the generated code.
type Site struct {
	Function   int
	File, Line int
	// Column is set only at a gate: a place before which real Go can be made to wait.
	Column int
	// Subject is the source's words for what is used here.
	Subject string
	Callee  Callee
	// Type is that of the value that is stored here.
	Type TypeID
	// Resumes says that a frame can be suspended here; Retries, that the operation is then repeated.
	Resumes, Retries bool
	// Live has the word index and the type of each variable that is saved.
	Live  []uint32
	Class ClassID
	Cases []Case
	// Defers says that a function runs its deferred calls here.
	Defers bool
	// Panics says that a function calls the built-in panic here, and keeps its frame.
	Panics bool
	// Initializes says that the start of an entry has the packages initialised here.
	Initializes bool
	// Default says that a select does not block.
	Default bool

	Own      bool
	Words    []uint32
	Pointers []uint32
}

type SiteID int32

// Case is one channel operation of a select. Its channel lies at Offset among the operands, and its value follows.
type Case struct {
	Send bool
	// Used says that the program looks at the value that it receives.
	Used    bool
	Offset  uint32
	Elem    TypeID
	Subject string
	Line    int
}

// Read panics at a field that it does not know, since generator and runtime then disagree.
func Read(tables []byte) *Program {
	p := &Program{Helpers: map[int]bool{}, own: map[int]bool{}, entrances: map[int]SiteID{}}
	lines := bytes.Split(tables, []byte("\n"))
	for i, data := range []*[]byte{&p.Strings, &p.Places, &p.Bytecode} {
		var err error
		if *data, err = base64.StdEncoding.AppendDecode(nil, bytes.Trim(lines[1+i], "\"\r")); err != nil {
			panic(err)
		}
	}
	in := json.NewDecoder(bytes.NewReader(lines[0]))
	in.DisallowUnknownFields()
	if err := in.Decode(p); err != nil {
		panic(err)
	}
	for id, t := range p.Types {
		t.ID, t.Kind = TypeID(id), kinds[t.KindName]
		if t.Cell {
			p.Cell = t.ID
		}
	}
	for _, t := range p.Types {
		p.analyse(t)
		if elem := p.Types[t.Elem]; t.Kind == reflect.Pointer && t.Name == "" {
			elem.Pointer = t.ID
		} else if t.Kind == reflect.Func { // reflection can call it, with a receiver
			p.IOSize = max(p.IOSize, int(p.Types[t.Params].Size)+8, int(p.Types[t.Results].Size))
		}
	}
	p.unpackSites()
	for i := range p.Sites {
		site := &p.Sites[i]
		if site.Own = p.Files[site.File].Own; site.Own {
			p.own[site.Function] = true
		}
		if site.Callee.Role == RoleHelper {
			p.Helpers[site.Function] = true
		}
		if site.Initializes {
			p.entrances[site.Function] = SiteID(i)
		}
	}
	p.reached = make([]atomic.Bool, len(p.Sites))
	p.makeClasses()
	return p
}

// Entrance is the site at which an entry waits for the packages to be initialised.
func (p *Program) Entrance(entry string) SiteID { return p.entrances[p.Starts[entry]] }

// IsOwn reports that a function is the user's.
func (p *Program) IsOwn(function int) bool { return p.own[function] }

// Setting reports whether the program's GODEBUG has a setting such as "asynctimerchan=1".
func (p *Program) Setting(setting string) bool {
	return slices.Contains(strings.Split(p.GoDebug, ","), setting)
}

// Location is a line of the checked program.
type Location struct {
	File string
	Line int
}

// Locate returns nil for a site that has no line.
func (p *Program) Locate(site SiteID) *Location {
	if s := &p.Sites[site]; s.Line != 0 {
		return &Location{p.Files[s.File].Path, s.Line}
	}
	return nil
}

var kinds = func() map[string]reflect.Kind {
	byName := map[string]reflect.Kind{"pointer": reflect.Pointer, "unsafePointer": reflect.UnsafePointer, "tuple": reflect.Struct}
	for kind := reflect.Invalid; kind <= reflect.UnsafePointer; kind++ {
		byName[kind.String()] = kind
	}
	return byName
}()
