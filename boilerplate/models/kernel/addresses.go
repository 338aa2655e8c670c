package kernel

import (
	"syscall"
	"unsafe"

	"go2pins/models/sched"
)

// Address is that of a socket. An IPv4 address has its IPv6 form, ::ffff:a.b.c.d.
type Address struct {
	Family, Port uint16
	IP           [16]byte
	// Path is that of a Unix socket. An abstract one starts with a zero byte.
	Path string
}

func IPv4(ip [4]byte) [16]byte {
	return [16]byte{10: 0xff, 11: 0xff, 12: ip[0], 13: ip[1], 14: ip[2], 15: ip[3]}
}

func (a *Address) isIPv4() bool { return [12]byte(a.IP[:12]) == [12]byte{10: 0xff, 11: 0xff} }

func (a *Address) isWildcard() bool { return a.IP == [16]byte{} || a.IP == IPv4([4]byte{}) }

// loopback is the machine's own address, of the same version.
func (a *Address) loopback() [16]byte {
	if a.isIPv4() {
		return IPv4([4]byte{127, 0, 0, 1})
	}
	return [16]byte{15: 1}
}

// requireLocal ends the run at an address that the real test might reach or have.
func (a *Address) requireLocal() {
	if !a.isWildcard() && a.IP != a.loopback() && !(a.isIPv4() && a.IP[12] == 127) {
		sched.NotModelled("a network address other than loopback")
	}
}

// bound has the sockets that own a port or an abstract name.
var bound []*socket

// lastPort only grows, as a port that has just been given up is not given out again.
var lastPort uint16

const firstEphemeralPort, ephemeralPorts = 40001, 20000

func freePort() uint16 {
	for range ephemeralPorts {
		lastPort = (lastPort + 1) % ephemeralPorts
		taken := false
		for _, s := range bound {
			taken = taken || s.local.Port == firstEphemeralPort+lastPort
		}
		if !taken {
			return firstEphemeralPort + lastPort
		}
	}
	sched.NotModelled("a program that uses up all ports")
	return 0
}

// covers reports whether what is sent to an IP address can reach the socket.
func (s *socket) covers(a *Address) bool {
	switch {
	case !s.local.isWildcard():
		return s.local.IP == a.IP
	case s.local.isIPv4():
		return a.isIPv4()
	}
	return !a.isIPv4() || s.option(syscall.IPPROTO_IPV6, syscall.IPV6_V6ONLY) == 0
}

// isInUse reports that another socket keeps s from its address.
func (s *socket) isInUse() bool {
	const reusePort = 15
	for _, other := range bound {
		if other == s || other.kind != s.kind || other.local.Port != s.local.Port || other.local.Path != s.local.Path {
			continue
		}
		both := func(name int) bool {
			return s.option(syscall.SOL_SOCKET, name) != 0 && other.option(syscall.SOL_SOCKET, name) != 0
		}
		switch {
		case s.local.Family == syscall.AF_UNIX:
			return true
		case !s.covers(&other.local) && !other.covers(&s.local):
		case both(reusePort), s.kind == syscall.SOCK_DGRAM && both(syscall.SO_REUSEADDR):
			sched.NotModelled("sockets that share a port")
		case !both(syscall.SO_REUSEADDR) || other.listening:
			return true
		}
	}
	return false
}

func (f *File) Bind(a Address) Errno {
	s, failure := f.socket()
	switch {
	case failure != 0:
		return failure
	case a.Family != s.local.Family:
		return syscall.EAFNOSUPPORT
	case s.isBound():
		return syscall.EINVAL
	}
	if failure = s.bind(a); failure == 0 && !sched.IsTest() {
		s.expectVisitor()
	}
	return failure
}

// expectVisitor keeps a server's wait for its clients from passing for a deadlock, and the server from being verified
// without them. A test has no clients but its own.
func (s *socket) expectVisitor() {
	const anHour = 3600e9
	s.visitor = new(byte)
	sched.StartTimer(unsafe.Pointer(s.visitor), func() { sched.NotModelled("a client from outside the program") }, anHour, 0)
}

