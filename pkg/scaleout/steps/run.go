// Package steps holds the driver steps that plans are composed of: reading,
// coarsening, moving vertices, rebalancing, measuring and writing. Each works by
// streaming and sorting, and so holds no more than the driver's budget.
//
// It serves Sunder's own binaries and is not a stable API.
package steps

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
)

// A Run is what one driver step works with. Its methods keep their first error
// and carry on with zeros, so that a step reads as its algorithm. That error
// fails the step, and a step that delivers a result checks Err first.
type Run struct {
	State
	Ctx context.Context
	// Round, Outputs and Counters are those of plan.Desk.
	Round    int
	Outputs  map[string]string
	Counters map[string]int64

	desk   *plan.Desk
	made   int // files written
	err    error
	checks []func() error
	closes []func() error
}

// Step makes a driver step of body.
func Step(name string, body func(*Run) error) plan.Driver {
	return plan.Driver{Name: name, Run: func(ctx context.Context, desk *plan.Desk) error {
		state, err := ParseState(desk.State)
		if err != nil {
			return err
		}
		r := &Run{State: state, Round: desk.Round, Outputs: desk.Outputs, Counters: desk.Counters, desk: desk}
		r.Ctx = progress.Watched(ctx, recorder{ctx, r.Figures})
		desk.Orders.Settings, desk.Orders.Files = map[string]string{}, map[string]string{}
		bodyErr := body(r)
		for _, release := range r.closes {
			r.Fail(release())
		}
		if err := cmp.Or(r.Err(), bodyErr); err != nil {
			return err
		}
		desk.Orders.Keep = r.files()
		desk.State, err = json.Marshal(r.State)
		return err
	}}
}

// While makes a loop. test runs before each round and after the last, so it
// both collects one round's output and orders the next one's jobs. It says
// whether there is a next, which must not be so when r.Round is most.
func While(name string, most int, test func(*Run) (again bool, err error), body ...plan.Step) plan.Loop {
	return plan.Loop{Name: name, Most: most, Body: body, Test: Step(name, func(r *Run) error {
		again, err := test(r)
		if again {
			r.desk.Orders.Remaining = 1
		}
		return err
	})}
}

// If runs body once if wanted says so.
func If(name string, wanted func(*Run) bool, body ...plan.Step) plan.Loop {
	return While(name, 1, func(r *Run) (bool, error) { return r.Round == 0 && wanted(r), nil }, body...)
}

// Order sets the next jobs to read input, and tells the user what they do. They
// get the settings "seed", which differs by level and round, and "k".
func (r *Run) Order(input, phase string, args ...any) {
	orders := &r.desk.Orders
	orders.Phase, orders.Inputs, orders.Reducers = fmt.Sprintf(phase, args...), []string{input}, 1
	r.Set("seed", int64(r.RoundSeed()))
	r.Set("k", int64(r.Options.K))
	if len(r.Levels) > 0 {
		r.SetReducers(r.ReducersFor(r.Level().Vertices, r.Level().Arcs, r.Level().Weighted))
	}
}

// RoundSeed is a seed for this level and round.
func (r *Run) RoundSeed() uint64 {
	return random.Hash(random.Hash(r.Options.Seed, len(r.Levels)), r.Round)
}

// Set gives the next jobs a setting.
func (r *Run) Set(name string, value int64) { r.SetText(name, strconv.FormatInt(value, 10)) }

// SetText is Set for a word.
func (r *Run) SetText(name, value string) { r.desk.Orders.Settings[name] = value }

// Ship gives the next jobs a side file.
func (r *Run) Ship(name, path string) { r.desk.Orders.Files[name] = path }

// SetReducers gives the next jobs that many reducers, unless the user chose a
// number, and returns the number that holds.
func (r *Run) SetReducers(wanted int) int {
	r.desk.Orders.Reducers = cmp.Or(r.Reducers, wanted)
	return r.desk.Orders.Reducers
}

// MostReducers bounds the default number of reducers.
const MostReducers = 2000

// ReducersFor is the default number of reducers for a graph of that size: each
// one's share fits a task, and is no more than some seconds of work.
func (r Request) ReducersFor(vertices, arcs int64, weighted bool) int {
	const arcsPerReducer = 8 << 20
	shares := max(r.TaskMemory.Share(vertices, arcs, weighted), float64(arcs)/arcsPerReducer)
	return int(min(max(math.Ceil(shares), 1), MostReducers))
}

// Recall loads the plan's own variable of that name into value, which stays as
// it is if there is none yet, and stores it again when the step ends.
func (r *Run) Recall(name string, value any) {
	if stored, found := r.Own[name]; found {
		r.Fail(json.Unmarshal(stored, value))
	}
	r.closes = append(r.closes, func() (err error) {
		r.Own[name], err = json.Marshal(value)
		return err
	})
}

// Fail keeps err, unless it is nil or another came first.
func (r *Run) Fail(err error) { r.err = cmp.Or(r.err, err) }

// Err is the step's first error so far.
func (r *Run) Err() error {
	for _, check := range r.checks {
		r.Fail(check())
	}
	return cmp.Or(r.Ctx.Err(), r.err)
}

// A recorder passes news on, but keeps figures in the state, where a resumed
// run finds them.
type recorder struct {
	ctx     context.Context
	figures map[string]any
}

func (r recorder) Phase(name string)             { progress.Phase(r.ctx, "%s", name) }
func (r recorder) Percent(done int)              { progress.Percent(r.ctx, done) }
func (r recorder) Note(text string)              { progress.Note(r.ctx, "%s", text) }
func (r recorder) Figure(name string, value any) { r.figures[name] = value }
