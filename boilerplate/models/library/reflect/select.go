package reflect

import "go2pins/models/sched"

type SelectDir int

const (
	SelectSend SelectDir = iota + 1
	SelectRecv
	SelectDefault
)

type SelectCase struct {
	Dir        SelectDir
	Chan, Send Value
}

// The cases of a select are fixed when it is compiled, so there is one that is large enough for most uses. Its other
// cases have nil channels.
const (
	mostReceives = 8
	mostSends    = 4
	defaultSlot  = mostReceives + mostSends
)

type selection struct {
	from   [mostReceives]chan cell
	to     [mostSends]chan cell
	values [mostSends]cell
}

func Select(cases []SelectCase) (chosen int, received Value, ok bool) {
	var s selection
	var indexOf [defaultSlot + 1]int
	receives, sends, choose, hasDefault := 0, 0, s.wait, false
	for i, c := range cases {
		switch c.check(hasDefault); {
		case c.Dir == SelectDefault:
			indexOf[defaultSlot], choose, hasDefault = i, s.poll, true
		case !c.Chan.IsValid() || c.Chan.IsNil():
		case c.Dir == SelectRecv && receives < mostReceives:
			s.from[receives], indexOf[receives] = c.Chan.channel(RecvDir, "Select"), i
			receives++
		case c.Dir == SelectSend && sends < mostSends:
			s.to[sends], s.values[sends], indexOf[mostReceives+sends] = c.Chan.channel(SendDir, "Select"), c.Chan.cell(c.Send), i
			sends++
		default:
			sched.NotModelled("a reflect.Select with more than 8 receives or 4 sends")
		}
	}
	slot, got, ok := choose()
	if slot < mostReceives {
		received = cases[indexOf[slot]].Chan.received(got)
	}
	return indexOf[slot], received, ok
}

func (c SelectCase) check(hasDefault bool) {
	problem := ""
	switch {
	case c.Dir < SelectSend || c.Dir > SelectDefault:
		problem = "invalid Dir"
	case c.Dir == SelectDefault && hasDefault:
		problem = "multiple default cases"
	case c.Dir == SelectDefault && c.Chan.IsValid():
		problem = "default case has Chan value"
	case c.Dir == SelectDefault && c.Send.IsValid():
		problem = "default case has Send value"
	case c.Dir == SelectRecv && c.Send.IsValid():
		problem = "RecvDir case has Send value"
	case c.Dir == SelectSend && c.Chan.IsValid() && !c.Send.IsValid():
		problem = "SendDir case missing Send value"
	default:
		return
	}
	panic("reflect.Select: " + problem)
}

func (s *selection) wait() (slot int, got cell, ok bool) {
	select {
	case got, ok = <-s.from[0]:
		slot = 0
	case got, ok = <-s.from[1]:
		slot = 1
	case got, ok = <-s.from[2]:
		slot = 2
	case got, ok = <-s.from[3]:
		slot = 3
	case got, ok = <-s.from[4]:
		slot = 4
	case got, ok = <-s.from[5]:
		slot = 5
	case got, ok = <-s.from[6]:
		slot = 6
	case got, ok = <-s.from[7]:
		slot = 7
	case s.to[0] <- s.values[0]:
		slot = mostReceives + 0
	case s.to[1] <- s.values[1]:
		slot = mostReceives + 1
	case s.to[2] <- s.values[2]:
		slot = mostReceives + 2
	case s.to[3] <- s.values[3]:
		slot = mostReceives + 3
	}
	return slot, got, ok
}

func (s *selection) poll() (slot int, got cell, ok bool) {
	select {
	case got, ok = <-s.from[0]:
		slot = 0
	case got, ok = <-s.from[1]:
		slot = 1
	case got, ok = <-s.from[2]:
		slot = 2
	case got, ok = <-s.from[3]:
		slot = 3
	case got, ok = <-s.from[4]:
		slot = 4
	case got, ok = <-s.from[5]:
		slot = 5
	case got, ok = <-s.from[6]:
		slot = 6
	case got, ok = <-s.from[7]:
		slot = 7
	case s.to[0] <- s.values[0]:
		slot = mostReceives + 0
	case s.to[1] <- s.values[1]:
		slot = mostReceives + 1
	case s.to[2] <- s.values[2]:
		slot = mostReceives + 2
	case s.to[3] <- s.values[3]:
		slot = mostReceives + 3
	default:
		slot = defaultSlot
	}
	return slot, got, ok
}
