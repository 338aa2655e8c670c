package ltsmin

import (
	"bufio"
	"encoding/binary"
	"errors"
	"go2pins/fingerprint"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/search/cycles"
	"io"
)

// A journal is the part of the graph that one process of another back end has explored: for each state its fingerprint,
// label and edges.

// AppendEntry adds the state to a journal. Atoms are left out: the back end checks formulae itself.
func (found *Expansion) AppendEntry(out []byte) []byte {
	numbers := func(all ...uint64) {
		for _, number := range all {
			out = binary.AppendUvarint(out, number)
		}
	}
	whole := func(print fingerprint.Fingerprint) {
		out = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(out, print.High), print.Low)
	}
	l := &found.label
	whole(found.print)
	numbers(uint64(l.Accountable), packFlags(l.Running, l.Returned, l.HasDeadline), uint64(len(found.Successors)))
	for i := range found.Successors {
		k := &found.Successors[i].kind
		numbers(uint64(k.Ran), uint64(k.Movers), uint64(k.Slot-machine.Wait), packFlags(k.Stall, k.Ends, k.Finishes, k.Race, k.Fails, k.Panics))
		if !k.Ends {
			whole(fingerprint.Hash(found.Successors[i].State))
		}
	}
	return out
}

func packFlags(flags ...bool) (packed uint64) {
	for i, flag := range flags {
		if flag {
			packed |= 1 << i
		}
	}
	return packed
}

// journalReader keeps its first error, and reads zeros from then on.
type journalReader struct {
	in  *bufio.Reader
	err error
}

func (r *journalReader) number() (number uint64) {
	if r.err == nil {
		number, r.err = binary.ReadUvarint(r.in)
	}
	return number
}

func (r *journalReader) fingerprint() (print fingerprint.Fingerprint) {
	if r.err != nil {
		return print
	}
	var data []byte
	if data, r.err = r.in.Peek(16); r.err == nil {
		print = fingerprint.Fingerprint{High: binary.LittleEndian.Uint64(data), Low: binary.LittleEndian.Uint64(data[8:])}
		r.in.Discard(16)
	}
	return print
}

func (r *journalReader) hasMore() bool {
	_, err := r.in.Peek(1)
	return r.err == nil && err != io.EOF
}

func (r *journalReader) label() graph.Label {
	accountable, flags := machine.Set(r.number()), r.number()
	return graph.Label{Accountable: accountable, Running: flags&1 != 0, Returned: flags&2 != 0, HasDeadline: flags&4 != 0}
}

func (r *journalReader) edgeKind() graph.EdgeKind {
	ran, movers, slot := machine.Set(r.number()), machine.Set(r.number()), int32(r.number())+machine.Wait
	flags := r.number()
	return graph.EdgeKind{Ran: ran, Movers: movers, Slot: slot, Stall: flags&1 != 0, Ends: flags&2 != 0, Finishes: flags&4 != 0,
		Race: flags&8 != 0, Fails: flags&16 != 0, Panics: flags&32 != 0}
}

var (
	ErrGraphTooLarge = errors.New("the graph of the states does not fit in the memory limit")
	errDamaged       = errors.New("the back end's record of the states is damaged")
	errSkipped       = errors.New("the back end left out states that can be reached")
)

// ExamineJournals looks for violations that are endless runs, and reports whether the terms have changed, so that the
// exploration must start again. If the back end claims to be whole, that is checked too.
func (f *Foreign) ExamineJournals(terms Terms, journals io.Reader, whole bool) (again bool, err error) {
	x := &cycles.Explored{Graph: graph.New(), Options: terms.Options}
	defer x.Graph.Release()
	if err := f.load(x, &journalReader{in: bufio.NewReaderSize(journals, 1<<16)}, whole); err != nil {
		return false, err
	}
	if again = x.Examine(f.Search); x.IsCutShort {
		return false, errors.New(f.WhyStopped())
	}
	return again, nil
}

func (f *Foreign) load(x *cycles.Explored, r *journalReader, whole bool) error {
	g, writer := x.Graph, x.Graph.NewWriter()
	var known int64
	number := func(print fingerprint.Fingerprint) graph.Node {
		fresh := graph.Root + graph.Node(known)
		if slots := g.Slots() * 3 / 2; int(fresh)+1 >= g.Capacity() {
			if g.CanGrow(slots, f.Bytes*7/8-g.Bytes()) {
				g.Grow(slots, 1)
			} else {
				r.err = ErrGraphTooLarge
			}
		}
		if r.err != nil {
			return 0
		}
		n := g.Insert(print, fresh)
		if n == fresh {
			known++
		}
		return n
	}
	number(fingerprint.Hash(f.Image.Initial))
	for r.hasMore() {
		n, l, edges := number(r.fingerprint()), r.label(), r.number()
		for writer.Begin(n, writer.LabelNumber(l), int(edges)); edges > 0 && r.err == nil; edges-- {
			k := r.edgeKind()
			if writer.AddKind(writer.KindNumber(k)); !k.Ends {
				writer.AddTarget(number(r.fingerprint()))
			}
		}
		if r.err == nil && !g.IsExpanded(n) {
			g.Store(&writer)
			x.States++
		}
		if x.States > 2_000_000 && f.IsStopped() {
			return errors.New(f.WhyStopped())
		}
	}
	switch {
	case r.err == ErrGraphTooLarge:
		return r.err
	case r.err != nil:
		return errDamaged
	case whole && x.States != known:
		return errSkipped
	}
	return nil
}
