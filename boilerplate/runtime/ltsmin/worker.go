package ltsmin

import (
	"bufio"
	"errors"
	"fmt"
	"go2pins/wire"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"
)

// worker is the plugin within one of LTSmin's processes. It never ends LTSmin: to stop, it gives no more successors
// and says so in its report, so that LTSmin's "nothing found" is not taken for a proof.
type worker struct {
	*space
	codec  codec
	folder string
	// name is the start of the paths of its files.
	name      string
	report    report
	journal   *os.File
	entries   *bufio.Writer
	start     vector
	vectors   []vector
	retracing bool
	// outdatedAt is the number of transitions at which something new was learned, or 0.
	outdatedAt int64

	states atomic.Int64
	cut    atomic.Pointer[cut]
}

// leastGraphBytes is less than a state takes in the engine's graph.
const leastGraphBytes = 20

func newWorker(folder string, table chunks) (*worker, error) {
	var j job
	if err := readJSON(filepath.Join(folder, jobFile), &j); err != nil {
		return nil, fmt.Errorf("this plugin needs the folder that go2pins made for it, on every machine: %w", err)
	}
	progress, err := os.CreateTemp(folder, "*"+progressSuffix)
	if err != nil {
		return nil, err
	}
	progress.Close()
	w := &worker{codec: codec{table: table}, folder: folder, name: strings.TrimSuffix(progress.Name(), progressSuffix)}
	j.Request.Threads = 1
	w.space = newSpace(&j, NewExpander(newModel(), j.Request, j.Terms))
	w.start = w.codec.encode(w.initial())
	if j.Question == builtIn {
		w.journal, err = os.Create(w.name + journalSuffix)
		w.entries = bufio.NewWriterSize(w.journal, 1<<16)
	}
	return w, err
}

// windDown keeps the first reason, and tells the other workers.
func (w *worker) windDown(why cut) {
	if w.cut.CompareAndSwap(nil, &why) {
		os.WriteFile(filepath.Join(w.folder, stopFile), nil, 0o666)
	}
}

// ownBytes is what a worker may take beyond the memory limit, for Go's heap and LTSmin's buffers.
const ownBytes = 64 << 20

// watch runs beside the search for as long as the process lives.
func (w *worker) watch(residentBytes func() int64) {
	start, before := time.Now(), residentBytes()
	for tick := 1; ; tick++ {
		time.Sleep(25 * time.Millisecond)
		bytes := residentBytes() - before
		if _, err := os.Stat(filepath.Join(w.folder, stopFile)); err == nil {
			w.windDown(byPeer)
		}
		if bytes > w.Request.Bytes+ownBytes {
			w.windDown(byMemory)
		}
		if time.Since(start).Seconds() > w.Seconds {
			w.windDown(byTime)
			w.expander.Interrupt()
		}
		if tick%10 == 0 {
			writeJSON(w.name+progressSuffix, wire.Progress{States: w.states.Load(), Bytes: bytes})
		}
	}
}

// next gives the successors of a vector, which are valid until the next call.
func (w *worker) next(source *vector) []vector {
	if w.cut.Load() != nil && source[goalSlot] == 0 {
		// To write a trace, LTSmin walks along it from the start once more. That must succeed after a cut too.
		if w.retracing = *source == w.start || w.retracing && slices.Contains(w.vectors, *source); !w.retracing {
			w.report.Dropped = true
			return nil
		}
	} else if *source == w.start {
		w.retracing = w.report.States > 0
	}
	w.vectors = w.vectors[:0]
	steps, found := w.successors(w.codec.decode(source))
	for _, s := range steps {
		w.vectors = append(w.vectors, w.codec.encode(s.to))
		w.report.Goal = w.report.Goal || s.to.goal
	}
	if found != nil {
		w.account(found)
	}
	return w.vectors
}

func (w *worker) account(found *Expansion) {
	r := &w.report
	r.States, r.Transitions = w.states.Add(1), r.Transitions+int64(len(found.Successors))
	r.Deadlines = r.Deadlines || found.HasDeadline
	if r.Overflowed = r.States*leastGraphBytes > w.Request.Bytes; w.journal != nil && !r.Overflowed {
		w.entries.Write(found.AppendEntry(w.entries.AvailableBuffer()))
	}
	if w.outdatedAt == 0 && r.States%1024 == 0 && w.expander.IsOutdated() {
		w.outdatedAt = r.Transitions
	}
	// Going on for a while after learning something saves rounds, since more is usually learned nearby.
	if w.outdatedAt != 0 && r.Transitions > 2*w.outdatedAt+10_000 {
		w.windDown(byLearning)
	} else if w.Limit != 0 && r.Transitions > w.Limit {
		w.windDown(byLimit)
	}
}

func (w *worker) finish() error {
	if w.journal != nil {
		if err := errors.Join(w.entries.Flush(), w.journal.Close()); err != nil {
			return err
		}
		w.journal = nil
	}
	if why := w.cut.Load(); why != nil {
		w.report.Cut = *why
	}
	w.report.Lessons = w.expander.Lessons()
	return writeJSON(w.name+reportSuffix, w.report)
}