func (s *socket) isBound() bool { return s.local.Port != 0 || s.local.Path != "" }

func (s *socket) bind(a Address) Errno {
	switch {
	case a.Family != syscall.AF_UNIX:
		if a.requireLocal(); a.Port == 0 {
			a.Port = freePort()
		}
	case a.Path == "":
		port := freePort()
		a.Path = "\x00"
		for shift := 16; shift >= 0; shift -= 4 {
			a.Path += string("0123456789abcdef"[port>>shift&15])
		}
	case a.Path[0] != 0:
		return s.bindPath(a)
	}
	old := s.local
	if s.local = a; s.isInUse() {
		s.local = old
		return syscall.EADDRINUSE
	}
	bound = append(bound[:len(bound):len(bound)], s)
	return 0
}

func (s *socket) bindPath(a Address) Errno {
	p, failure := vacancy(WorkingFolder, a.Path, false)
	if failure == syscall.EEXIST {
		return syscall.EADDRINUSE
	} else if failure != 0 {
		return failure
	}
	n := newInode(syscall.S_IFSOCK | 0o777&^mask)
	n.socket, s.local = s, a
	p.folder.change(p.name, n)
	return 0
}

func (s *socket) unbind() {
	for i, other := range bound {
		if other == s {
			bound = append(append([]*socket(nil), bound[:i]...), bound[i+1:]...)
			return
		}
	}
}

// destination is the address that a stands for when s sends to it.
func (s *socket) destination(a Address) (Address, Errno) {
	if a.Family != s.local.Family && (s.local.Family != syscall.AF_INET6 || a.Family != syscall.AF_INET) {
		return a, syscall.EAFNOSUPPORT
	}
	if a.Family = s.local.Family; a.Family == syscall.AF_UNIX {
		return a, 0
	}
	if a.requireLocal(); a.isWildcard() {
		a.IP = a.loopback()
	}
	if a.Family == syscall.AF_INET6 && !s.local.isWildcard() && s.local.isIPv4() != a.isIPv4() {
		return a, syscall.ENETUNREACH
	}
	return a, 0
}

// source is the address under which s is seen at a destination.
func (s *socket) source(to *Address) Address {
	a := s.local
	if a.Family != syscall.AF_UNIX && a.isWildcard() {
		a.IP = to.loopback()
	}
	return a
}

// receiver finds the socket that gets what s sends to an address.
func (s *socket) receiver(to *Address) (*socket, Errno) {
	if to.Path != "" && to.Path[0] != 0 {
		n, failure := find(WorkingFolder, to.Path, true)
		switch {
		case failure != 0:
			return nil, failure
		case !n.permits(mayWrite):
			return nil, syscall.EACCES
		case n.socket == nil || n.socket.closed:
			return nil, syscall.ECONNREFUSED
		case n.socket.kind != s.kind:
			return nil, syscall.EPROTOTYPE
		}
		return n.socket, 0
	}
	for _, other := range bound {
		if other.kind == s.kind && other.local.Port == to.Port && other.local.Path == to.Path &&
			(to.Path != "" || other.covers(to)) && (other.listening || s.kind == syscall.SOCK_DGRAM) {
			return other, 0
		}
	}
	if service := serviceAt(to.Port); service != "" && s.kind == syscall.SOCK_STREAM {
		sched.NotModelled("the port of " + service + " on this machine")
	}
	return nil, syscall.ECONNREFUSED
}

// serviceAt names what developers and CI jobs commonly run beside their tests. The real test may well find it there.
func serviceAt(port uint16) string {
	switch port {
	case 1433, 3306, 5432, 8123, 9042, 9200, 26257, 27017:
		return "a database"
	case 6379, 11211:
		return "a cache"
	case 1883, 4222, 5672, 9092:
		return "a message broker"
	case 2181, 2379, 8200, 8500:
		return "a store of configuration"
	}
	return ""
}
