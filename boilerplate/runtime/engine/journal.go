package engine

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"go2pins/machine"
)

// A journal is the part of the graph that one process of another back end has explored: for each state its fingerprint,
// label and edges. The structs below are built without field names, so that a new field cannot be left out unnoticed.

// AppendEntry adds the state to a journal. Atoms are left out: the back end checks formulae itself.
func (found *Expansion) AppendEntry(out []byte) []byte {
	numbers := func(all ...uint64) {
		for _, number := range all {
			out = binary.AppendUvarint(out, number)
		}
	}
	fingerprint := func(print machine.Fingerprint) {
		out = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(out, print.High), print.Low)
	}
	l := &found.label
	fingerprint(found.print)
	numbers(uint64(l.accountable), packFlags(l.running, l.returned, l.hasDeadline), uint64(len(found.Successors)))
	for i := range found.Successors {
		k := &found.Successors[i].kind
		numbers(uint64(k.ran), uint64(k.movers), uint64(k.slot-machine.Wait), uint64(k.ending), packFlags(k.ends, k.race, k.fails))
		if !k.ends {
			fingerprint(machine.Hash(found.Successors[i].State))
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

func (r *journalReader) fingerprint() (print machine.Fingerprint) {
	if r.err != nil {
		return print
	}
	var data []byte
	if data, r.err = r.in.Peek(16); r.err == nil {
		print = machine.Fingerprint{High: binary.LittleEndian.Uint64(data), Low: binary.LittleEndian.Uint64(data[8:])}
		r.in.Discard(16)
	}
	return print
}

func (r *journalReader) hasMore() bool {
	_, err := r.in.Peek(1)
	return r.err == nil && err != io.EOF
}

func (r *journalReader) label() label {
	accountable, flags := machine.Set(r.number()), r.number()
	return label{"", accountable, flags&1 != 0, flags&2 != 0, flags&4 != 0}
}

func (r *journalReader) edgeKind() edgeKind {
	ran, movers, slot := machine.Set(r.number()), machine.Set(r.number()), int32(r.number())+machine.Wait
	ending, flags := machine.EndingKind(r.number()), r.number()
	return edgeKind{ran, movers, slot, flags&1 != 0, ending, flags&2 != 0, flags&4 != 0}
}

var (
	ErrGraphTooLarge = errors.New("the graph of the states does not fit in the memory limit")
	errDamaged       = errors.New("the back end's record of the states is damaged")
	errSkipped       = errors.New("the back end left out states that can be reached")
)

// ExamineJournals looks for violations that are endless runs, and reports whether the terms have changed, so that the
// exploration must start again. If the back end claims to be whole, that is checked too.
func (f *Foreign) ExamineJournals(terms Terms, journals io.Reader, whole bool) (again bool, err error) {
	x := newExploration(f.Search, terms.Options)
	defer x.release()
	if err := x.load(&journalReader{in: bufio.NewReaderSize(journals, 1<<16)}, whole); err != nil {
		return false, err
	}
	automata := f.Automata
	f.Automata = nil
	again = f.examineCycles(x)
	f.Automata = automata
	if x.isCutShort {
		return false, errors.New(f.WhyStopped())
	}
	return again, nil
}

func (x *exploration) load(r *journalReader, whole bool) error {
	writer := newRecordWriter()
	var known int64
	labels, kinds := map[label]uint32{}, map[edgeKind]uint32{}
	number := func(print machine.Fingerprint) node {
		fresh := node(x.numbered.Load())
		if int(fresh)+1 >= len(x.starts) {
			if x.grow(x.table.slots * 3 / 2); x.isFull {
				r.err = ErrGraphTooLarge
			}
		}
		if r.err != nil {
			return 0
		}
		n := x.table.insert(print, fresh)
		if n == fresh {
			x.numbered.Add(1)
			known++
		}
		return n
	}
	number(machine.Hash(x.s.Image.Initial))
	for r.hasMore() {
		n, l, edges := number(r.fingerprint()), r.label(), r.number()
		for writer.begin(n, x.labels.number(labels, l), int(edges)); edges > 0 && r.err == nil; edges-- {
			k := r.edgeKind()
			if writer.addKind(x.kinds.number(kinds, k)); !k.ends {
				writer.addTarget(number(r.fingerprint()))
			}
		}
		if r.err == nil && !x.isExpanded(n) {
			x.store(&writer)
			x.states++
		}
		if x.states > 2_000_000 && x.s.isStopped() {
			return errors.New(*x.s.stopped.Load())
		}
	}
	switch {
	case r.err == ErrGraphTooLarge:
		return r.err
	case r.err != nil:
		return errDamaged
	case whole && x.states != known:
		return errSkipped
	}
	return nil
}
