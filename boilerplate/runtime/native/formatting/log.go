package formatting

import (
	"cmp"
	"fmt"
	"go2pins/machine"
	"log"
	"path"
	"time"
)

// LogHeader is what a log.Logger writes before a message.
func LogHeader(m *Machine, prefix Str, flags int, epoch int64, file Str, line int) Str {
	var layout string
	if flags&log.Ldate != 0 {
		layout += "2006/01/02 "
	}
	if flags&log.Lmicroseconds != 0 {
		layout += "15:04:05.000000 "
	} else if flags&log.Ltime != 0 {
		layout += "15:04:05 "
	}
	header := time.Unix(epoch, machine.KnownTime(m)).UTC().Format(layout)
	if flags&(log.Lshortfile|log.Llongfile) != 0 {
		name := cmp.Or(m.String(file), "???")
		if flags&log.Lshortfile != 0 {
			name = path.Base(name)
		}
		header += fmt.Sprintf("%s:%d: ", name, line)
	}
	if flags&log.Lmsgprefix != 0 {
		return m.NewString(header + m.String(prefix))
	}
	return m.NewString(m.String(prefix) + header)
}
