// Package steps holds the driver steps that plans are composed of: reading, coarsening,
// projecting, rebalancing and writing. A step reads what the last job's tasks have reported,
// and orders the next job. It sees vertices and edges only in the top graph.
//
// It serves Sunder's own binaries and is not a stable API.
package steps

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"sync/atomic"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
)

// A Run is what one driver step works with. Its methods keep their first error
// and carry on with zeros, so that a step reads as its algorithm. That error
// fails the step, and a step that delivers a result checks Err first.
type Run struct {
	State
	Ctx context.Context
	// Round counts the finished rounds of the innermost loop.
	Round int
	// Last holds the reports of the job just before this step, if there was one.
	Last Reports

	call   *plan.Call
	made   int // files written
	bytes  atomic.Int64
	err    error
	closes []func() error
}

// Step makes a driver step of body.
func Step(name string, body func(*Run) error) plan.Driver {
	return plan.Driver{Name: name, Run: func(ctx context.Context, call *plan.Call) error {
		start := time.Now()
		state, err := ParseState(call.State)
		if err != nil {
			return err
		}
		r := &Run{State: state, Round: call.Round, call: call}
		r.Ctx = progress.Watched(ctx, recorder{ctx, &r.State})
		if r.adopt(); r.Err() == nil {
			err = body(r)
		}
		for _, release := range r.closes {
			r.Fail(release())
		}
		if err := cmp.Or(r.Err(), err); err != nil {
			return err
		}
		r.Driver.Seconds, r.Driver.Bytes = r.Driver.Seconds+time.Since(start).Seconds(), r.Driver.Bytes+r.bytes.Load()
		call.Next.Keep = r.files()
		call.State, err = json.Marshal(r.State)
		return err
	}}
}

// While makes a loop. test runs before each round and after the last, so it
// both collects one round's reports and orders the next one's job. It says
// whether there is a next, which must not be so when r.Round is most.
func While(name string, most int, test func(*Run) (again bool, err error), body ...plan.Step) plan.Loop {
	return plan.Loop{Name: name, Most: most, Body: body, Test: Step(name, func(r *Run) error {
		again, err := test(r)
		if again {
			r.call.Next.Remaining = 1
		}
		return err
	})}
}

// If runs body once if wanted says so.
func If(name string, wanted func(*Run) bool, body ...plan.Step) plan.Loop {
	return While(name, 1, func(r *Run) (bool, error) { return r.Round == 0 && wanted(r), nil }, body...)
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
func (r *Run) Err() error { return cmp.Or(r.Ctx.Err(), r.err) }

// Unwatched is the context for work whose phases and notes would only confuse.
func (r *Run) Unwatched() context.Context { return progress.Watched(r.Ctx, nil) }

// A recorder passes news on, but keeps figures in the state, where a resumed
// run finds them, and gives each note once.
type recorder struct {
	ctx   context.Context
	state *State
}

func (r recorder) Phase(name string)             { progress.Phase(r.ctx, "%s", name) }
func (r recorder) Percent(done int)              { progress.Percent(r.ctx, done) }
func (r recorder) Figure(name string, value any) { r.state.Figures[name] = value }

func (r recorder) Note(text string) {
	const mostNotes = 100
	if !slices.Contains(r.state.Notes, text) && len(r.state.Notes) < mostNotes {
		r.state.Notes = append(r.state.Notes, text)
		progress.Note(r.ctx, "%s", text)
	}
}
