package poll

import (
	"io"
	"syscall"
	"unsafe"

	"go2pins/models/kernel"
	"go2pins/models/race"
	"go2pins/models/sched"
)

func (fd *FD) Read(buffer []byte) (int, error) {
	if len(buffer) == 0 {
		return 0, fd.call(func(*kernel.File) kernel.Errno { return 0 })
	}
	if err := fd.await(kernel.Reading); err != nil {
		return 0, err
	}
	n, failure := fd.target().Read(buffer)
	fd.touch(kernel.Reading, buffer[:n])
	return fd.received(n, failure)
}

// touch is the access to a buffer, under the lock of its direction.
func (fd *FD) touch(d kernel.Direction, data []byte) {
	side := unsafe.Pointer(&fd.sides[d])
	if race.Acquire(side); d == kernel.Reading {
		kernel.Filled(data)
	} else {
		kernel.Sent(data)
	}
	race.Release(side)
}

func (fd *FD) Pread(buffer []byte, offset int64) (int, error) {
	if err := fd.enter(); err != nil {
		return 0, err
	}
	n, failure := fd.target().ReadAt(buffer, offset)
	kernel.Filled(buffer[:n])
	return fd.received(n, failure)
}

func (fd *FD) received(n int, failure kernel.Errno) (int, error) {
	if failure == 0 {
		kernel.Acquire()
	}
	return n, fd.ended(n, failure)
}

func (fd *FD) ended(n int, failure kernel.Errno) error {
	if fd.leave(); n == 0 && failure == 0 && fd.ZeroReadIsEOF {
		return io.EOF
	}
	return kernel.Error(failure)
}

func (fd *FD) Write(data []byte) (int, error) {
	if f := fd.target(); f.IsOutput() && !fd.closed {
		kernel.Sent(data)
		n, failure := f.Write(data)
		return n, kernel.Error(failure)
	}
	return fd.write(data, true)
}

// write keeps other writers out while it waits for room for the rest.
func (fd *FD) write(data []byte, orders bool) (written int, err error) {
	if len(data) == 0 && !fd.target().IsReady(kernel.Writing) {
		return 0, fd.call(func(*kernel.File) kernel.Errno { return 0 })
	}
	if err := fd.await(kernel.Writing); err != nil {
		return 0, err
	}
	for {
		n, failure := fd.target().Write(data[written:])
		if orders {
			kernel.Release()
			fd.touch(kernel.Writing, data[written:written+n])
		}
		if written += n; written == len(data) || failure != 0 {
			return written, fd.done(failure)
		}
		if err := fd.awaitRoom(); err != nil {
			return written, err
		}
	}
}

func (fd *FD) awaitRoom() error {
	if fd.poller == nil || fd.target().Blocks() {
		fd.leave()
		return fd.await(kernel.Writing)
	}
	fd.poller.Hold(kernel.Writing, true)
	fd.leave()
	fd.poller.AwaitAsHolder(kernel.Writing)
	fd.poller.Hold(kernel.Writing, false)
	return fd.interruption(kernel.Writing)
}

// Writev orders nothing and shows the race detector nothing, as in Go.
func (fd *FD) Writev(buffers *[][]byte) (int64, error) {
	var all []byte
	for _, buffer := range *buffers {
		all = append(all, buffer...)
	}
	if len(all) == 0 {
		return 0, fd.call(func(*kernel.File) kernel.Errno { return 0 })
	}
	written, err := fd.write(all, false)
	for left := written; len(*buffers) > 0; *buffers = (*buffers)[1:] {
		first := &(*buffers)[0]
		if len(*first) > left {
			*first = (*first)[left:]
			break
		}
		left, *first = left-len(*first), nil
	}
	return int64(written), err
}

func (fd *FD) Pwrite(data []byte, offset int64) (int, error) {
	if err := fd.enter(); err != nil {
		return 0, err
	}
	kernel.Release()
	n, failure := fd.target().WriteAt(data, offset)
	kernel.Sent(data[:n])
	return n, fd.done(failure)
}

// The shortcuts within the kernel decline, so that their callers read and write.

