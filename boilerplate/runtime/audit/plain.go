package audit

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"go2pins/command"
	"go2pins/machine"
)

func init() { command.Commands["plain"] = plain }

// plain runs tests on the schedule of `go2pins run`, so that they can be compared with `go test`. Its arguments are
// the time that each may take, and their names.
func plain(model *machine.Model, args []string) int {
	limit, err := time.ParseDuration(args[0])
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 2
	}
	for _, entry := range args[1:] {
		var output strings.Builder
		options := machine.Options{Single: true, Stdout: &output, Stderr: &output, Bytes: 1 << 30, Stop: new(atomic.Bool)}
		timer := time.AfterFunc(limit, func() { options.Stop.Store(true) })
		m := machine.Boot(model, entry, options).New(options)
		outcome, site, cause := judge(m, command.Play(m, func() bool { return !options.Stop.Load() }))
		timer.Stop()
		if at := model.Locate(site); at != nil {
			cause = fmt.Sprintf("%s:%d: %s", at.File, at.Line, cause)
		}
		printed := output.String()
		json.NewEncoder(os.Stdout).Encode(map[string]string{
			"entry": entry, "outcome": outcome, "cause": cause, "output": printed[max(0, len(printed)-2000):],
		})
	}
	return 0
}

func judge(m *machine.Machine, ending *machine.Ending) (outcome string, site machine.SiteID, cause string) {
	for _, finding := range m.Findings {
		if finding.Race == nil {
			return "fails", finding.Site, finding.Message
		}
	}
	switch {
	case ending == nil && m.Returned(), ending != nil && ending.Kind == machine.Exit:
		return "passes", 0, ""
	case ending == nil && m.Stop.Load():
		return "unfinished", 0, "the time is up"
	case ending == nil:
		return "fails", 0, "all goroutines are blocked"
	case ending.Kind == machine.Budget:
		return "unfinished", ending.Site, ending.Message
	case ending.Kind == machine.Unsupported, ending.Kind == machine.UnsupportedCall:
		return "unsupported", ending.Site, ending.Message
	}
	return "fails", ending.Site, ending.Message
}
