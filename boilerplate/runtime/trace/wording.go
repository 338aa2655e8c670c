package trace

import (
	"cmp"
	"fmt"
	"strings"

	"go2pins/machine"
	"go2pins/program"
)

// callText is how the source spells the call at a site.
func callText(s *program.Site) string {
	if s.Callee.Method && !s.Callee.Unnamed {
		return s.Subject + "." + s.Callee.Name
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
	if s.Callee.Name == "" {
		return "run " + cmp.Or(s.Subject, "this line")
	}
	if s.Subject != "" && !s.Callee.Method && !s.Callee.Unnamed {
		return "call " + s.Callee.Name + "(" + s.Subject + ")"
	}
	return "call " + callText(s)
}

// predicateAt says that a goroutine is blocked inside the call at a site.
func predicateAt(s *program.Site) string {
	if s.Callee.Role == program.RoleWait {
		return "waits for " + s.Subject
	}
	if s.Callee.Name != "" && verbs[s.Callee.Role] == "" {
		return "waits in " + callText(s)
	}
	return "waits to " + actionAt(s)
}

// choiceText tells of a step that the program leaves open: a call, or else the order of a map.
func choiceText(s *program.Site, among int) string {
	if s.Callee.Name == "" {
		return fmt.Sprintf("range over %s, in one of %d orders", cmp.Or(s.Subject, "a map"), among)
	}
	return fmt.Sprintf("%s, which can go %d ways", actionAt(s), among)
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
		c := s.Cases[i]
		if targets[i].Object == 0 && c.Subject == "nil" {
			c.Subject = "a nil channel"
		} else if targets[i].Object == 0 {
			c.Subject += " (nil)"
		}
		cases = append(cases, caseText(&c))
	}
	if len(cases) == 0 {
		return "select {}"
	}
	return strings.Join(cases, " or ")
}

// FirstLine shortens a message to a line of moderate length. One that ends in a colon takes the next along.
func FirstLine(text string) string {
	line, rest, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if next, _, _ := strings.Cut(strings.TrimSpace(rest), "\n"); strings.HasSuffix(line, ":") && next != "" {
		line += " " + next
	}
	if len(line) > 300 {
		line = strings.ToValidUTF8(line[:300], "") + "…"
	}
	return line
}