func SendFile(*FD, uintptr, int64) (int64, error, bool)    { return 0, nil, false }
func Splice(_, _ *FD, _ int64) (int64, bool, error)        { return 0, false, nil }
func CopyFileRange(_, _ *FD, _ int64) (int64, bool, error) { return 0, false, nil }

// Datagrams order no goroutines under the race detector.

func (fd *FD) receive(buffer []byte, flags int) (kernel.Message, error) {
	if err := fd.await(kernel.Reading); err != nil {
		return kernel.Message{}, err
	}
	message, failure := fd.target().Receive(buffer, flags)
	return message, fd.ended(message.Size, failure)
}

func (fd *FD) ReadFrom(buffer []byte) (int, syscall.Sockaddr, error) {
	m, err := fd.receive(buffer, 0)
	return m.Size, sockaddrOf(&m.From), err
}

func (fd *FD) ReadFromInet4(buffer []byte, from *syscall.SockaddrInet4) (int, error) {
	n, _, _, err := fd.ReadMsgInet4(buffer, nil, 0, from)
	return n, err
}

func (fd *FD) ReadFromInet6(buffer []byte, from *syscall.SockaddrInet6) (int, error) {
	n, _, _, err := fd.ReadMsgInet6(buffer, nil, 0, from)
	return n, err
}

// receiveMessage has no control data to give, since none can be sent or asked for.
func (fd *FD) receiveMessage(buffer, control []byte, flags int) (kernel.Message, error) {
	if len(control) > 0 {
		sched.Assume("a socket receives no control messages")
	}
	return fd.receive(buffer, flags)
}

func (fd *FD) ReadMsg(buffer, control []byte, flags int) (int, int, int, syscall.Sockaddr, error) {
	m, err := fd.receiveMessage(buffer, control, flags)
	return m.Size, 0, m.Flags, sockaddrOf(&m.From), err
}

func (fd *FD) ReadMsgInet4(buffer, control []byte, flags int, from *syscall.SockaddrInet4) (int, int, int, error) {
	m, err := fd.receiveMessage(buffer, control, flags)
	if err == nil {
		from.Addr, from.Port = [4]byte(m.From.IP[12:]), int(m.From.Port)
	}
	return m.Size, 0, m.Flags, err
}

func (fd *FD) ReadMsgInet6(buffer, control []byte, flags int, from *syscall.SockaddrInet6) (int, int, int, error) {
	m, err := fd.receiveMessage(buffer, control, flags)
	if err == nil {
		from.Addr, from.Port = m.From.IP, int(m.From.Port)
	}
	return m.Size, 0, m.Flags, err
}

func (fd *FD) WriteMsg(data, control []byte, to syscall.Sockaddr) (int, int, error) {
	if len(control) > 0 {
		sched.NotModelled("a control message on a socket")
	}
	address, failure := addressOf(to)
	if failure != 0 {
		return 0, 0, failure
	}
	if err := fd.await(kernel.Writing); err != nil {
		return 0, 0, err
	}
	n, failure := fd.target().Send(data, address)
	return n, 0, fd.done(failure)
}

func (fd *FD) WriteMsgInet4(data, control []byte, to *syscall.SockaddrInet4) (int, int, error) {
	if to == nil {
		return fd.WriteMsg(data, control, nil)
	}
	return fd.WriteMsg(data, control, to)
}

func (fd *FD) WriteMsgInet6(data, control []byte, to *syscall.SockaddrInet6) (int, int, error) {
	if to == nil {
		return fd.WriteMsg(data, control, nil)
	}
	return fd.WriteMsg(data, control, to)
}

func (fd *FD) WriteTo(data []byte, to syscall.Sockaddr) (int, error) {
	n, _, err := fd.WriteMsg(data, nil, to)
	return n, err
}

func (fd *FD) WriteToInet4(data []byte, to *syscall.SockaddrInet4) (int, error) {
	return fd.WriteTo(data, to)
}

func (fd *FD) WriteToInet6(data []byte, to *syscall.SockaddrInet6) (int, error) {
	return fd.WriteTo(data, to)
}
