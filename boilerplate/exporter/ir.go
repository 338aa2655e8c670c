package main

// These types mirror src/compile/frontend/ir.ts, which documents them.

type program struct {
	Types     []*irType      `json:"types"`
	Selectors []selector     `json:"selectors"`
	Functions []*function    `json:"functions"`
	Globals   []global       `json:"globals"`
	Files     []file         `json:"files"`
	Inits     []int          `json:"inits"`
	Omissible []omissible    `json:"omissible"`
	Starts    map[string]int `json:"starts"`
	Support   map[string]int `json:"support"`
	Yield     *instruction   `json:"yield"`
	Atoms     []*atom        `json:"atoms"`
	Variables []string       `json:"variables"`
	Locals    map[string]int `json:"locals"`
	Package   string         `json:"packageName"`
	Declared  []string       `json:"declared"`
	GoDebug   string         `json:"godebug"`
}

type omissible struct {
	Package string `json:"package"`
	Own     bool   `json:"own"`
	Changes []int  `json:"changes"`
}

type irType struct {
	Kind       string   `json:"kind"`
	Size       int64    `json:"size"`
	Align      int64    `json:"align"`
	Text       string   `json:"text"`
	Name       string   `json:"name,omitempty"`
	Package    string   `json:"package,omitempty"`
	Elem       int      `json:"elem,omitempty"`
	Key        int      `json:"key,omitempty"`
	Length     int64    `json:"length,omitempty"`
	Direction  int      `json:"direction,omitempty"`
	Fields     []field  `json:"fields,omitempty"`
	Params     int      `json:"params,omitempty"`
	Results    int      `json:"results,omitempty"`
	Variadic   bool     `json:"variadic,omitempty"`
	Methods    []method `json:"methods,omitempty"`
	Live       bool     `json:"live,omitempty"`
	Cell       bool     `json:"cell,omitempty"`
	RoughText  bool     `json:"roughText,omitempty"`
	Underlying int      `json:"underlying,omitempty"`
}

type field struct {
	Name     string `json:"name,omitempty"`
	Package  string `json:"package,omitempty"`
	Type     int    `json:"type"`
	Offset   int64  `json:"offset"`
	Tag      string `json:"tag,omitempty"`
	Embedded bool   `json:"embedded,omitempty"`
}

type method struct {
	Selector int `json:"selector"`
	Function int `json:"function,omitempty"`
}

type selector struct {
	Name    string `json:"name"`
	Package string `json:"package,omitempty"`
	Type    int    `json:"type"`
}

type global struct {
	Name    string `json:"name"`
	Type    int    `json:"type"`
	Own     bool   `json:"own,omitempty"`
	Package string `json:"package"`
}

type file struct {
	Path  string `json:"path"`
	Own   bool   `json:"own,omitempty"`
	Model bool   `json:"model,omitempty"`
	Ours  bool   `json:"ours,omitempty"`
}

type function struct {
	Name      string         `json:"name"`
	Package   string         `json:"package"`
	Origin    string         `json:"origin"`
	Role      string         `json:"role,omitempty"`
	Wrapper   bool           `json:"wrapper,omitempty"`
	Params    int            `json:"params"`
	Captures  int            `json:"captures"`
	Results   int            `json:"results"`
	Registers []int          `json:"registers"`
	Names     map[int]string `json:"names,omitempty"`
	Blocks    []*block       `json:"blocks"`
	Recover   int            `json:"recover,omitempty"`
}

type block struct {
	Instructions []*instruction `json:"instructions"`
	Successors   []int          `json:"successors"`
}

// operand is a register's number, or one of the three structs below.
type operand any

type constantOperand struct {
	Constant string `json:"constant"`
	Type     int    `json:"type"`
}

type globalOperand struct {
	Global int `json:"global"`
}

type functionOperand struct {
	Function int `json:"function"`
}

type instruction struct {
	Op      string    `json:"op"`
	To      *int      `json:"to,omitempty"`
	Args    []operand `json:"args"`
	File    int       `json:"file,omitempty"`
	Line    int       `json:"line,omitempty"`
	Column  int       `json:"column,omitempty"`
	Subject string    `json:"subject,omitempty"`
	Callee  *callee   `json:"callee,omitempty"`

	Name     string       `json:"name,omitempty"`
	Type     int          `json:"type,omitempty"`
	Offset   *int64       `json:"offset,omitempty"`
	Selector *int         `json:"selector,omitempty"`
	From     []int        `json:"from,omitempty"`
	Cases    []selectCase `json:"cases,omitempty"`
	Stack    operand      `json:"stack,omitempty"`
	CommaOk  bool         `json:"commaOk,omitempty"`
	Blocking bool         `json:"blocking,omitempty"`
	Yields   bool         `json:"yields,omitempty"`
	Traits   []string     `json:"traits,omitempty"`
}

type callee struct {
	Name    string `json:"name"`
	Method  bool   `json:"method,omitempty"`
	Unnamed bool   `json:"unnamed,omitempty"`
	Role    string `json:"role,omitempty"`
}

type selectCase struct {
	Send    bool   `json:"send"`
	Subject string `json:"subject"`
	Line    int    `json:"line"`
}
