package machine

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
)

// Program is a generated model: its functions, and the tables that src/compile/codegen/tables.ts writes.
type Program struct {
	Functions []func(*Machine) `json:"-"`
	Names     []string
	Packages  []string
	Types     []*Type
	Selectors []Selector
	Sites     []Site
	Shapes    []Shape
	// Globals are the classes of the variables, which are the objects from firstGlobal on.
	Globals []ClassID
	Files   []File
	// Strings holds all constant strings.
	Strings []byte
	Starts  map[string]int
	Support struct{ Panic, Fault int }
	Atoms   []int
	IOSize  int
	// Polls says that the program can see that a lock is held without waiting for it.
	Polls   bool
	GoDebug string

	classes []class
	// helpers has the functions that call a method named Helper.
	helpers    map[int]bool
	callClass  ClassID
	panicClass ClassID
	// cell is the type reflect.cell, if the program has it.
	cell TypeID
}

type File struct {
	Path string
	Own  bool
}

// Site is a place in the generated code.
type Site struct {
	Function   int
	File, Line int
	// Subject and Callee are the source's words for what is used and called here. A method's name starts with a dot.
	Subject, Callee string
	// Type is that of the value that is stored here.
	Type TypeID
	// Resumes says that a frame can be suspended here; Retries, that the operation is then repeated.
	Resumes, Retries bool
	// Live has the word index and the type of each variable that is saved.
	Live  []uint32
	Class ClassID
	Cases []Case
	// Default says that a select does not block.
	Default bool

	own      bool
	words    []uint32
	pointers []uint32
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

// NewProgram reads the tables.
func NewProgram(tables []byte, functions []func(*Machine)) *Program {
	p := &Program{Functions: functions, helpers: map[int]bool{}}
	if err := json.Unmarshal(tables, p); err != nil {
		panic(err)
	}
	for id, t := range p.Types {
		t.ID, t.Kind = TypeID(id), kinds[t.KindName]
		if t.Package == "reflect" && t.Name == "cell" {
			p.cell = t.ID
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
	for i := range p.Sites {
		site := &p.Sites[i]
		site.own = p.Files[site.File].Own
		if site.Callee == ".Helper" {
			p.helpers[site.Function] = true
		}
		for pair := range slices.Chunk(site.Live, 2) {
			t := p.Types[pair[1]]
			for _, offset := range t.pointers {
				site.pointers = append(site.pointers, uint32(len(site.words))+offset/8)
			}
			for word := range words(t.Size) {
				site.words = append(site.words, pair[0]+word)
			}
		}
	}
	p.makeClasses()
	return p
}

// Setting reports whether the program's GODEBUG has a setting such as "asynctimerchan=1".
func (p *Program) Setting(setting string) bool {
	return slices.Contains(strings.Split(p.GoDebug, ","), setting)
}

// Location is a line of the checked program.
type Location struct {
	File string `json:"file"`
	Line int    `json:"line"`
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
