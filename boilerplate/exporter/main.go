// The exporter type-checks Go packages and prints the SSA form of what their entries can reach, as JSON. It decides
// what needs Go's syntax or type checker, which docs/architecture.md lists. The analysis of the IR and the generation of
// code are in src/compile. The types that it prints are defined in src/wire/exporter.ts.
//
// It talks in lines of JSON: it reads a request, prints the packages with their entries, reads a selection (formulae
// may stand in the source, so the atoms are known only now), and prints one export for each selected package. It
// waits while its output is not read, and so is at most one package ahead.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
)

func main() {
	// Nearly all that is allocated stays alive until the end, so the collections of a small heap only cost time. The
	// ballast puts them off, and takes no memory since it is never touched.
	ballast := make([]byte, 192<<20)
	defer runtime.KeepAlive(ballast)
	if err := serve(json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func serve(in *json.Decoder, out *json.Encoder) error {
	in.DisallowUnknownFields()
	var req request
	if err := in.Decode(&req); err != nil {
		return err
	}
	if req.Points != nil {
		return out.Encode(findPoints(&req))
	}
	l, err := newLoader(&req)
	if err != nil {
		return out.Encode(listing{Error: err.Error()})
	}
	if err := out.Encode(l.listing()); err != nil {
		return err
	}
	var selected []selection
	if err := in.Decode(&selected); err != nil {
		return err
	}
	var roots []*root
	for _, s := range selected {
		r := l.root(s.Package)
		for _, p := range r.scopes() {
			if p.atomTexts = s.Atoms; len(s.Atoms) > 0 {
				p.Imports = append(p.Imports, callsPath)
			}
		}
		roots = append(roots, r)
	}
	if err := l.prepare(roots); err != nil {
		return err
	}
	for i, r := range roots {
		result := export{Package: r.Path}
		if err := l.check(r); errors.As(err, new(libraryFault)) {
			return err
		} else if err != nil {
			result.Error = err.Error()
		} else if !selected[i].CheckOnly {
			if program, err := exportProgram(l, r); err != nil {
				result.Error = err.Error()
			} else {
				result.Program = program
			}
		}
		if err := out.Encode(result); err != nil {
			return err
		}
	}
	return nil
}
