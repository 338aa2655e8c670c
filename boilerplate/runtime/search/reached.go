package search

import (
	"go2pins/wire"
	"slices"
)

// reachedLines lists, for each file, the lines with a concurrent operation that some run has come to.
func (s *Search) reachedLines() (files []wire.FileLines) {
	lines := make([][]int, len(s.Model.Files))
	for _, id := range s.Model.ReachedSites() {
		site := &s.Model.Sites[id]
		lines[site.File] = append(lines[site.File], site.Line)
	}
	for file, own := range lines {
		if slices.Sort(own); len(own) > 0 {
			files = append(files, wire.FileLines{File: s.Model.Files[file].Path, Lines: slices.Compact(own)})
		}
	}
	return files
}
