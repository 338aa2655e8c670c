package formatting

import (
	"fmt"
	"go2pins/machine"
	"go2pins/program"
	"log"
	"path"
	"time"
)

// LogHeader is what a log.Logger writes before a message.
func LogHeader(m *Machine, prefix Str, flags int, epoch int64) Str {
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
		place := m.Locate(m.UserSite())
		if place == nil {
			place = &program.Location{File: "???"}
		} else if flags&log.Lshortfile != 0 {
			place.File = path.Base(place.File)
		}
		header += fmt.Sprintf("%s:%d: ", place.File, place.Line)
	}
	if flags&log.Lmsgprefix != 0 {
		return m.NewString(header + m.String(prefix))
	}
	return m.NewString(m.String(prefix) + header)
}
