package kernel

import "syscall"

// Connections: TCP, and Unix sockets of the kinds SOCK_STREAM and SOCK_SEQPACKET.

// The most that Linux lets the two buffers of a TCP connection hold while nobody reads.
const tcpSendBuffer, tcpReceiveBuffer = 4 << 20, 128 << 10

func (f *File) Listen() Errno {
	s, failure := f.socket()
	switch {
	case failure != 0:
		return failure
	case s.kind == syscall.SOCK_DGRAM:
		return syscall.EOPNOTSUPP
	case s.connected, s.isUnix() && !s.isBound():
		return syscall.EINVAL
	case !s.isBound():
		s.bind(s.local)
	case !s.isUnix() && s.isInUse():
		return syscall.EADDRINUSE
	}
	s.listening = true
	s.changed()
	return 0
}

// connect needs no Accept: as in Linux, the connection waits in the listener's backlog.
func (s *socket) connect(to Address) Errno {
	if s.connected || s.listening {
		return syscall.EISCONN
	}
	listener, failure := s.receiver(&to)
	if failure != 0 {
		return failure
	} else if !listener.listening {
		return syscall.ECONNREFUSED
	}
	if s.isUnix() {
		to = listener.local
	} else if s.local = s.source(&to); s.local.Port == 0 {
		s.local.Port = freePort()
	}
	other := newSocket(listener.local.Family, s.kind, 0)
	other.local, other.remote, other.options = to, s.local, listener.options
	other.local.Family, other.remote.Family = listener.local.Family, listener.local.Family
	other.peer, other.connected = s, true
	s.peer, s.remote, s.connected = other, to, true
	listener.backlog = append(listener.backlog[:len(listener.backlog):len(listener.backlog)], other)
	listener.changed()
	s.changed()
	return 0
}

func (f *File) Accept(flags int) (descriptor int, from Address, failure Errno) {
	s, failure := f.socket()
	switch {
	case failure != 0:
		return -1, from, failure
	case !s.listening:
		return -1, from, syscall.EINVAL
	case len(s.backlog) == 0:
		return -1, from, syscall.EAGAIN
	}
	accepted := s.backlog[0]
	s.backlog = append([]*socket(nil), s.backlog[1:]...)
	s.changed()
	accepted.file.flags |= int32(flags & syscall.SOCK_NONBLOCK)
	return install(accepted.file, 0), accepted.remote, 0
}

func (s *socket) room() int {
	if s.isUnix() {
		return s.buffer(syscall.SO_SNDBUF, defaultBuffer) - s.peer.received.size
	}
	return s.buffer(syscall.SO_SNDBUF, tcpSendBuffer) + s.peer.buffer(syscall.SO_RCVBUF, tcpReceiveBuffer) - s.peer.received.size
}

func (s *socket) sendStream(data []byte) (int, Errno) {
	switch {
	case s.isUnix() && !s.connected:
		return 0, syscall.ENOTCONN
	case s.pending != 0 && !(s.isUnix() && s.kind == syscall.SOCK_STREAM):
		return 0, s.takeError()
	case s.writeShut, s.broken, !s.connected:
		return 0, syscall.EPIPE
	case len(data) == 0 && s.kind == syscall.SOCK_STREAM:
		return 0, 0
	case s.peer == nil || s.peer.readShut && s.peer.writeShut:
		// TCP learns only from the answer to these bytes that nobody will read them.
		if s.peer != nil {
			s.peer.reset()
		}
		s.reset()
		return len(data), 0
	case s.room() <= 0:
		return 0, syscall.EAGAIN
	}
	if s.kind == syscall.SOCK_STREAM {
		data = data[:min(len(data), s.room())]
	} else if len(data) > s.buffer(syscall.SO_SNDBUF, defaultBuffer)-32 {
		return 0, syscall.EMSGSIZE
	}
	s.peer.received.push(data, nil)
	s.changed()
	return len(data), 0
}

// reset ends a TCP connection at once. What has been received can still be read.
func (s *socket) reset() {
	if s.pending = syscall.ECONNRESET; s.finished {
		s.pending = syscall.EPIPE
	}
	s.broken, s.peer = true, nil
	s.file.changed()
}

// isOver reports a TCP connection that both sides have ended.
func (s *socket) isOver() bool { return s.broken || s.finished && s.writeShut }

// hangUp tells the peer of a socket that is closed.
func (s *socket) hangUp(abruptly bool) {
	peer := s.peer
	if peer == nil {
		return
	}
	switch s.peer, peer.peer = nil, nil; {
	case s.isUnix():
		if peer.finished, peer.writeShut = true, true; abruptly {
			peer.pending = syscall.ECONNRESET
		}
	case abruptly && !s.isOver():
		peer.reset()
	default:
		peer.finished = true
	}
	peer.file.changed()
}

func (f *File) Shutdown(how int) Errno {
	s, failure := f.socket()
	switch {
	case failure != 0:
		return failure
	case how < syscall.SHUT_RD || how > syscall.SHUT_RDWR:
		return syscall.EINVAL
	case !s.isUnix() && (!s.connected || s.isOver()):
		return syscall.ENOTCONN
	}
	tellsPeer := s.peer != nil && s.kind != syscall.SOCK_DGRAM
	if how != syscall.SHUT_WR {
		if s.readShut = true; tellsPeer && s.isUnix() {
			s.peer.writeShut = true
		}
	}
	if how != syscall.SHUT_RD {
		if s.writeShut = true; tellsPeer {
			s.peer.finished = true
		}
	}
	s.changed()
	return 0
}
