// A server that waits for its clients is not deadlocked.
package main

import "net"

// want: unsupported
func main() {
	listener, err := net.Listen("tcp", "localhost:8080")
	for err == nil {
		_, err = listener.Accept() // at: main unsupported
	}
}
