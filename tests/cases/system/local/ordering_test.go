// Calls on files and sockets order goroutines as they do under `go test -race`, which agrees on each of these.
package local

import (
	"io"
	"net"
	"os"
	"testing"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// handOver reads a variable after wait, which returns only once signal has been called after the write.
func handOver(signal, wait func()) int {
	value, done := 0, make(chan struct{})
	go func() {
		defer close(done)
		value = 1 // at: TestHangUpOrdersNothing race, TestDialOrdersNothing race, TestDatagramOrdersNothing race, TestNameOrdersNothing race
		signal()
	}()
	wait()
	seen := value
	<-done
	return seen
}

func connected(t *testing.T) (client, server net.Conn) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	client, server = must(net.Dial("tcp", listener.Addr().String())), must(listener.Accept())
	t.Cleanup(func() { client.Close(); server.Close() })
	return client, server
}

// want: verified
func TestWriteOrdersRead(t *testing.T) {
	client, server := connected(t)
	handOver(func() { client.Write([]byte{1}) }, func() { server.Read(make([]byte, 1)) })
}

// want: verified
func TestPipeOrders(t *testing.T) {
	reading, writing, _ := os.Pipe()
	handOver(func() { writing.Write([]byte{1}) }, func() { reading.Read(make([]byte, 1)) })
}

// want: verified
func TestCloseOrdersTheSameEnd(t *testing.T) {
	_, server := connected(t)
	handOver(func() { server.Close() }, func() { server.Read(make([]byte, 1)) })
}

// want: race
func TestHangUpOrdersNothing(t *testing.T) {
	client, server := connected(t)
	handOver(func() { client.Close() }, func() { server.Read(make([]byte, 1)) })
}

// want: race
func TestDialOrdersNothing(t *testing.T) {
	listener := must(net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	defer listener.Close()
	address := listener.Addr().(*net.TCPAddr)
	handOver(func() { net.DialTCP("tcp", nil, address) }, func() { listener.Accept() })
}

// want: race
func TestDatagramOrdersNothing(t *testing.T) {
	from, to := must(net.ListenPacket("udp", "127.0.0.1:0")), must(net.ListenPacket("udp", "127.0.0.1:0"))
	handOver(func() { from.WriteTo([]byte{1}, to.LocalAddr()) }, func() { to.ReadFrom(make([]byte, 1)) })
}

// want: race
func TestNameOrdersNothing(t *testing.T) {
	name := t.TempDir() + "/ready"
	handOver(func() { os.Mkdir(name, 0o700) }, func() {
		for _, err := os.Stat(name); err != nil; _, err = os.Stat(name) {
			time.Sleep(time.Millisecond)
		}
	})
}

// want: race
func TestBufferIsWritten(t *testing.T) {
	client, server := connected(t)
	must(client.Write([]byte{1}))
	buffer, done := make([]byte, 1), make(chan struct{})
	go func() {
		defer close(done)
		server.Read(buffer)
	}()
	buffer[0] = 2 // at: TestBufferIsWritten race
	<-done
}

// want: deadlock
func TestBothRead(t *testing.T) {
	client, server := connected(t)
	go io.Copy(server, server)
	client.Read(make([]byte, 1)) // at: TestBothRead deadlock
}

// want: verified
func TestDeadlineEndsRead(t *testing.T) {
	client, _ := connected(t)
	client.SetReadDeadline(time.Now().Add(time.Millisecond))
	if _, err := client.Read(make([]byte, 1)); !os.IsTimeout(err) {
		t.Fatal(err)
	}
}

func beside(a, b func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		a()
	}()
	b()
	<-done
}

// want: race
func TestReadOverlapsWrite(t *testing.T) {
	client, server := connected(t)
	buffer := make([]byte, 1)
	client.Write(buffer)
	beside(func() { server.Read(buffer) }, func() { server.Write(buffer) }) // at: TestReadOverlapsWrite race
}

// want: verified
func TestReadsTakeTurns(t *testing.T) {
	client, server := connected(t)
	buffer := make([]byte, 1)
	client.Write([]byte("ab"))
	beside(func() { server.Read(buffer) }, func() { server.Read(buffer) })
}

// want: race
func TestReadsAtOverlap(t *testing.T) {
	file, buffer := must(os.Open("ordering_test.go")), make([]byte, 1)
	beside(func() { file.ReadAt(buffer, 0) }, func() { file.ReadAt(buffer, 1) }) // at: TestReadsAtOverlap race
}
