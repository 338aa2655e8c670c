package main

import (
	"io"
	"net"
	"os"
	"syscall"
	"time"
)

type conn interface {
	io.ReadWriteCloser
	syscall.Conn
	SetDeadline(time.Time) error
}

// end is one side of a stream. The program knows when a read of it cannot wait, so no result depends on timing.
type end struct {
	conn
	peer   *end
	unread int
	ended  bool
}

// settle gives Linux time for what it may put off under load.
func settle() { time.Sleep(500 * time.Microsecond) }

// readNow does not wait.
func readNow(c syscall.Conn, buffer []byte) (n int, err error) {
	raw, failed := c.SyscallConn()
	if failed == nil {
		failed = raw.Control(func(descriptor uintptr) { n, err = syscall.Read(int(descriptor), buffer) })
	}
	if failed != nil {
		return 0, failed
	}
	return max(n, 0), err
}

func connect(network string) (a, b conn) {
	if network == "pipe" {
		reading, writing, err := os.Pipe()
		return must(reading, err), writing
	}
	address := pick("127.0.0.1:0", "localhost:0")
	if network == "unix" {
		address = "socket"
	}
	listener := must(net.Listen(network, address))
	address = listener.Addr().String()
	_, err := net.Listen(network, address)
	say("listen twice", address, err)
	a = must(net.Dial(network, address)).(conn)
	if settle(); random.IntN(6) > 0 {
		b = must(listener.Accept()).(conn)
		say("accept", b.(net.Conn).LocalAddr(), b.(net.Conn).RemoteAddr(), a.(net.Conn).LocalAddr())
	}
	say("close listener", listener.Close(), listener.Close())
	_, err = listener.Accept()
	_, refused := net.Dial(network, address)
	say("after the listener", err, refused)
	return a, b
}

func playStreams() {
	for range 4 {
		network := pick("tcp", "tcp", "unix", "pipe")
		say(network)
		a, b := connect(network)
		ends := []*end{{conn: a, ended: b == nil}, {conn: b}}
		ends[0].peer, ends[1].peer = ends[1], ends[0]
		if b == nil {
			ends = ends[:1]
		}
		for range 14 {
			settle()
			side := random.IntN(len(ends))
			callOnStream(side, ends[side])
		}
		for _, e := range ends {
			e.Close()
		}
	}
}

func callOnStream(side int, e *end) {
	switch choice := random.IntN(14); {
	case choice < 5:
		buffer, read := make([]byte, pick(1, 7, 6000)), e.Read
		if e.unread == 0 && !e.ended {
			read = func(buffer []byte) (int, error) { return readNow(e.conn, buffer) }
		}
		n, err := read(buffer)
		e.unread -= n
		say(side, "read", digest(buffer[:n]), err)
	case choice < 10:
		n, err := e.Write(payload())
		e.peer.unread += n
		say(side, "write", n, err)
	case choice == 10:
		e.ended, e.peer.ended = true, true
		if c, ok := e.conn.(*net.TCPConn); ok && random.IntN(3) == 0 {
			say(side, "linger", c.SetLinger(0))
		}
		say(side, "close", e.Close())
	case choice == 11:
		if c, ok := e.conn.(interface{ CloseWrite() error }); ok {
			e.peer.ended = true
			say(side, "closewrite", c.CloseWrite())
		}
	case choice == 12:
		say(side, "deadline", e.SetDeadline(time.Now().Add(-time.Second)))
		_, err := e.Read(make([]byte, 1))
		say(side, "late", err, os.IsTimeout(err), e.SetDeadline(time.Time{}))
	case e.unread == 0 && !e.ended:
		if _, isPipe := e.conn.(*os.File); !isPipe || side == 0 {
			e.SetDeadline(time.Now().Add(time.Millisecond))
			_, err := e.Read(make([]byte, 1))
			say(side, "wait", err, e.SetDeadline(time.Time{}))
		}
	}
}

func playDatagrams() {
	network, addresses := "udp", []string{"127.0.0.1:0", "127.0.0.1:0"}
	if random.IntN(3) == 0 {
		network, addresses = "unixgram", []string{"first", "second"}
	}
	first, second := must(net.ListenPacket(network, addresses[0])), must(net.ListenPacket(network, addresses[1]))
	sockets := []net.PacketConn{first, second, must(net.Dial(network, first.LocalAddr().String())).(net.PacketConn)}
	for range 16 {
		settle()
		from, to := random.IntN(3), random.IntN(2)
		switch s, choice := sockets[from], random.IntN(12); {
		case choice < 3:
			n, err := s.WriteTo(payload(), sockets[to].LocalAddr())
			say(from, "writeto", to, n, err)
		case choice < 6:
			n, err := s.(net.Conn).Write(payload())
			say(from, "write", n, err)
		case choice < 11:
			buffer := make([]byte, pick(1, 7, 6000))
			n, err := readNow(s.(syscall.Conn), buffer)
			say(from, "read", digest(buffer[:n]), err)
		default:
			say(from, "close", s.Close())
		}
	}
	for _, s := range sockets {
		s.Close()
	}
}
