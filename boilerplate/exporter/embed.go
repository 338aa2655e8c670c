package main

import (
	"cmp"
	"go/ast"
	"go/types"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

func embedPatterns(doc *ast.CommentGroup) (patterns []string) {
	if doc == nil {
		return nil
	}
	for _, comment := range doc.List {
		rest, ok := strings.CutPrefix(comment.Text, "//go:embed")
		for rest = strings.TrimSpace(rest); ok && rest != ""; rest = strings.TrimSpace(rest) {
			word, err := strconv.QuotedPrefix(rest)
			pattern, _ := strconv.Unquote(word)
			if err != nil {
				word = strings.Fields(rest)[0]
				pattern = word
			}
			patterns, rest = append(patterns, pattern), rest[len(word):]
		}
	}
	return patterns
}

// embeds reports whether a pattern names a file, or a folder in which the file is not hidden.
func embeds(pattern, file string) bool {
	pattern, all := strings.CutPrefix(pattern, "all:")
	for ; file != "."; file = path.Dir(file) {
		if matches, _ := path.Match(pattern, file); matches {
			return true
		}
		if first := path.Base(file)[0]; !all && (first == '.' || first == '_') {
			break
		}
	}
	return false
}

// embed makes the function that fills a variable. `go list` has found the files of the whole package.
func (e *exporter) embed(p *pkg, g *ssa.Global, id int, patterns []string) {
	filler := "EmbedFile"
	switch g.Object().Type().Underlying().(type) {
	case *types.Basic:
		filler = "EmbedString"
	case *types.Slice:
		filler = "EmbedBytes"
	}
	files := slices.Concat(p.EmbedFiles, p.TestEmbedFiles, p.XTestEmbedFiles)
	if tested := e.byID[p.ForTest]; tested != nil && tested.Dir == p.Dir {
		files = slices.Concat(files, tested.TestEmbedFiles, tested.XTestEmbedFiles)
	}
	contents := map[string]string{}
	for _, file := range files {
		if slices.ContainsFunc(patterns, func(pattern string) bool { return embeds(pattern, file) }) {
			data, err := os.ReadFile(filepath.Join(p.Dir, file))
			contents[file], e.err = string(data), cmp.Or(e.err, err)
			for folder := path.Dir(file); folder != "." && filler == "EmbedFile"; folder = path.Dir(folder) {
				contents[folder+"/"] = ""
			}
		}
	}
	b := e.synthesize("embedding of "+g.Name(), nil, types.NewTuple())
	for _, name := range slices.SortedFunc(maps.Keys(contents), inEmbedOrder) {
		args := []operand{e.reference(e.support(filler)), globalOperand{id}, e.stringConstant(name), e.stringConstant(contents[name])}
		b.emit(&instruction{Op: "call", Args: args})
	}
	e.embeddings = append(e.embeddings, b.finish())
}

// inEmbedOrder is the order in which embed.FS searches: by folder, then by name.
func inEmbedOrder(a, b string) int {
	a, b = strings.TrimSuffix(a, "/"), strings.TrimSuffix(b, "/")
	return cmp.Or(cmp.Compare(path.Dir(a), path.Dir(b)), cmp.Compare(path.Base(a), path.Base(b)))
}
