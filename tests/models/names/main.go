// Command names lists the exported names of some packages of the Go that runs it, with an expression that uses each.
package main

import (
	"encoding/json"
	"go/importer"
	"go/token"
	"go/types"
	"log"
	"os"
	"strconv"
	"strings"
)

type name struct {
	Name       string `json:"name"`
	Expression string `json:"expression"`
	// Members are the exported fields of a struct, or the methods of an interface.
	Members []string `json:"members,omitempty"`
}

func instance(parameters *types.TypeParamList) string {
	var arguments []string
	for p := range parameters.TypeParams() {
		if types.Satisfies(types.Typ[types.Int], p.Constraint().Underlying().(*types.Interface)) {
			arguments = append(arguments, "int")
		} else {
			arguments = append(arguments, "error")
		}
	}
	if arguments == nil {
		return ""
	}
	return "[" + strings.Join(arguments, ", ") + "]"
}

func ofType(t *types.Named, full, expression string) []name {
	whole := name{Name: full, Expression: "new(" + expression + ")"}
	switch under := t.Underlying().(type) {
	case *types.Struct:
		for field := range under.Fields() {
			if field.Exported() {
				whole.Members = append(whole.Members, field.Name())
			}
		}
	case *types.Interface:
		for method := range under.Methods() {
			if method.Exported() {
				whole.Members = append(whole.Members, method.Name())
			}
		}
	}
	all := []name{whole}
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if method := selection.Obj().(*types.Func); method.Exported() {
			selected := method.Name() + instance(method.Signature().TypeParams())
			all = append(all, name{Name: full + "." + method.Name(), Expression: "(*" + expression + ")." + selected})
		}
	}
	return all
}

// The package of each argument is to be imported as p0, p1 and so on.
func main() {
	var all []name
	packages := importer.ForCompiler(token.NewFileSet(), "gc", nil)
	for i, path := range os.Args[1:] {
		p, err := packages.Import(path)
		if err != nil {
			log.Fatal(err)
		}
		for _, short := range p.Scope().Names() {
			if !token.IsExported(short) {
				continue
			}
			full, expression := path+"."+short, "p"+strconv.Itoa(i)+"."+short
			switch object := p.Scope().Lookup(short).(type) {
			case *types.Func:
				all = append(all, name{Name: full, Expression: expression + instance(object.Signature().TypeParams())})
			case *types.Var:
				all = append(all, name{Name: full, Expression: "&" + expression})
			case *types.TypeName:
				if t, ok := object.Type().(*types.Named); ok {
					all = append(all, ofType(t, full, expression+instance(t.TypeParams()))...)
				}
			}
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(all); err != nil {
		log.Fatal(err)
	}
}
