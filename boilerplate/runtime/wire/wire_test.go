package wire

import (
	"strings"
	"testing"
)

const request = `{"entry":"T","args":[],"checks":["race"],"atomTexts":[],"fairness":true,"reductions":true,"stalls":2,"jitter":0,"threads":1,
	"seconds":1.5,"bytes":9,"automata":[{"states":1,"sets":0,"optional":false,"edges":[]}]}`

func TestReadingIsStrict(t *testing.T) {
	var whole Request
	if err := NewReader(strings.NewReader(request)).Read(&whole); err != nil || whole.Seconds != 1.5 || whole.Checks[0] != KindRace {
		t.Fatalf("got %+v, %v", whole, err)
	}
	for _, c := range []struct{ old, new, want string }{
		{`"checks":["race"],`, ``, "Request.checks is missing"},
		{`"sets":0,`, ``, "Request.automata[].sets is missing"},
		{`["race"]`, `["rice"]`, `"rice" is no Kind`},
		{`["race"]`, `null`, "Request.checks is null"},
		{`"stalls"`, `"Stalls":3,"stalls"`, "Request.Stalls is unknown"},
		{`"stalls":2`, `"stalls":"2"`, "cannot unmarshal"},
	} {
		err := NewReader(strings.NewReader(strings.Replace(request, c.old, c.new, 1))).Read(new(Request))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s for %s: got %v, want %s", c.new, c.old, err, c.want)
		}
	}
}

func TestWhatIsWrittenCanBeRead(t *testing.T) {
	var line strings.Builder
	Write(&line, Message{Response: &Response{Accepted: []*Violation{nil, {Kind: KindFormula}}}})
	var back Message
	if err := NewReader(strings.NewReader(line.String())).Read(&back); err != nil || len(back.Response.Accepted) != 2 {
		t.Errorf("%s: %v", line.String(), err)
	}
}
