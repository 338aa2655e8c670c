package main

import (
	"encoding/binary"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
)

// Libraries have long tables of integers, which as code would be half of all that an HTTP client reaches. They are taken
// out of the syntax before it is type-checked, and filled in as data.

// shortestTable counts numbers.
const shortestTable = 6

var integerTypes = []string{"int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64", "byte", "rune"}

// cell is a number in a table: an element, or a field of one.
type cell struct {
	index int64
	field int
	value uint64
}

// tableFinder takes the tables out of one package.
type tableFinder struct {
	// fields has those of each type that a table's elements may have. An integer is its own one field.
	fields map[string][]string
	tables map[string][]cell
}

// takeTables finds the literals such as `[...]uint16{…}` in the initial values of variables. Their elements may also be
// structs of integers. It returns their contents by the names of the variables, now without a value, that hold them.
func takeTables(files []*ast.File) map[string][]cell {
	f := tableFinder{map[string][]string{}, map[string][]cell{}}
	for _, name := range integerTypes {
		f.fields[name] = []string{""}
	}
	for _, file := range files {
		for _, spec := range specsOf(file, token.TYPE) {
			declared := spec.(*ast.TypeSpec)
			if slices.Contains(integerTypes, declared.Name.Name) {
				return nil
			}
			f.fields[declared.Name.Name] = integerFields(declared.Type)
		}
	}
	for _, file := range files {
		added := &ast.GenDecl{TokPos: file.Package, Tok: token.VAR}
		for _, spec := range specsOf(file, token.VAR) {
			v := spec.(*ast.ValueSpec)
			if len(v.Values) == 1 {
				f.takeArray(v)
			}
			for i := range v.Values {
				f.takeSlices(&v.Values[i], added)
			}
		}
		if added.Specs != nil {
			file.Decls = append(file.Decls, added)
		}
	}
	return f.tables
}

func specsOf(file *ast.File, keyword token.Token) (specs []ast.Spec) {
	for _, decl := range file.Decls {
		if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == keyword {
			specs = append(specs, decl.Specs...)
		}
	}
	return specs
}

func (f *tableFinder) takeArray(v *ast.ValueSpec) {
	if literal, ok := v.Values[0].(*ast.CompositeLit); ok && v.Type == nil {
		if array, ok := literal.Type.(*ast.ArrayType); ok && array.Len != nil && f.take(literal, array, v.Names[0].Name) {
			v.Type, v.Values = array, nil
		}
	}
}

// takeSlices gives each table that is a slice an array of its own. It looks only inside other literals, which are
// evaluated once.
func (f *tableFinder) takeSlices(place *ast.Expr, added *ast.GenDecl) {
	switch expr := (*place).(type) {
	case *ast.UnaryExpr:
		if inner, ok := expr.X.(*ast.CompositeLit); ok {
			f.takeSlicesIn(inner, added)
		}
	case *ast.KeyValueExpr:
		f.takeSlices(&expr.Value, added)
	case *ast.CompositeLit:
		name := ownPrefix + "table" + strconv.Itoa(len(f.tables))
		if array, ok := expr.Type.(*ast.ArrayType); ok && array.Len == nil && f.take(expr, array, name) {
			added.Specs = append(added.Specs, &ast.ValueSpec{Names: []*ast.Ident{{NamePos: expr.Pos(), Name: name}}, Type: array})
			*place = &ast.SliceExpr{X: &ast.Ident{NamePos: expr.Pos(), Name: name}, Lbrack: expr.Lbrace, Rbrack: expr.Rbrace}
		} else {
			f.takeSlicesIn(expr, added)
		}
	}
}

func (f *tableFinder) takeSlicesIn(literal *ast.CompositeLit, added *ast.GenDecl) {
	for i := range literal.Elts {
		f.takeSlices(&literal.Elts[i], added)
	}
}

// take keeps the contents of a literal that is a table, and gives its type a length if it has none.
func (f *tableFinder) take(literal *ast.CompositeLit, array *ast.ArrayType, name string) bool {
	element, ok := array.Elt.(*ast.Ident)
	if !ok || f.fields[element.Name] == nil || name == "_" {
		return false
	}
	cells, length, ok := cellsOf(literal, f.fields[element.Name])
	if !ok || len(cells) < shortestTable {
		return false
	}
	if _, isCounted := array.Len.(*ast.Ellipsis); isCounted || array.Len == nil {
		array.Len = &ast.BasicLit{ValuePos: array.Lbrack, Kind: token.INT, Value: strconv.FormatInt(length, 10)}
	}
	f.tables[name] = cells
	return true
}

// integerFields is nil unless the type is a struct of integers.
func integerFields(typ ast.Expr) (names []string) {
	structure, ok := typ.(*ast.StructType)
	if !ok {
		return nil
	}
	for _, field := range structure.Fields.List {
		if name, ok := field.Type.(*ast.Ident); !ok || !slices.Contains(integerTypes, name.Name) || field.Names == nil {
			return nil
		}
		for _, name := range field.Names {
			if names = append(names, name.Name); name.Name == "_" {
				return nil
			}
		}
	}
	return names
}

func cellsOf(table *ast.CompositeLit, fields []string) (cells []cell, length int64, ok bool) {
	var index int64
	for _, element := range table.Elts {
		if pair, isPair := element.(*ast.KeyValueExpr); isPair {
			key, ok := integerOf(pair.Key)
			if !ok {
				return nil, 0, false
			}
			index, element = int64(key), pair.Value
		}
		parts := []ast.Expr{element}
		if structure, isStruct := element.(*ast.CompositeLit); isStruct {
			parts = structure.Elts
		}
		for field, part := range parts {
			if pair, isPair := part.(*ast.KeyValueExpr); isPair {
				field, part = slices.Index(fields, types.ExprString(pair.Key)), pair.Value
			}
			value, ok := integerOf(part)
			if !ok || field < 0 || field >= len(fields) {
				return nil, 0, false
			}
			cells = append(cells, cell{index, field, value})
		}
		index++
		length = max(length, index)
	}
	return cells, length, true
}

func integerOf(expr ast.Expr) (uint64, bool) {
	literal, ok := expr.(*ast.BasicLit)
	if !ok || literal.Kind != token.INT {
		return 0, false
	}
	value, err := strconv.ParseUint(literal.Value, 0, 64)
	return value, err == nil
}

// fillTable makes the function that gives a global its cells.
func (e *exporter) fillTable(id int, cells []cell) {
	array := e.all[e.out.Globals[id].Type]
	element := e.all[array.Elem]
	data := make([]byte, array.Size)
	for _, c := range cells {
		offset, size := c.index*element.Size, element.Size
		if element.Kind == "struct" {
			offset, size = offset+element.Fields[c.field].Offset, e.all[element.Fields[c.field].Type].Size
		}
		if offset >= 0 && offset < array.Size {
			var word [8]byte
			binary.LittleEndian.PutUint64(word[:], c.value)
			copy(data[offset:offset+size], word[:])
		}
	}
	b := e.synthesize("table "+e.out.Globals[id].Name, nil, types.NewTuple())
	b.emit(&instruction{Op: "call", Args: []operand{e.reference(e.support("FillTable")), globalOperand{id}, e.stringConstant(string(data))}})
	e.embeddings = append(e.embeddings, b.finish())
}
