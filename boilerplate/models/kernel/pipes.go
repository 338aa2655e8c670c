package kernel

import "syscall"

const (
	pipeCapacity = 64 << 10
	// A write of up to atomicWrite bytes to a pipe is never split.
	atomicWrite = 4096
)

type pipe struct {
	queue
	// An end is nil once it is closed.
	ends [2]*File
}

type pipeEnd struct {
	*pipe
	direction Direction
}

func Pipe(flags int) (reading, writing int) {
	p := new(pipe)
	for d := Reading; d <= Writing; d++ {
		p.ends[d] = &File{object: &pipeEnd{p, d}, flags: int32(d) | int32(flags&syscall.O_NONBLOCK), pollable: true}
	}
	return install(p.ends[Reading], 0), install(p.ends[Writing], 0)
}

func (p *pipe) changed() {
	for _, end := range p.ends {
		if end != nil {
			end.changed()
		}
	}
}

func (p *pipe) isReady(d Direction) bool {
	if d == Reading {
		return !p.isEmpty() || p.ends[Writing] == nil
	}
	return p.size < pipeCapacity || p.ends[Reading] == nil
}

func (p *pipe) read(buffer []byte) (int, Errno) {
	if !p.isReady(Reading) {
		return 0, syscall.EAGAIN
	}
	n := p.take(buffer)
	p.changed()
	return n, 0
}

func (p *pipe) write(data []byte) (int, Errno) {
	switch {
	case len(data) == 0:
		return 0, 0
	case p.ends[Reading] == nil:
		return 0, syscall.EPIPE
	case !p.isReady(Writing):
		return 0, syscall.EAGAIN
	}
	n := len(data)
	if n > atomicWrite {
		n = min(n, pipeCapacity-p.size)
	}
	p.push(data[:n], nil)
	p.changed()
	return n, 0
}

func (*pipe) stat(s *syscall.Stat_t) { s.Mode = syscall.S_IFIFO | 0o600 }

func (e *pipeEnd) release() {
	e.ends[e.direction] = nil
	e.changed()
}
