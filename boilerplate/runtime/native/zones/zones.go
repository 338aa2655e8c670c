// Package zones reads the time zones that come with Go, so that they are the same on every machine.
package zones

import (
	"archive/zip"
	"io/fs"
	"os"
	"sync"

	"go2pins/machine"
)

var database = sync.OnceValues(func() (*zip.ReadCloser, error) { return zip.OpenReader(os.Getenv("GO2PINS_ZONES")) })

func Data(m *machine.Machine, name machine.Str) machine.Str {
	archive, err := database()
	if err != nil {
		m.End(machine.UnsupportedCall, "time.LoadLocation")
	}
	data, _ := fs.ReadFile(archive, m.CopyString(name))
	return m.NewString(string(data))
}
