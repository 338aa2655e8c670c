package syscall

import (
	"syscall"
	"unsafe"

	"go2pins/models/kernel"
	"go2pins/models/sched"
)

// addressAt decodes a struct sockaddr.
func addressAt(p unsafe.Pointer, size uint32) kernel.Address {
	bytes := unsafe.Slice((*byte)(p), size)
	a := kernel.Address{Family: *(*uint16)(p)}
	switch a.Family {
	case syscall.AF_INET:
		a.Port, a.IP = uint16(bytes[2])<<8|uint16(bytes[3]), kernel.IPv4([4]byte(bytes[4:]))
	case syscall.AF_INET6:
		a.Port, a.IP = uint16(bytes[2])<<8|uint16(bytes[3]), [16]byte(bytes[8:])
	case syscall.AF_UNIX:
		if a.Path = string(bytes[2:]); a.Path != "" && a.Path[0] != 0 && a.Path[len(a.Path)-1] == 0 {
			a.Path = a.Path[:len(a.Path)-1]
		}
	}
	return a
}

type rawAddress = [syscall.SizeofSockaddrAny]byte

func encode(a *kernel.Address, into *rawAddress, size *uint32) {
	*into = rawAddress{2: byte(a.Port >> 8), 3: byte(a.Port)}
	switch *(*uint16)(unsafe.Pointer(into)) = a.Family; a.Family {
	case syscall.AF_INET:
		copy(into[4:], a.IP[12:])
		*size = syscall.SizeofSockaddrInet4
	case syscall.AF_INET6:
		copy(into[8:], a.IP[:])
		*size = syscall.SizeofSockaddrInet6
	default:
		*size = uint32(2 + copy(into[2:], a.Path))
	}
}

// No other goroutine can tell when a socket is made, set up or asked for its addresses, so those are no scheduling points.

//go2pins:stub syscall.socket
//go2pins:stub golang.org/x/sys/unix.socket
func socket(family, kind, protocol int) (int, error) {
	return kernel.Socket(family, kind, protocol), nil
}

//go2pins:stub syscall.socketpair
//go2pins:stub golang.org/x/sys/unix.socketpair
func socketPair(family, kind, protocol int, into *[2]int32) error {
	pair, failure := kernel.SocketPair(family, kind, protocol)
	*into = [2]int32{int32(pair[0]), int32(pair[1])}
	return kernel.Error(failure)
}

//go2pins:stub syscall.bind
//go2pins:stub golang.org/x/sys/unix.bind
func bind(descriptor int, address unsafe.Pointer, size uint32) error {
	return kernel.Error(use(descriptor).Bind(addressAt(address, size)))
}

//go2pins:stub syscall.connect
//go2pins:stub golang.org/x/sys/unix.connect
func connect(descriptor int, address unsafe.Pointer, size uint32) error {
	return kernel.Error(use(descriptor).Connect(addressAt(address, size)))
}

//go2pins:stub syscall.Listen
//go2pins:stub golang.org/x/sys/unix.Listen
func listen(descriptor, _ int) error { return kernel.Error(use(descriptor).Listen()) }

//go2pins:stub syscall.Shutdown
//go2pins:stub golang.org/x/sys/unix.Shutdown
func shutdown(descriptor, how int) error { return kernel.Error(use(descriptor).Shutdown(how)) }

//go2pins:stub syscall.accept4
//go2pins:stub golang.org/x/sys/unix.accept4
func accept(descriptor int, from *rawAddress, size *uint32, flags int) (int, error) {
	f := kernel.Lookup(descriptor)
	if f.Await(kernel.Reading) {
		defer f.Drop()
	}
	accepted, address, failure := f.Accept(flags)
	encode(&address, from, size)
	return counted(accepted, failure)
}

//go2pins:stub syscall.getsockname
//go2pins:stub golang.org/x/sys/unix.getsockname
func localAddress(descriptor int, into *rawAddress, size *uint32) error {
	address, failure := kernel.Lookup(descriptor).LocalAddress()
	encode(&address, into, size)
	return kernel.Error(failure)
}

//go2pins:stub syscall.getpeername
//go2pins:stub golang.org/x/sys/unix.getpeername
func remoteAddress(descriptor int, into *rawAddress, size *uint32) error {
	address, failure := kernel.Lookup(descriptor).RemoteAddress()
	encode(&address, into, size)
	return kernel.Error(failure)
}

//go2pins:stub syscall.setsockopt
//go2pins:stub golang.org/x/sys/unix.setsockopt
func setOption(descriptor, level, name int, at unsafe.Pointer, size uintptr) error {
	value := 0
	switch {
	case level == syscall.SOL_SOCKET && name == syscall.SO_LINGER:
		value = kernel.Aborts((*syscall.Linger)(at))
	case size == 4:
		value = int(*(*int32)(at))
	case size == 1:
		value = int(*(*byte)(at))
	default:
		sched.NotModelled("an option of a socket that is no number")
	}
	return kernel.Error(kernel.Lookup(descriptor).SetOption(level, name, value))
}

//go2pins:stub syscall.getsockopt
//go2pins:stub golang.org/x/sys/unix.getsockopt
func option(descriptor, level, name int, into unsafe.Pointer, size *uint32) error {
	isTimeout := level == syscall.SOL_SOCKET && (name == syscall.SO_RCVTIMEO || name == syscall.SO_SNDTIMEO)
	isStatistics := level == syscall.IPPROTO_TCP && name == syscall.TCP_INFO
	switch {
	case isStatistics:
		sched.Assume("the statistics of a TCP connection are all 0")
		fallthrough
	case isTimeout, level == syscall.SOL_SOCKET && name == syscall.SO_LINGER:
		clear(unsafe.Slice((*byte)(into), *size))
	case *size != 4:
		sched.NotModelled("an option of a socket that is no number")
	}
	value, failure := use(descriptor).Option(level, name)
	*(*int32)(into) = int32(value)
	return kernel.Error(failure)
}

//go2pins:stub syscall.recvfrom
//go2pins:stub golang.org/x/sys/unix.recvfrom
func receive(descriptor int, buffer []byte, flags int, from *rawAddress, size *uint32) (int, error) {
	f := kernel.Lookup(descriptor)
	if flags&syscall.MSG_DONTWAIT != 0 {
		f.Point()
	} else if f.Await(kernel.Reading) {
		defer f.Drop()
	}
	message, failure := f.Receive(buffer, flags)
	if from != nil {
		encode(&message.From, from, size)
	}
	return counted(message.Size, failure)
}

//go2pins:stub syscall.sendto
//go2pins:stub golang.org/x/sys/unix.sendto
func send(descriptor int, data []byte, flags int, address unsafe.Pointer, size uint32) error {
	f := kernel.Lookup(descriptor)
	if flags&syscall.MSG_DONTWAIT != 0 {
		f.Point()
	} else if f.Await(kernel.Writing) {
		defer f.Drop()
	}
	var to *kernel.Address
	if address != nil {
		a := addressAt(address, size)
		to = &a
	}
	_, failure := f.Send(data, to)
	return kernel.Error(failure)
}
