package interpreter

import (
	"go2pins/machine"
	"unsafe"
)

// instruction starts with its opcode in the lowest byte, and its length in the others.
type instruction [12]int32

// places are the addresses that an operand can be an offset from. Its lowest two bits choose one.
type places [4]unsafe.Pointer

const (
	inFrame = iota
	inConstants
	inIO
	inView
)

func (p *places) at(operand int32) unsafe.Pointer { return unsafe.Add(p[operand&3], operand>>2) }

func (p *places) word(operand int32) *uint64         { return (*uint64)(p.at(operand)) }
func (p *places) int(operand int32) *int             { return (*int)(p.at(operand)) }
func (p *places) ptr(operand int32) *machine.Ptr     { return (*machine.Ptr)(p.at(operand)) }
func (p *places) str(operand int32) *machine.Str     { return (*machine.Str)(p.at(operand)) }
func (p *places) slice(operand int32) *machine.Slice { return (*machine.Slice)(p.at(operand)) }
func (p *places) iface(operand int32) *machine.Iface { return (*machine.Iface)(p.at(operand)) }

func (p *places) index(operand, unsigned int32) machine.Index {
	return machine.Index{Value: *p.int(operand), Unsigned: unsigned != 0}
}

func (p *places) optional(operand int32) unsafe.Pointer {
	if operand < 0 {
		return nil
	}
	return p.at(operand)
}

func bit(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

// narrow clears the spare bits of an integer, and signed fills them with its sign.
func narrow(x uint64, spare int32) uint64 { return x << (spare & 63) >> (spare & 63) }
func signed(x uint64, spare int32) int64  { return int64(x<<(spare&63)) >> (spare & 63) }

// get copies a value into a register, whose padding it clears.
func get(to, from unsafe.Pointer, size int32) {
	switch size {
	case 1:
		*(*uint64)(to) = uint64(*(*uint8)(from))
	case 4:
		*(*uint64)(to) = uint64(*(*uint32)(from))
	case 8:
		*(*uint64)(to) = *(*uint64)(from)
	default:
		*(*uint64)(unsafe.Add(to, (size-1)&^7)) = 0
		put(to, from, size)
	}
}

func put(to, from unsafe.Pointer, size int32) {
	copy(unsafe.Slice((*byte)(to), size), unsafe.Slice((*byte)(from), size))
}

func divide(x, y uint64, spare int32, isSigned bool) (quotient, remainder uint64) {
	if !isSigned {
		return x / y, x % y
	}
	a, b := signed(x, spare), signed(y, spare)
	return narrow(uint64(a/b), spare), narrow(uint64(a%b), spare)
}
