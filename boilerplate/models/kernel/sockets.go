package kernel

import (
	"syscall"
	"unsafe"

	"go2pins/models/sched"
)

// socket is a TCP, UDP or Unix socket. As on loopback, what is sent arrives within the call that sends it.
type socket struct {
	file          *File
	kind          int
	local, remote Address
	peer          *socket
	received      queue
	// backlog has the connections that a listener has yet to accept.
	backlog []*socket
	options []option
	// pending is the error that the next call reports.
	pending Errno
	// visitor is the handle of the timer of expectVisitor.
	visitor *byte

	listening, connected, closed bool
	// finished says that the peer has sent all that it will, and broken that the connection was reset.
	finished, broken    bool
	readShut, writeShut bool
}

type option struct{ level, name, value int32 }

func newSocket(family uint16, kind, flags int) *socket {
	s := &socket{kind: kind, local: Address{Family: family}}
	if family == syscall.AF_INET {
		s.local.IP = IPv4([4]byte{})
	}
	s.file = &File{object: s, flags: syscall.O_RDWR | int32(flags&syscall.SOCK_NONBLOCK), pollable: true}
	return s
}

func Socket(family, flags, protocol int) int {
	kind := flags &^ (syscall.SOCK_NONBLOCK | syscall.SOCK_CLOEXEC)
	isIP := family == syscall.AF_INET || family == syscall.AF_INET6
	switch {
	case isIP && kind == syscall.SOCK_STREAM && (protocol == 0 || protocol == syscall.IPPROTO_TCP):
	case isIP && kind == syscall.SOCK_DGRAM && (protocol == 0 || protocol == syscall.IPPROTO_UDP):
	case family == syscall.AF_UNIX && (kind == syscall.SOCK_STREAM || kind == syscall.SOCK_DGRAM || kind == syscall.SOCK_SEQPACKET):
	default:
		sched.NotModelled("a socket other than TCP, UDP or Unix")
	}
	assumeHealth()
	return install(newSocket(uint16(family), kind, flags).file, 0)
}

func SocketPair(family, flags, protocol int) (pair [2]int, failure Errno) {
	if family != syscall.AF_UNIX {
		return pair, syscall.EOPNOTSUPP
	}
	pair = [2]int{Socket(family, flags, protocol), Socket(family, flags, protocol)}
	a, _ := Lookup(pair[0]).socket()
	b, _ := Lookup(pair[1]).socket()
	a.peer, a.remote, a.connected = b, b.local, true
	b.peer, b.remote, b.connected = a, a.local, true
	return pair, 0
}

func (f *File) socket() (*socket, Errno) {
	if !f.IsOpen() {
		return nil, syscall.EBADF
	}
	if s, ok := f.object.(*socket); ok {
		return s, 0
	}
	return nil, syscall.ENOTSOCK
}

func (s *socket) isUnix() bool { return s.local.Family == syscall.AF_UNIX }

func (s *socket) takeError() (pending Errno) {
	pending, s.pending = s.pending, 0
	s.file.changed()
	return pending
}

func (s *socket) changed() {
	if s.file.changed(); s.peer != nil {
		s.peer.file.changed()
	}
}

func (f *File) LocalAddress() (Address, Errno) {
	s, failure := f.socket()
	if failure != 0 {
		return Address{}, failure
	}
	return s.local, 0
}

func (f *File) RemoteAddress() (Address, Errno) {
	s, failure := f.socket()
	if failure != 0 {
		return Address{}, failure
	} else if !s.connected || s.broken {
		return Address{}, syscall.ENOTCONN
	}
	return s.remote, 0
}

func (s *socket) option(level, name int) int {
	for _, o := range s.options {
		if int(o.level) == level && int(o.name) == name {
			return int(o.value)
		}
	}
	return 0
}

// Aborts is the value that stands for SO_LINGER: 1 if closing resets the connection.
func Aborts(linger *syscall.Linger) int {
	if linger.Onoff != 0 && linger.Linger == 0 {
		return 1
	}
	return 0
}

func (f *File) SetOption(level, name, value int) Errno {
	s, failure := f.socket()
	if failure != 0 {
		return failure
	}
	const addMembership, joinGroup = syscall.IP_ADD_MEMBERSHIP, syscall.IPV6_JOIN_GROUP
	switch {
	case level == syscall.SOL_SOCKET && (name == syscall.SO_RCVTIMEO || name == syscall.SO_SNDTIMEO):
		sched.NotModelled("a timeout that is set as a socket's option")
	case level == syscall.IPPROTO_IP && name == addMembership, level == syscall.IPPROTO_IPV6 && name == joinGroup:
		sched.NotModelled("multicast")
	case level == syscall.SOL_SOCKET && (name == syscall.SO_RCVBUF || name == syscall.SO_SNDBUF):
		value = max(2*min(value, defaultBuffer), 4608)
	}
	options := []option{{int32(level), int32(name), int32(value)}}
	for _, o := range s.options {
		if int(o.level) != level || int(o.name) != name {
			options = append(options, o)
		}
	}
	s.options = options
	s.changed()
	return 0
}

