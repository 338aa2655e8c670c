// What the real machine may have is not made up.
package local

import (
	"errors"
	"io"
	"net"
	"os"
	"syscall"
	"testing"
)

// want: unsupported
func TestDatabaseBeside(t *testing.T) {
	net.Dial("tcp", "localhost:5432") // at: TestDatabaseBeside unsupported
}

// want: verified
func TestOwnDatabase(t *testing.T) {
	defer must(net.Listen("tcp", "localhost:5432")).Close()
	must(net.Dial("tcp", "localhost:5432")).Close()
}

// want: verified
func TestRefused(t *testing.T) {
	listener := must(net.Listen("tcp", "localhost:0"))
	listener.Close()
	if _, err := net.Dial("tcp", listener.Addr().String()); !errors.Is(err, syscall.ECONNREFUSED) {
		t.Fatal(err)
	}
}

// want: verified
// assumes: a large write in one piece
func TestLargeWrite(t *testing.T) {
	client, server := connected(t)
	data := make([]byte, 100_000)
	must(client.Write(data))
	must(io.ReadFull(server, data))
}

// want: verified
func TestFoldersOfTheUser(t *testing.T) {
	t.Setenv("XDG_CONFIG_HOME", "/settings")
	if cache, config := must(os.UserCacheDir()), must(os.UserConfigDir()); cache != must(os.UserHomeDir())+"/.cache" || config != "/settings" {
		t.Fatal(cache, config)
	}
}
