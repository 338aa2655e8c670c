// Package x509 models a machine that trusts no authority. None of those that a real one trusts signs for loopback.
package x509

import (
	"crypto/x509"

	"go2pins/models/sched"
)

//go2pins:stub crypto/x509.loadSystemRoots
func loadSystemRoots() (*x509.CertPool, error) {
	sched.Assume("the machine has no root certificates")
	return x509.NewCertPool(), nil
}
