// Package interpreter runs the functions that src/compile/codegen/bytecode has made bytecode of, which spares Go's
// compiler the code that is large or cold. Such a function makes the same calls of the machine as its Go would, with the
// same sites and saved frames, so neither its callers nor a state can tell the two apart.
package interpreter

import (
	"encoding/binary"
	"go2pins/machine"
	"unsafe"
)

// Outlined does one instruction that has no opcode. It finds its operands in Arguments, and leaves its result there.
type Outlined func(*machine.Machine, machine.SiteID)

type interpreter struct {
	code, constants unsafe.Pointer
	// resumeAt has, for each site, the instruction at which a frame goes on.
	resumeAt []int32
	outlined []Outlined
}

// Link gives a model the functions that its tables have as bytecode. That starts with four counts, and has three lists
// of numbers and then the constants.
func Link(model *machine.Model, outlined []Outlined) *machine.Model {
	rest := model.Bytecode[16:]
	list := func(i int) []int32 {
		count := int(binary.LittleEndian.Uint32(model.Bytecode[4*i:]))
		numbers := unsafe.Slice((*int32)(aligned(rest[:4*count])), count)
		rest = rest[4*count:]
		return numbers
	}
	functions, resumptions, code := list(0), list(1), list(2)
	in := &interpreter{unsafe.Pointer(unsafe.SliceData(code)), aligned(rest), make([]int32, len(model.Sites)), outlined}
	for ; len(resumptions) > 0; resumptions = resumptions[2:] {
		in.resumeAt[resumptions[0]] = resumptions[1]
	}
	for ; len(functions) > 0; functions = functions[3:] {
		model.Functions[functions[0]] = in.function(functions[1], functions[2])
	}
	model.Bytecode = nil
	return model
}

// aligned copies data to the start of a word, with room for a view of a whole instruction at its end.
func aligned(data []byte) unsafe.Pointer {
	words := unsafe.Pointer(&make([]uint64, len(data)/8+int(unsafe.Sizeof(instruction{})))[0])
	copy(machine.Bytes(words, uint64(len(data))), data)
	return words
}

// function keeps all but the largest frames on the native stack, where a panic frees them.
func (in *interpreter) function(start, words int32) func(*machine.Machine) {
	switch {
	case words < 16:
		return withFrame[[16]uint64](in, start)
	case words < 48:
		return withFrame[[48]uint64](in, start)
	case words < 128:
		return withFrame[[128]uint64](in, start)
	case words < 512:
		return withFrame[[512]uint64](in, start)
	}
	return func(m *machine.Machine) { in.run(m, start, unsafe.Pointer(&make([]uint64, words+1)[0])) }
}

func withFrame[Frame any](in *interpreter, start int32) func(*machine.Machine) {
	return func(m *machine.Machine) {
		var frame Frame
		in.run(m, start, unsafe.Pointer(&frame))
	}
}
