//go:build go1.26

package signal

import (
	"context"
	"os"
)

type signalError string

func (e signalError) Error() string        { return string(e) }
func (e signalError) Is(target error) bool { return target == context.Canceled }

func causeOf(s os.Signal) error { return signalError(s.String() + " signal received") }
