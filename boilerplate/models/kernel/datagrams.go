package kernel

import (
	"syscall"

	"go2pins/models/sched"
)

// associate is connect for a datagram socket: it fixes where it sends to, and whom it hears.
func (s *socket) associate(to Address) Errno {
	if s.isUnix() {
		receiver, failure := s.receiver(&to)
		if failure != 0 {
			return failure
		}
		s.peer, to = receiver, receiver.local
	} else {
		if !s.isBound() {
			s.bind(s.local)
		}
		s.local = s.source(&to)
	}
	s.remote, s.connected = to, true
	return 0
}

func (s *socket) sendDatagram(data []byte, address *Address) (n int, failure Errno) {
	to := s.remote
	switch {
	case address != nil:
		if to, failure = s.destination(*address); failure != 0 {
			return 0, failure
		}
	case !s.connected && s.isUnix():
		return 0, syscall.ENOTCONN
	case !s.connected:
		return 0, syscall.EDESTADDRREQ
	}
	if s.isUnix() {
		failure = s.sendLocally(data, &to, address == nil)
	} else {
		failure = s.sendUDP(data, &to)
	}
	if failure != 0 {
		return 0, failure
	}
	return len(data), 0
}

func (s *socket) sendUDP(data []byte, to *Address) Errno {
	const mostOverIPv4, mostOverIPv6 = 65507, 65527
	switch {
	case to.Port == 0:
		return syscall.EINVAL
	case len(data) > mostOverIPv6 || len(data) > mostOverIPv4 && to.isIPv4():
		return syscall.EMSGSIZE
	case s.pending != 0:
		return s.takeError()
	case s.writeShut:
		return syscall.EPIPE
	case !s.isBound():
		s.bind(s.local)
	}
	from := s.source(to)
	receiver, failure := s.receiver(to)
	if failure != 0 || receiver.connected && (receiver.remote.IP != from.IP || receiver.remote.Port != from.Port) {
		if s.connected {
			s.pending = syscall.ECONNREFUSED
			s.file.changed()
		}
		return 0
	}
	if receiver.received.size < receiver.buffer(syscall.SO_RCVBUF, defaultBuffer) {
		from.Family = receiver.local.Family
		receiver.received.push(data, &from)
		receiver.file.changed()
	}
	return 0
}

func (s *socket) sendLocally(data []byte, to *Address, toPeer bool) (failure Errno) {
	receiver := s.peer
	if !toPeer {
		receiver, failure = s.receiver(to)
	}
	switch {
	case len(data) > s.buffer(syscall.SO_SNDBUF, defaultBuffer)-32:
		return syscall.EMSGSIZE
	case s.writeShut:
		return syscall.EPIPE
	case failure != 0:
		return failure
	case receiver.closed:
		s.peer, s.connected = nil, false
		return syscall.ECONNREFUSED
	case receiver.peer != nil && receiver.peer != s:
		return syscall.EPERM
	case receiver.readShut:
		return syscall.EPIPE
	case receiver.received.size > defaultBuffer:
		sched.NotModelled("a Unix datagram socket that is full")
	}
	var from *Address
	if s.isBound() {
		from = &s.local
	}
	receiver.received.push(data, from)
	receiver.file.changed()
	return 0
}
