package ltsmin

import (
	"errors"
	"go2pins/wire"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
)

// line is the driver's end of the conversation with src/backends/ltsmin.ts.
type line struct {
	answers chan wire.Answer
	// folder is that of the round under way.
	folder atomic.Pointer[string]
}

// listen interrupts the search at the end of the input. That also stops an LTSmin whose parent has died.
func (l *line) listen(in wire.Reader, f *Foreign) {
	for {
		var a wire.Answer
		if in.Read(&a) != nil {
			break
		}
		l.answers <- a
	}
	f.Interrupt("the search was interrupted")
	if folder := l.folder.Load(); folder != nil {
		os.WriteFile(filepath.Join(*folder, stopFile), nil, 0o666)
	}
	close(l.answers)
}

// round is one run of LTSmin, and what its workers have left.
type round struct {
	wire.Answer
	folder  string
	reports []report
	// sum adds up the reports, apart from their lessons.
	sum report
}

// run returns the round even with an error, so that it can be removed.
func (l *line) run(parent string, s *space, transitions int64, alone bool) (r *round, err error) {
	r = new(round)
	if r.folder, err = os.MkdirTemp(parent, "round-"); err != nil {
		return r, err
	}
	if err = writeJSON(filepath.Join(r.folder, jobFile), s.job); err != nil {
		return r, err
	}
	l.folder.Store(&r.folder)
	order := wire.Order{Folder: r.folder, Cycles: s.needsCycles(), Alone: alone, Transitions: transitions, Seconds: s.Seconds}
	wire.Write(os.Stdout, wire.Message{Order: &order})
	var ok bool
	if r.Answer, ok = <-l.answers; !ok {
		return r, errors.New("the search was interrupted")
	} else if r.Failure != "" {
		return r, errors.New(r.Failure)
	}
	return r, r.readReports()
}

func (r *round) files(suffix string) (paths []string) {
	entries, _ := os.ReadDir(r.folder)
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), suffix) {
			paths = append(paths, filepath.Join(r.folder, entry.Name()))
		}
	}
	return paths
}

// readReports holds LTSmin's answer against what the plugins have seen, since its exit code alone proves nothing.
func (r *round) readReports() error {
	for _, file := range r.files(reportSuffix) {
		var one report
		if err := readJSON(file, &one); err != nil {
			return errors.New("the report of one of LTSmin's workers is damaged")
		}
		r.reports = append(r.reports, one)
		r.sum.States, r.sum.Transitions = r.sum.States+one.States, r.sum.Transitions+one.Transitions
		r.sum.Goal, r.sum.Deadlines = r.sum.Goal || one.Goal, r.sum.Deadlines || one.Deadlines
		r.sum.Overflowed, r.sum.Dropped = r.sum.Overflowed || one.Overflowed, r.sum.Dropped || one.Dropped
		if one.Cut != "" && (r.sum.Cut == "" || r.sum.Cut == byPeer) {
			r.sum.Cut = one.Cut
		}
	}
	switch {
	case r.Trace != nil:
		return nil
	case len(r.reports) != r.Workers || len(r.files(progressSuffix)) != r.Workers:
		return errors.New("not all of LTSmin's workers came to an end")
	case r.sum.Goal:
		return errors.New("LTSmin met a violation and gave no trace of it")
	case !r.sum.Dropped && (r.sum.States == 0 || r.sum.States < r.States):
		return errors.New("LTSmin did not ask for the successors of all its states")
	}
	return nil
}

// examine reads the workers' journals as one.
func (r *round) examine(f *Foreign, terms Terms) (again bool, err error) {
	if r.sum.Overflowed {
		return false, ErrGraphTooLarge
	}
	var journals []io.Reader
	for _, path := range r.files(journalSuffix) {
		file, err := os.Open(path)
		if err != nil {
			return false, err
		}
		defer file.Close()
		journals = append(journals, file)
	}
	return f.ExamineJournals(terms, io.MultiReader(journals...), !r.sum.Dropped)
}

func (r *round) remove() { os.RemoveAll(r.folder) }
