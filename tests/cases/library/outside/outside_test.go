package outside

import (
	"bytes"
	"embed"
	"errors"
	"io"
	"io/fs"
	"math/rand"
	"net"
	"os"
	"os/exec"
	"slices"
	"sync"
	"testing"
	"time"
)

var (
	//go:embed files/a.txt
	text string
	//go:embed "files/a.txt"
	data []byte
	//go:embed files
	files embed.FS

	length = len(text)
)

// want: verified
func TestEmbed(t *testing.T) {
	var names []string
	fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, err error) error {
		names = append(names, name)
		return err
	})
	deep, _ := files.ReadFile("files/sub/b.txt")
	if length != 6 || string(data) != "hello\n" || string(deep) != "deep\n" ||
		!slices.Equal(names, []string{".", "files", "files/a.txt", "files/sub", "files/sub/b.txt"}) {
		t.Error(text, data, deep, names)
	}
}

//go2pins:stub os.ReadFile
func readFile(string) ([]byte, error) {
	if rand.Intn(2) == 0 {
		return nil, fs.ErrNotExist
	}
	return []byte("contents"), nil
}

func load(mu *sync.Mutex, unlocksOnError bool) {
	mu.Lock()
	if _, err := os.ReadFile("settings"); err == nil || unlocksOnError {
		mu.Unlock()
	}
	mu.Lock() // at: TestErrorPathKeepsTheLock deadlock
}

// want: deadlock
func TestErrorPathKeepsTheLock(t *testing.T) { load(new(sync.Mutex), false) }

// want: verified
func TestErrorPathUnlocks(t *testing.T) { load(new(sync.Mutex), true) }

type client struct{}

func (*client) fetch() string { panic("the real one") }

//go2pins:stub client.fetch
func fetch(*client) string { return "stubbed" }

//go2pins:stub os.Getenv
func getenv(key string) string { return os.Getenv(key) + "!" }

// want: verified
func TestStubsOfMethodsAndModels(t *testing.T) {
	var c interface{ fetch() string } = new(client)
	if t.Setenv("KEY", "set"); c.fetch() != "stubbed" || os.Getenv("KEY") != "set!" {
		t.Fail()
	}
}

func outputOfKilled(waits bool) string {
	var output bytes.Buffer
	command := exec.Command("server")
	command.Stdout = &output
	command.Start() // at: TestOutputIsReadAfterWait unsupported
	time.Sleep(time.Second)
	if command.Process.Kill(); waits {
		command.Wait()
	}
	return output.String() // at: TestOutputIsReadBeforeWait race
}

// want: race
func TestOutputIsReadBeforeWait(t *testing.T) { outputOfKilled(false) }

// want: unsupported
func TestOutputIsReadAfterWait(t *testing.T) {
	if outputOfKilled(true) == "" {
		t.Error("the model cannot know")
	}
}

// want: verified
func TestNetWithoutANetwork(t *testing.T) {
	var refusal *net.OpError
	if _, err := net.DialTCP("tcp", nil, nil); !errors.As(err, &refusal) || err.Error() != "dial tcp: missing address" {
		t.Error(err)
	}
	if host, port, _ := net.SplitHostPort(net.JoinHostPort("::1", "80")); host != "::1" || port != "80" {
		t.Error(host, port)
	}
}

// want: verified
func TestPipe(t *testing.T) {
	client, server := net.Pipe()
	client.SetReadDeadline(time.Now().Add(time.Second))
	if _, err := client.Read(make([]byte, 1)); !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Error(err)
	}
	client.SetReadDeadline(time.Time{})
	go func() {
		server.Write([]byte(os.Expand("${a}$b.", func(name string) string { return name + name })))
		server.Close()
	}()
	if got, err := io.ReadAll(client); string(got) != "aabb." || err != nil {
		t.Error(got, err)
	}
}

// want: leak
func TestPipeIsNeverRead(t *testing.T) {
	client, _ := net.Pipe()
	go client.Write([]byte("unread")) // at: TestPipeIsNeverRead leak
}
