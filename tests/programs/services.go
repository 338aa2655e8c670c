// Go's own HTTP, TLS and database/sql over the simulated system.
package main

import (
	"bufio"
	"compress/gzip"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func show(response *http.Response, err error) {
	defer must(response, err).Body.Close()
	body := must(io.ReadAll(response.Body))
	fmt.Println(response.Proto, response.Status, response.Header.Get("Content-Type"), len(body), string(body[:min(len(body), 40)]))
}

func routes(folder string) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /files/", http.StripPrefix("/files", http.FileServer(http.Dir(folder))))
	mux.HandleFunc("POST /echo/{name}", func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, r.PathValue("name"), " ", string(must(io.ReadAll(r.Body))))
	})
	mux.HandleFunc("/packed", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		packer := gzip.NewWriter(w)
		io.WriteString(packer, strings.Repeat("again ", 50))
		packer.Close()
	})
	mux.HandleFunc("/slow", func(w http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	mux.HandleFunc("/raw", func(w http.ResponseWriter, r *http.Request) {
		conn, _, err := http.NewResponseController(w).Hijack()
		io.WriteString(must(conn, err), "hijacked\n")
		conn.Close()
	})
	return mux
}

func visit(server *httptest.Server) {
	client := server.Client()
	show(client.Get(server.URL + "/files/page.html"))
	show(client.Get(server.URL + "/files/missing"))
	show(client.Post(server.URL+"/echo/you", "text/plain", strings.NewReader(strings.Repeat("x", 100_000))))
	show(client.Get(server.URL + "/packed"))
	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
	defer cancel()
	_, err := client.Do(must(http.NewRequestWithContext(ctx, http.MethodGet, server.URL+"/slow", nil)))
	fmt.Println(errors.Is(err, context.DeadlineExceeded))
}

// counter is a database whose every query counts to three.
type counter struct {
	driver.Conn
	n int64
}

func (*counter) Open(string) (driver.Conn, error)                  { return new(counter), nil }
func (*counter) Close() error                                      { return nil }
func (*counter) Columns() []string                                 { return []string{"n"} }
func (*counter) Query(string, []driver.Value) (driver.Rows, error) { return new(counter), nil }

func (c *counter) Next(row []driver.Value) error {
	if c.n++; c.n > 3 {
		return io.EOF
	}
	row[0] = c.n
	return nil
}

func main() {
	folder := must(os.MkdirTemp("", "services"))
	defer os.RemoveAll(folder)
	must(0, os.WriteFile(filepath.Join(folder, "page.html"), []byte("<p>Hello"), 0o644))

	plain := httptest.NewServer(routes(folder))
	visit(plain)
	proxy := httptest.NewServer(httputil.NewSingleHostReverseProxy(must(url.Parse(plain.URL))))
	show(http.Get(proxy.URL + "/files/page.html"))
	conn := must(net.Dial("tcp", plain.Listener.Addr().String()))
	io.WriteString(conn, "GET /raw HTTP/1.1\r\nHost: localhost\r\n\r\n")
	fmt.Print(must(bufio.NewReader(conn).ReadString('\n')))
	proxy.Close()
	plain.Close()

	secure := httptest.NewUnstartedServer(routes(folder))
	secure.EnableHTTP2, secure.Config.ErrorLog = true, log.New(io.Discard, "", 0)
	secure.StartTLS()
	visit(secure)
	_, err := http.Get(secure.URL)
	fmt.Println(strings.ReplaceAll(err.Error(), secure.URL, "URL"))
	secure.Close()

	sql.Register("counter", new(counter))
	db := must(sql.Open("counter", ""))
	for rows := must(db.Query("count")); rows.Next(); {
		var n string
		fmt.Println(rows.Scan(&n), n)
	}
	fmt.Println(db.Close())

	reading, writing, err := os.Pipe()
	standard := os.Stdout
	os.Stdout = must(writing, err)
	fmt.Print("captured")
	os.Stdout = standard
	writing.Close()
	fmt.Printf("%q\n", must(io.ReadAll(reading)))
}
