package net

import (
	"io"
	"net"
	"os"
	"sync"
	"time"
)

// flow is one direction of a pipe. A writer offers its bytes, and the reader answers how many it took.
type flow struct {
	offered chan []byte
	taken   chan int
	writing sync.Mutex
}

type pipe struct {
	in, out          *flow
	closed, hungUp   chan struct{}
	closing          sync.Once
	reading, writing deadline
}

func Pipe() (net.Conn, net.Conn) {
	newFlow := func() *flow { return &flow{offered: make(chan []byte), taken: make(chan int)} }
	a := &pipe{in: newFlow(), out: newFlow(), closed: make(chan struct{}), hungUp: make(chan struct{})}
	return a, &pipe{in: a.out, out: a.in, closed: a.hungUp, hungUp: a.closed}
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func timedOut(operation string) error {
	return &OpError{Op: operation, Net: "pipe", Err: os.ErrDeadlineExceeded}
}

// refusal is why an operation cannot even start. The reasons have an order, which a select would not keep.
func (p *pipe) refusal(operation string, d *deadline, afterHangUp error) error {
	switch {
	case isClosed(p.closed):
		return io.ErrClosedPipe
	case isClosed(p.hungUp):
		return afterHangUp
	case isClosed(d.expiry()):
		return timedOut(operation)
	}
	return nil
}

func (p *pipe) Read(buffer []byte) (int, error) {
	if err := p.refusal("read", &p.reading, io.EOF); err != nil {
		return 0, err
	}
	select {
	case data := <-p.in.offered:
		count := copy(buffer, data)
		p.in.taken <- count
		return count, nil
	case <-p.closed:
		return 0, io.ErrClosedPipe
	case <-p.hungUp:
		return 0, io.EOF
	case <-p.reading.expiry():
		return 0, timedOut("read")
	}
}

func (p *pipe) Write(data []byte) (written int, err error) {
	if err := p.refusal("write", &p.writing, io.ErrClosedPipe); err != nil {
		return 0, err
	}
	p.out.writing.Lock()
	defer p.out.writing.Unlock()
	for {
		select {
		case p.out.offered <- data[written:]:
			if written += <-p.out.taken; written == len(data) {
				return written, nil
			}
		case <-p.closed:
			return written, io.ErrClosedPipe
		case <-p.hungUp:
			return written, io.ErrClosedPipe
		case <-p.writing.expiry():
			return written, timedOut("write")
		}
	}
}

func (p *pipe) Close() error {
	p.closing.Do(func() { close(p.closed) })
	return nil
}

type pipeAddr struct{}

func (pipeAddr) Network() string { return "pipe" }
func (pipeAddr) String() string  { return "pipe" }

func (*pipe) LocalAddr() net.Addr  { return pipeAddr{} }
func (*pipe) RemoteAddr() net.Addr { return pipeAddr{} }

func (p *pipe) SetDeadline(t time.Time) error      { return p.set(t, &p.reading, &p.writing) }
func (p *pipe) SetReadDeadline(t time.Time) error  { return p.set(t, &p.reading) }
func (p *pipe) SetWriteDeadline(t time.Time) error { return p.set(t, &p.writing) }

func (p *pipe) set(t time.Time, deadlines ...*deadline) error {
	if isClosed(p.closed) || isClosed(p.hungUp) {
		return io.ErrClosedPipe
	}
	for _, d := range deadlines {
		d.move(t)
	}
	return nil
}

// deadline keeps its channel until it expires, so that moving it also affects an operation that is waiting.
type deadline struct {
	lock    sync.Mutex
	expired chan struct{}
	timer   *time.Timer
}

func (d *deadline) expiry() <-chan struct{} {
	d.lock.Lock()
	defer d.lock.Unlock()
	if d.expired == nil {
		d.expired = make(chan struct{})
	}
	return d.expired
}

func (d *deadline) move(t time.Time) {
	d.lock.Lock()
	defer d.lock.Unlock()
	if d.timer != nil && !d.timer.Stop() {
		<-d.expired
	}
	if d.timer = nil; d.expired == nil || isClosed(d.expired) {
		d.expired = make(chan struct{})
	}
	if t.IsZero() {
		return
	}
	if expired, left := d.expired, time.Until(t); left > 0 {
		d.timer = time.AfterFunc(left, func() { close(expired) })
	} else {
		close(expired)
	}
}
