// The goroutines that a library keeps for later are no leak. One that is stuck in the program's own code is.
package http

import (
	"database/sql"
	"database/sql/driver"
	"net/http"
	"net/http/httptest"
	"testing"
)

// want: verified|budget
func TestKeptAlive(t *testing.T) {
	server := httptest.NewServer(http.NotFoundHandler())
	if reply, err := http.Head(server.URL); err != nil {
		t.Fatal(reply, err)
	}
}

// want: leak
func TestHandlerStays(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.(http.Flusher).Flush()
		make(chan int) <- 1 // at: TestHandlerStays leak
	}))
	if reply, err := http.Head(server.URL); err != nil {
		t.Fatal(reply, err)
	}
}

type unreachable struct{}

func (unreachable) Open(string) (driver.Conn, error) { return nil, driver.ErrBadConn }

// want: verified
func TestDatabaseStaysOpen(t *testing.T) {
	sql.Register("unreachable", unreachable{})
	db, _ := sql.Open("unreachable", "")
	if db.Ping() == nil {
		t.Fail()
	}
}

// want: unsupported
func TestOtherHost(t *testing.T) {
	http.Get("http://service.example/") // at: TestOtherHost unsupported
}
