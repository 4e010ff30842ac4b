// Package plans holds the plan by which each algorithm runs on the pipes and
// hadoop engines. A plan composes the shared steps with jobs of its own.
//
// It serves Sunder's own binaries and is not a stable API.
package plans

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/runner/plan"
)

// An Entry is a plan with what the driver needs to know about it.
type Entry struct {
	Plan plan.Plan
	// Command is the subcommand that runs it, and Algorithm the value of its
	// --algorithm, or empty if it has none.
	Command, Algorithm string
	// Honours lists those of the algorithm's flags that the plan takes too.
	Honours []string
	// Effort is typical, for --dry-run.
	Effort Effort
}

// All lists the plans.
func All() []Entry {
	return slices.Concat(
		[]Entry{multilevelPlan(), mspPlan(), dishapPlan()}, pulpPlans(), wdfsPlans(),
		[]Entry{spinnerPlan(), hashPlan()}, edgePlans(), []Entry{shardPlan()},
	)
}

// For finds the plan of a command and algorithm.
func For(command, algorithm string) (Entry, bool) {
	for _, entry := range All() {
		if entry.Command == command && entry.Algorithm == algorithm {
			return entry, true
		}
	}
	return Entry{}, false
}