func (f *File) Option(level, name int) (int, Errno) {
	s, failure := f.socket()
	if failure != 0 {
		return 0, failure
	}
	if level == syscall.SOL_SOCKET {
		switch name {
		case syscall.SO_TYPE:
			return s.kind, 0
		case syscall.SO_ERROR:
			return int(s.takeError()), 0
		case syscall.SO_RCVBUF, syscall.SO_SNDBUF:
			return s.buffer(name, defaultBuffer), 0
		}
	}
	return s.option(level, name), 0
}

// defaultBuffer is Linux's net.core.wmem_default and wmem_max.
const defaultBuffer = 212992

func (s *socket) buffer(name, otherwise int) int {
	if size := s.option(syscall.SOL_SOCKET, name); size != 0 {
		return size
	}
	return otherwise
}

func (s *socket) stat(into *syscall.Stat_t) { into.Mode = syscall.S_IFSOCK | 0o777 }

func (s *socket) isReady(d Direction) bool {
	switch {
	case s.pending != 0:
		return true
	case s.listening:
		return d == Writing || len(s.backlog) > 0
	case s.kind == syscall.SOCK_DGRAM:
		return d == Writing || !s.received.isEmpty() || s.readShut
	case d == Reading:
		return !s.connected || !s.received.isEmpty() || s.finished || s.broken || s.readShut
	}
	return s.peer == nil || s.writeShut || s.room() > 0
}

func (s *socket) read(buffer []byte) (int, Errno) {
	message, failure := s.receive(buffer, 0)
	return message.Size, failure
}

func (s *socket) write(data []byte) (int, Errno) { return s.send(data, nil) }

// Message says what was received. From has no family if the sender has no address, or is the peer of a stream.
type Message struct {
	Size, Flags int
	From        Address
}

func (f *File) Receive(buffer []byte, flags int) (Message, Errno) {
	s, failure := f.socket()
	if failure != 0 {
		return Message{}, failure
	}
	if flags&^(syscall.MSG_PEEK|syscall.MSG_DONTWAIT|syscall.MSG_CMSG_CLOEXEC) != 0 {
		sched.NotModelled("this flag of a receive")
	}
	return s.receive(buffer, flags)
}

func (s *socket) receive(buffer []byte, flags int) (m Message, failure Errno) {
	switch {
	case s.kind != syscall.SOCK_DGRAM && !s.connected:
		return m, syscall.ENOTCONN
	case !s.isReady(Reading):
		return m, syscall.EAGAIN
	case s.kind == syscall.SOCK_DGRAM && s.pending != 0:
		return m, s.takeError()
	case s.received.isEmpty() && s.finished && !s.isUnix():
		return m, 0
	case s.received.isEmpty():
		return m, s.takeError()
	case s.kind != syscall.SOCK_STREAM:
		p := s.received.first
		if m.Size = copy(buffer, p.data); m.Size < len(p.data) {
			m.Flags = syscall.MSG_TRUNC
		}
		if p.from != nil {
			m.From = *p.from
		}
		if flags&syscall.MSG_PEEK == 0 {
			s.received.pop()
		}
	case flags&syscall.MSG_PEEK != 0:
		m.Size = s.received.peek(buffer)
	default:
		m.Size = s.received.take(buffer)
	}
	s.changed()
	return m, 0
}

// Send goes to the peer if there is no address.
func (f *File) Send(data []byte, to *Address) (int, Errno) {
	s, failure := f.socket()
	if failure != 0 {
		return 0, failure
	}
	return s.send(data, to)
}

func (s *socket) send(data []byte, to *Address) (int, Errno) {
	if s.kind == syscall.SOCK_DGRAM {
		return s.sendDatagram(data, to)
	}
	return s.sendStream(data)
}

func (f *File) Connect(a Address) Errno {
	s, failure := f.socket()
	if failure != 0 {
		return failure
	}
	if a, failure = s.destination(a); failure != 0 {
		return failure
	}
	if s.kind == syscall.SOCK_DGRAM {
		return s.associate(a)
	}
	return s.connect(a)
}

func (s *socket) release() {
	s.closed = true
	if s.unbind(); s.visitor != nil {
		sched.StopTimer(unsafe.Pointer(s.visitor), false)
	}
	for _, waiting := range s.backlog {
		waiting.hangUp(true)
	}
	if s.backlog, s.listening = nil, false; s.kind != syscall.SOCK_DGRAM {
		s.hangUp(!s.received.isEmpty() || !s.isUnix() && s.option(syscall.SOL_SOCKET, syscall.SO_LINGER) != 0)
	}
	s.received, s.options = queue{}, nil
}
