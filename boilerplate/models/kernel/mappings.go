package kernel

import (
	"syscall"
	"unsafe"

	"go2pins/models/sched"
)

// mapping is memory that shows a part of a file. While it is writable, it is the one place of those bytes.
type mapping struct {
	node     *inode
	memory   []byte
	offset   int64
	writable bool
}

// mappings has the shared ones. A private one is a copy that the kernel forgets.
var mappings []*mapping

// overlap gives the parts of the mapping and of a buffer that stand for the same bytes of the file.
func (m *mapping) overlap(buffer []byte, offset int64) (own, other []byte) {
	start, end := max(m.offset, offset), min(m.offset+int64(len(m.memory)), offset+int64(len(buffer)))
	if start >= end {
		return nil, nil
	}
	return m.memory[start-m.offset : end-m.offset], buffer[start-offset : end-offset]
}

// readMappings corrects what has been read from the file's chunks.
func (n *inode) readMappings(buffer []byte, offset int64) {
	for _, m := range n.mappings {
		if own, other := m.overlap(buffer, offset); m.writable {
			copy(other, own)
		}
	}
}

func (n *inode) writeMappings(data []byte, offset int64) {
	for _, m := range n.mappings {
		copy(m.overlap(data, offset))
	}
}

// cutMappings zeroes what lies beyond the file's new size.
func (n *inode) cutMappings(size int64) {
	for _, m := range n.mappings {
		from, to := max(size-m.offset, 0), min(n.size-m.offset, int64(len(m.memory)))
		if from < to {
			clear(m.memory[from:to])
		}
	}
}

// Map is mmap.
func (f *File) Map(offset int64, length, protection, flags int) ([]byte, Errno) {
	o, failure := f.opened(syscall.ENODEV)
	isShared, writable := flags&syscall.MAP_SHARED != 0, protection&syscall.PROT_WRITE != 0
	switch {
	case offset < 0 || offset%chunkSize != 0:
		return nil, syscall.EINVAL
	case f.isDevice():
		sched.NotModelled("a device that is mapped into memory")
	case failure != 0:
		return nil, failure
	case !f.allows(Reading) || isShared && writable && !f.allows(Writing):
		return nil, syscall.EACCES
	case o.node.isFolder():
		return nil, syscall.ENODEV
	}
	sched.Assume("no access to a mapped file faults")
	m := &mapping{o.node, make([]byte, length), offset, writable}
	if o.node.readAt(m.memory, offset); !isShared {
		return m.memory, 0
	}
	for _, other := range o.node.mappings {
		if shared, _ := other.overlap(m.memory, offset); shared != nil && (writable || other.writable) {
			sched.NotModelled("a writable part of a file that is mapped twice")
		}
	}
	mappings, o.node.mappings = append(without(mappings, nil), m), append(without(o.node.mappings, nil), m)
	return m.memory, 0
}

func Unmap(memory []byte) {
	for _, m := range mappings {
		if n := m.node; unsafe.SliceData(m.memory) == unsafe.SliceData(memory) {
			if mappings, n.mappings = without(mappings, m), without(n.mappings, m); m.writable && m.offset < n.size {
				n.writeAt(m.memory[:min(int64(len(m.memory)), n.size-m.offset)], m.offset)
			}
		}
	}
}

func without(all []*mapping, unwanted *mapping) (rest []*mapping) {
	for _, m := range all {
		if m != unwanted {
			rest = append(rest, m)
		}
	}
	return rest
}
