// Package plantest offers a small plan, made of standard Unix tools, for testing
// whatever runs plans.
//
// It serves Sunder's own binaries and is not a stable API.
package plantest

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
)

// State is the state of Halving. A run begins with Numbers and Output.
type State struct {
	// Numbers has a whole number on each line.
	Numbers string
	// Output is the file that gets the result.
	Output string
	Log    string
}

const (
	divide = `awk '{ getline by < "divisor"; print int($1 / by) + ENVIRON["sunder_add"] }'`
	unique = `awk '!seen[$1]++ { print $1; n++ } END { print "reporter:counter:sunder,distinct," n > "/dev/stderr" }'`
)

// Halving halves the numbers and drops repeats, in two jobs a round, until one
// number is left. Its result says how many each round left: "4 2 1 " for 0 to 7.
func Halving(mostRounds int) plan.Plan {
	return plan.Plan{Name: "halving", Steps: []plan.Step{
		plan.Loop{Name: "halve", Test: plan.Driver{Name: "count", Run: step(count)}, Most: mostRounds, Body: []plan.Step{
			plan.Job{Name: "divide", Stages: job.Stages{Mapper: divide}, Settings: []string{"add"}, Files: []string{"divisor", "absent"}},
			plan.Job{Name: "unique", Stages: job.Stages{Mapper: "cat", Reducer: unique}, After: "divide", Counters: []string{"distinct"}},
		}},
		plan.Driver{Name: "deliver", Run: step(func(ctx context.Context, _ *plan.Desk, s *State) error {
			return storage.WriteFile(ctx, s.Output, []byte(s.Log))
		})},
	}}
}

func count(ctx context.Context, desk *plan.Desk, s *State) error {
	desk.Orders.Remaining = 1
	if desk.Round > 0 {
		s.Numbers = desk.Outputs["unique"]
		s.Log += strconv.FormatInt(desk.Counters["distinct"], 10) + " "
		desk.Orders.Remaining = desk.Counters["distinct"] - 1
	}
	divisor := storage.Join(desk.Dir, "divisor")
	desk.Orders.Phase = fmt.Sprintf("round %d", desk.Round+1)
	desk.Orders.Inputs, desk.Orders.Reducers = []string{s.Numbers}, 2
	desk.Orders.Settings = map[string]string{"add": "0"}
	desk.Orders.Files = map[string]string{"divisor": divisor}
	return storage.WriteFile(ctx, divisor, []byte("2\n"))
}

func step(run func(context.Context, *plan.Desk, *State) error) func(context.Context, *plan.Desk) error {
	return func(ctx context.Context, desk *plan.Desk) error {
		var s State
		err := json.Unmarshal(desk.State, &s)
		if err == nil {
			err = run(ctx, desk, &s)
		}
		if err == nil {
			desk.State, err = json.Marshal(s)
		}
		return err
	}
}
