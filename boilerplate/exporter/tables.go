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

const shortestTable = 32

var integerTypes = []string{"int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64", "byte", "rune"}

// cell is a number in a table: an element, or a field of one.
type cell struct {
	index int64
	field int
	value uint64
}

// takeTables finds the variables such as `var t = [...]uint16{…}`, whose elements may also be structs of integers.
func takeTables(files []*ast.File) map[string][]cell {
	// The fields of each type that a table may have. An integer is its own one field.
	fields := map[string][]string{}
	for _, name := range integerTypes {
		fields[name] = []string{""}
	}
	var variables []*ast.ValueSpec
	for _, file := range files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok {
				for _, spec := range decl.Specs {
					if t, ok := spec.(*ast.TypeSpec); ok && slices.Contains(integerTypes, t.Name.Name) {
						return nil
					} else if ok {
						fields[t.Name.Name] = integerFields(t.Type)
					} else if v, ok := spec.(*ast.ValueSpec); ok && decl.Tok == token.VAR && len(v.Values) == 1 && v.Type == nil {
						variables = append(variables, v)
					}
				}
			}
		}
	}
	tables := map[string][]cell{}
	for _, v := range variables {
		literal, ok := v.Values[0].(*ast.CompositeLit)
		if !ok || len(literal.Elts) < shortestTable {
			continue
		}
		array, ok := literal.Type.(*ast.ArrayType)
		if !ok || array.Len == nil {
			continue
		}
		element, _ := array.Elt.(*ast.Ident)
		if element == nil || fields[element.Name] == nil {
			continue
		}
		if cells, length, ok := cellsOf(literal, fields[element.Name]); ok {
			if _, isCounted := array.Len.(*ast.Ellipsis); isCounted {
				array.Len = &ast.BasicLit{ValuePos: array.Len.Pos(), Kind: token.INT, Value: strconv.FormatInt(length, 10)}
			}
			tables[v.Names[0].Name], v.Type, v.Values = cells, array, nil
		}
	}
	return tables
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
