package kernel

import (
	"syscall"

	"go2pins/models/sched"
)

// inode is a file, folder or link, whatever its names.
type inode struct {
	mode   uint32
	links  int32
	number uint64
	// The times are in nanoseconds since 1970.
	modified, accessed int64
	// origin is the path in the repository of a file that has not been written to, or of a folder that has not been listed.
	origin string

	size int64
	// chunks are the contents, chunkSize bytes each. One that is short or missing ends in zeros.
	chunks   []string
	locks    []*fileLock
	mappings []*mapping

	parent *inode
	// entries are sorted by name.
	entries []entry
	// foreign marks a folder of the real machine's, of which only the entries are known.
	foreign bool

	target string
	device device
	socket *socket
}

// entry has no node if the repository has that name and the program has removed it.
type entry struct {
	name string
	node *inode
}

const chunkSize = 4096

// largestFile keeps the list of chunks within bounds.
const largestFile = 1 << 33

var inodes uint64 = 1 << 8

func now() int64 { return sched.Epoch*1e9 + sched.Now() }

func newInode(mode uint32) *inode {
	assumeHealth()
	inodes++
	time := now()
	return &inode{mode: mode, number: inodes, modified: time, accessed: time}
}

func (n *inode) is(kind uint32) bool { return n.mode&syscall.S_IFMT == kind }
func (n *inode) isFolder() bool      { return n.is(syscall.S_IFDIR) }

// The rights of the owner.
const (
	mayRead    = 4
	mayWrite   = 2
	mayExecute = 1
)

func (n *inode) permits(rights uint32) bool { return n.mode>>6&rights == rights }

func set[T ~int32 | ~int64 | ~uint32 | ~uint64](field *T, value int64) { *field = T(value) }

func (n *inode) stat(s *syscall.Stat_t) {
	*s = syscall.Stat_t{Dev: 1, Ino: n.number, Mode: n.mode, Uid: User, Gid: Group, Size: n.size, Blksize: chunkSize}
	set(&s.Nlink, int64(n.links))
	if n.isFolder() {
		s.Size, s.Nlink = chunkSize, 2*s.Nlink
	}
	s.Blocks = (s.Size + chunkSize - 1) / chunkSize * (chunkSize / 512)
	s.Mtim, s.Atim = syscall.NsecToTimespec(n.modified), syscall.NsecToTimespec(n.accessed)
	s.Ctim = s.Mtim
}

func (n *inode) readAt(buffer []byte, offset int64) int {
	if offset >= n.size {
		return 0
	}
	buffer = buffer[:min(int64(len(buffer)), n.size-offset)]
	count := n.readStored(buffer, offset)
	n.readMappings(buffer, offset)
	return count
}

func (n *inode) readStored(buffer []byte, offset int64) int {
	if n.origin != "" {
		return copy(buffer, readOrigin(n.origin, offset, len(buffer)))
	}
	for done := 0; done < len(buffer); {
		index, start := int(offset/chunkSize), int(offset%chunkSize)
		part := buffer[done:min(len(buffer), done+chunkSize-start)]
		copied := 0
		if index < len(n.chunks) && start < len(n.chunks[index]) {
			copied = copy(part, n.chunks[index][start:])
		}
		clear(part[copied:])
		done, offset = done+len(part), offset+int64(len(part))
	}
	return len(buffer)
}

// own copies the first bytes of a file of the repository into the run, before a change.
func (n *inode) own(size int64) {
	if n.origin != "" {
		for offset := int64(0); offset < min(size, n.size); offset += chunkSize {
			n.chunks = append(n.chunks, readOrigin(n.origin, offset, chunkSize))
		}
		n.origin = ""
	}
	n.modified = now()
}

func checkSize(size int64) {
	if size < 0 || size > largestFile {
		sched.NotModelled("a file of more than 8 GiB")
	}
}

func (n *inode) writeAt(data []byte, offset int64) {
	if len(data) == 0 {
		return
	}
	checkSize(offset + int64(len(data)))
	n.own(n.size)
	n.writeMappings(data, offset)
	for len(data) > 0 {
		index, start := int(offset/chunkSize), int(offset%chunkSize)
		if index >= len(n.chunks) {
			n.chunks = append(n.chunks, make([]string, index+1-len(n.chunks))...)
		}
		count := min(len(data), chunkSize-start)
		chunk := make([]byte, max(len(n.chunks[index]), start+count))
		copy(chunk, n.chunks[index])
		copy(chunk[start:], data[:count])
		n.chunks[index] = string(chunk)
		data, offset = data[count:], offset+int64(count)
	}
	n.size = max(n.size, offset)
}

func (n *inode) truncate(size int64) {
	checkSize(size)
	n.own(size)
	n.cutMappings(size)
	if whole, rest := int(size/chunkSize), int(size%chunkSize); whole < len(n.chunks) {
		last := n.chunks[whole]
		n.chunks = append([]string(nil), n.chunks[:whole]...)
		if rest > 0 {
			n.chunks = append(n.chunks, last[:min(rest, len(last))])
		}
	}
	n.size = size
}

// search gives the index at which a name is or belongs.
func (n *inode) search(name string) (index int, found bool) {
	low, high := 0, len(n.entries)
	for low < high {
		if middle := (low + high) / 2; n.entries[middle].name < name {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(n.entries) && n.entries[low].name == name
}

// put changes what a name in a folder stands for, which may be nothing.
func (n *inode) put(name string, node *inode) {
	index, found := n.search(name)
	entries := make([]entry, 0, len(n.entries)+1)
	entries = append(entries, n.entries[:index]...)
	if node != nil || n.origin != "" {
		entries = append(entries, entry{name, node})
	}
	if node != nil {
		if node.links++; node.isFolder() {
			node.parent = n
		}
	}
	if found {
		if old := n.entries[index].node; old != nil {
			old.links--
		}
		index++
	}
	n.entries = append(entries, n.entries[index:]...)
}

// change is put for a call of the program's.
func (n *inode) change(name string, node *inode) {
	n.put(name, node)
	n.modified = now()
}
