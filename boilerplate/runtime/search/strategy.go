package search

// Strategy is one way to choose schedules. It reports what it finds to its Search.
type Strategy interface {
	// Spend goes on until it has made so many steps in all, or has nothing more to add.
	Spend(total int64)
	Steps() int64
	// Coverage names the schedules that it has seen, or is "".
	Coverage() string
}

// SpinCost is the number of steps that one which ends in a long loop counts for.
const SpinCost = 500
