package kernel

import "go2pins/models/sched"

// Any buffer of Linux's takes this much. Beyond it, pages and the overhead of each write count, and not bytes.
const certainBytes, certainWrites = 32 << 10, 100

// queue holds what has been sent and not yet received. Each write is a string of its own, which states share.
type queue struct {
	first, last  *packet
	size, writes int
}

type packet struct {
	data string
	// from is set for a datagram.
	from *Address
	next *packet
}

func (q *queue) isEmpty() bool { return q.first == nil }

func (q *queue) push(data []byte, from *Address) {
	p := &packet{data: string(data), from: from}
	if q.first == nil {
		q.first = p
	} else {
		q.last.next = p
	}
	q.last, q.size = p, q.size+len(data)
	if q.writes++; q.size > certainBytes || q.writes > certainWrites {
		sched.Assume("a pipe or socket takes a large write in one piece, and is full only when its largest buffers are full of bytes")
	}
}

func (q *queue) pop() *packet {
	p := q.first
	q.writes--
	if q.first, q.size = p.next, q.size-len(p.data); q.first == nil {
		q.last = nil
	}
	return p
}

// take reads a stream, across the bounds of writes.
func (q *queue) take(buffer []byte) (n int) {
	for q.first != nil && n < len(buffer) {
		count := copy(buffer[n:], q.first.data)
		if n += count; count == len(q.first.data) {
			q.pop()
		} else {
			q.first.data, q.size = q.first.data[count:], q.size-count
		}
	}
	return n
}

func (q *queue) peek(buffer []byte) (n int) {
	for p := q.first; p != nil && n < len(buffer); p = p.next {
		n += copy(buffer[n:], p.data)
	}
	return n
}
