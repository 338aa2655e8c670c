package trace

import (
	"strings"

	"go2pins/machine"
	"go2pins/program"
)

// callText is how the source spells the call at a site.
func callText(s *program.Site) string {
	switch {
	case s.Callee.Method:
		return s.Subject + "." + s.Callee.Name
	case s.Callee.Name == "":
		return "a library function"
	}
	return s.Callee.Name
}

var verbs = map[program.Role]string{
	program.RoleLock: "lock ", program.RoleUnlock: "unlock ", program.RoleReadLock: "read-lock ", program.RoleReadUnlock: "read-unlock ",
	program.RoleWait: "wait for ", program.RoleSignal: "signal ", program.RoleBroadcast: "broadcast ",
}

// actionAt describes what a goroutine does inside the call at a site.
func actionAt(s *program.Site) string {
	if verb := verbs[s.Callee.Role]; verb != "" {
		return verb + s.Subject
	}
	if s.Subject != "" && s.Callee.Name != "" && !s.Callee.Method && !s.Callee.Unnamed {
		return "call " + s.Callee.Name + "(" + s.Subject + ")"
	}
	return "call " + callText(s)
}

// predicateAt says that a goroutine is blocked inside the call at a site.
func predicateAt(s *program.Site) string {
	if s.Callee.Role == program.RoleWait {
		return "waits for " + s.Subject
	}
	return "waits to " + actionAt(s)
}

func caseText(c *program.Case) string {
	if c.Send {
		return "send on " + c.Subject
	}
	return "receive from " + c.Subject
}

func selectText(s *program.Site, targets []machine.Target) string {
	var cases []string
	for i := range s.Cases {
		if cases = append(cases, caseText(&s.Cases[i])); targets[i].Object == 0 {
			cases[i] += " (nil)"
		}
	}
	if len(cases) == 0 {
		return "leave an empty select"
	}
	return strings.Join(cases, " or ")
}

// FirstLine shortens a message to a line of moderate length.
func FirstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if len(line) > 300 {
		line = strings.ToValidUTF8(line[:300], "") + "…"
	}
	return line
}
