package heap

import (
	"slices"
	"unsafe"

	"go2pins/program"
)

// Image holds objects that many heaps share. Each heap copies one before it writes to it.
type Image struct {
	objects []Object
	layouts []program.Class
}

// Globals is the image before any initialisation: the constant strings, and zeroed package variables.
func Globals(p *program.Program) Image {
	objects := []Object{{}}
	add := func(class program.ClassID, size uint64, flags uint32) []byte {
		data := unsafe.Pointer(&make([]uint64, program.Words(size)+1)[0])
		objects = append(objects, Object{data, uint32(size), 8 * program.Words(size), Header{class, flags}})
		return program.Bytes(data, size)
	}
	add(program.ValueClass(program.ByteType), 0, shared)
	copy(add(program.ValueClass(program.ByteType), uint64(len(p.Strings)), shared), p.Strings)
	for _, class := range p.Globals {
		add(class, min(p.Types[p.Classes[class].Types[0]].Size, program.LargestObject), shared|frozen)
	}
	return Image{objects, p.Classes}
}

func (image Image) NewHeap() Heap {
	return Heap{objects: slices.Clone(image.objects), base: image.objects, layouts: image.layouts}
}

// Freeze makes all objects the heap's image, and returns that.
func (c *Codec) Freeze() Image {
	h := c.h
	for id := 1; id < len(h.objects); id++ {
		h.objects[id].flags = shared | frozen | unread
	}
	h.base, h.dirty, h.arena, h.used = slices.Clone(h.objects), nil, nil, 0
	return Image{h.base, h.layouts}
}
