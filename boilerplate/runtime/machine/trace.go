package machine

// The types below are those of src/results.ts.

type Step struct {
	Goroutine int32 `json:"goroutine"`
	Location
	Action    string   `json:"action"`
	Operation string   `json:"operation"`
	Peer      int32    `json:"peer,omitempty"`
	Object    *Object  `json:"object,omitempty"`
	Changes   []Change `json:"changes,omitempty"`

	// folded is the user's call inside which the step happened.
	folded SiteID
}

type Object struct {
	ID    int    `json:"id"`
	Name  string `json:"name"`
	Type  string `json:"type"`
	State string `json:"state"`
}

type Change struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

type Actor struct {
	ID        int32     `json:"id"`
	Name      string    `json:"name"`
	StartedAt *Location `json:"startedAt,omitempty"`
}

// Doing is a goroutine at an operation: a waiter, or a side of a race.
type Doing struct {
	Goroutine int32 `json:"goroutine"`
	Location
	Action string  `json:"action"`
	HeldBy []int32 `json:"heldBy,omitempty"`
}
