//go:build !go1.26

package signal

import "os"

func causeOf(os.Signal) error { return nil }
