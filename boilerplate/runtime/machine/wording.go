package machine

import "strings"

// callText is how the source spells the call at a site.
func (s *Site) callText() string {
	switch {
	case strings.HasPrefix(s.Callee, "."):
		return s.Subject + s.Callee
	case s.Callee == "":
		return "a library function"
	}
	return s.Callee
}

var verbs = map[string]string{
	".Lock": "lock ", ".Unlock": "unlock ", ".RLock": "read-lock ", ".RUnlock": "read-unlock ", ".Wait": "wait for ",
	".Signal": "signal ", ".Broadcast": "broadcast ",
}

// action describes what a goroutine does inside the call at a site.
func (s *Site) action() string {
	if verb := verbs[s.Callee]; verb != "" {
		return verb + s.Subject
	}
	if s.Subject != "" && s.Callee != "" && !strings.HasPrefix(s.Callee, ".") && !strings.HasPrefix(s.Subject, "a ") {
		return "call " + s.Callee + "(" + s.Subject + ")"
	}
	return "call " + s.callText()
}

func (c *Case) action() string {
	if c.Send {
		return "send on " + c.Subject
	}
	return "receive from " + c.Subject
}

func (r *Recorder) selectText(g *Goroutine) string {
	var cases []string
	for i, c := range r.m.Sites[g.b].Cases {
		if cases = append(cases, c.action()); r.m.channelOf(g, i) == 0 {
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
