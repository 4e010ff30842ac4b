// Package plantest offers a small plan, made of standard Unix tools, for testing
// whatever runs plans.
//
// It serves Sunder's own binaries and is not a stable API.
package plantest

import (
	"bytes"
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
	divide = `awk '{ getline by < "divisor"; print int($1 / by) }'`
	unique = `awk '!seen[$1]++ { print $1 }'`
)

// Halving halves the numbers and drops repeats, in two jobs a round, until one
// number is left. Its result says how many each round left: "4 2 1 " for 0 to 7.
func Halving(mostRounds int) plan.Plan {
	return plan.Plan{Name: "halving", Steps: []plan.Step{
		plan.Loop{Name: "halve", Test: plan.Driver{Name: "count", Run: step(count)}, Most: mostRounds, Body: []plan.Step{
			plan.Job{Name: "divide", Stages: job.Stages{Mapper: divide}, Files: []string{"divisor", "absent"}},
			plan.Driver{Name: "pass-on", Run: step(func(_ context.Context, call *plan.Call, _ *State) error {
				call.Next.Inputs, call.Next.Reducers = []string{call.Outputs["divide"]}, 2
				return nil
			})},
			plan.Job{Name: "unique", Stages: job.Stages{Mapper: "cat", Reducer: unique}},
		}},
		plan.Driver{Name: "deliver", Run: step(func(ctx context.Context, _ *plan.Call, s *State) error {
			return storage.WriteFile(ctx, s.Output, []byte(s.Log))
		})},
	}}
}

func count(ctx context.Context, call *plan.Call, s *State) error {
	call.Next.Remaining = 1
	if call.Round > 0 {
		s.Numbers = call.Outputs["unique"]
		files, err := storage.DataFiles(ctx, s.Numbers)
		if err != nil {
			return err
		}
		distinct := 0
		for _, file := range files {
			text, err := storage.ReadFile(ctx, file.Path)
			if err != nil {
				return err
			}
			distinct += bytes.Count(text, []byte("\n"))
		}
		s.Log += strconv.Itoa(distinct) + " "
		call.Next.Remaining = int64(distinct - 1)
	}
	divisor := storage.Join(call.Dir, "divisor")
	call.Next.Phase = fmt.Sprintf("round %d", call.Round+1)
	call.Next.Inputs = []string{s.Numbers}
	call.Next.Files = map[string]string{"divisor": divisor}
	return storage.WriteFile(ctx, divisor, []byte("2\n"))
}

func step(run func(context.Context, *plan.Call, *State) error) func(context.Context, *plan.Call) error {
	return func(ctx context.Context, call *plan.Call) error {
		var s State
		err := json.Unmarshal(call.State, &s)
		if err == nil {
			err = run(ctx, call, &s)
		}
		if err == nil {
			call.State, err = json.Marshal(s)
		}
		return err
	}
}
