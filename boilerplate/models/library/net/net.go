// Package net models what needs no network: pipes, addresses as text, errors, and the refusal of a bad call.
package net

import (
	"errors"
	"net"
	"strings"

	"go2pins/models/sched"
)

var ErrClosed error = closedError{}

type closedError struct{}

func (closedError) Error() string   { return "use of closed network connection" }
func (closedError) Timeout() bool   { return false }
func (closedError) Temporary() bool { return false }

type OpError struct {
	Op, Net      string
	Source, Addr net.Addr
	Err          error
}

func (e *OpError) Unwrap() error { return e.Err }

func (e *OpError) Error() string {
	if e == nil {
		return "<nil>"
	}
	text, link := e.Op, " "
	if e.Net != "" {
		text += " " + e.Net
	}
	if e.Source != nil {
		text, link = text+" "+e.Source.String(), "->"
	}
	if e.Addr != nil {
		text += link + e.Addr.String()
	}
	return text + ": " + e.Err.Error()
}

func (e *OpError) Timeout() bool {
	t, ok := e.Err.(interface{ Timeout() bool })
	return ok && t.Timeout()
}

func (e *OpError) Temporary() bool {
	t, ok := e.Err.(interface{ Temporary() bool })
	return ok && t.Temporary()
}

type AddrError struct{ Err, Addr string }

func (e *AddrError) Timeout() bool   { return false }
func (e *AddrError) Temporary() bool { return false }

func (e *AddrError) Error() string {
	if e.Addr == "" {
		return e.Err
	}
	return "address " + e.Addr + ": " + e.Err
}

func JoinHostPort(host, port string) string {
	if strings.Contains(host, ":") {
		host = "[" + host + "]"
	}
	return host + ":" + port
}

func SplitHostPort(address string) (host, port string, err error) {
	colon := strings.LastIndexByte(address, ':')
	if colon < 0 {
		return "", "", &AddrError{"missing port in address", address}
	}
	host, port, forbidden := address[:colon], address[colon+1:], "[]:"
	if strings.HasPrefix(host, "[") && strings.HasSuffix(host, "]") {
		host, forbidden = host[1:len(host)-1], "[]"
	}
	if strings.ContainsAny(host, forbidden) || strings.ContainsAny(port, "[]") {
		sched.CallNotModelled("net.SplitHostPort")
	}
	return host, port, nil
}

// dial returns only if Go refuses the call before it makes a socket.
func dial(kind, network string, lacksAddresses bool) error {
	if family := strings.ToLower(kind); !lacksAddresses || network != family && network != family+"4" && network != family+"6" {
		sched.CallNotModelled("net.Dial" + kind)
	}
	return &OpError{Op: "dial", Net: network, Err: errors.New("missing address")}
}

func DialTCP(network string, local, remote *net.TCPAddr) (*net.TCPConn, error) {
	return nil, dial("TCP", network, local == nil && remote == nil)
}

func DialUDP(network string, local, remote *net.UDPAddr) (*net.UDPConn, error) {
	return nil, dial("UDP", network, local == nil && remote == nil)
}
