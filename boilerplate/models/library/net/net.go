// Package net has what the real package would learn from the machine: its names, its interfaces and what its kernel
// supports. The rest is Go's own code, over the models of syscall and internal/poll.
package net

import (
	"context"
	"net"
	"net/netip"
	"strings"

	"go2pins/models/sched"
)

//go2pins:stub net.supportsIPv4
//go2pins:stub net.supportsIPv6
//go2pins:stub net.supportsIPv4map
func isSupported() bool { return true }

//go2pins:stub net.supportsMultipathTCP
func isNotSupported() bool { return false }

//go2pins:stub net.listenerBacklog
func backlog() int { return 4096 }

//go2pins:stub net.Resolver.lookupPort
func lookUpPort(_ *net.Resolver, _ context.Context, network, service string) (int, error) {
	switch strings.ToLower(service) {
	case "http":
		return 80, nil
	case "https":
		return 443, nil
	}
	if service != "" && strings.Trim(service, "abcdefghijklmnopqrstuvwxyz0123456789-") == "" {
		sched.Assume("the machine knows no service named " + service)
	}
	return 0, &net.DNSError{Err: "unknown port", Name: strings.TrimRight(network, "46") + "/" + service, IsNotFound: true}
}

// isHostName is false of what no resolver would send to a server.
func isHostName(host string) bool {
	for _, char := range host {
		if !('a' <= char && char <= 'z' || '0' <= char && char <= '9' || char == '-' || char == '.' || char == '_') {
			return false
		}
	}
	return host != "" && host[0] != '.' && !strings.Contains(host, "..") && strings.Trim(host, "0123456789.") != ""
}

//go2pins:stub net.Resolver.lookupIPAddr
func lookUp(r *net.Resolver, ctx context.Context, network, host string) ([]net.IPAddr, error) {
	if ip, err := netip.ParseAddr(host); err == nil {
		return []net.IPAddr{{IP: net.IP(ip.AsSlice()).To16(), Zone: ip.Zone()}}, nil
	}
	name := strings.TrimSuffix(strings.ToLower(host), ".")
	switch {
	case name == "localhost" && strings.HasSuffix(network, "6"):
		return []net.IPAddr{{IP: net.ParseIP("::1")}}, nil
	case name == "localhost":
		return []net.IPAddr{{IP: net.IPv4(127, 0, 0, 1)}}, nil
	case isHostName(name) && (!strings.HasSuffix(name, ".invalid") || r != nil && r.Dial != nil):
		sched.NotModelled("the host " + host)
	}
	return nil, &net.DNSError{Err: "no such host", Name: host, IsNotFound: true}
}

//go2pins:stub net.Resolver.lookupHost
func lookUpHost(r *net.Resolver, ctx context.Context, host string) (texts []string, err error) {
	addresses, err := lookUp(r, ctx, "ip", host)
	for _, address := range addresses {
		texts = append(texts, address.String())
	}
	return texts, err
}

//go2pins:stub net.interfaceTable
func interfaces(index int) ([]net.Interface, error) {
	sched.Assume("the machine has no network interface but loopback")
	if index > 1 {
		return nil, nil
	}
	return []net.Interface{{Index: 1, MTU: 65536, Name: "lo", Flags: net.FlagUp | net.FlagLoopback | net.FlagRunning}}, nil
}

//go2pins:stub net.interfaceAddrTable
func addresses(*net.Interface) ([]net.Addr, error) {
	sched.Assume("the machine has no network interface but loopback")
	return []net.Addr{
		&net.IPNet{IP: net.IPv4(127, 0, 0, 1), Mask: net.CIDRMask(8, 32)},
		&net.IPNet{IP: net.ParseIP("::1"), Mask: net.CIDRMask(128, 128)},
	}, nil
}

//go2pins:stub net.Resolver.dial
func dialNameServer(*net.Resolver, context.Context, string, string) (net.Conn, error) {
	sched.NotModelled("a name server")
	return nil, nil
}
