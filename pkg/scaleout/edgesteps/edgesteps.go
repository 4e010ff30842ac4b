// Package edgesteps holds the driver steps by which edges are partitioned on the
// pipes and hadoop engines. Each holds no more than the driver's budget.
//
// It serves Sunder's own binaries and is not a stable API.
package edgesteps

import (
	"encoding/json"
	"iter"

	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// A task is what the user asked beyond a steps.Request. It travels as its Extra.
type task struct {
	vertexcut.Options
	Masters *table.Destination
}

// Ask completes a request for a Plan. masters may be nil.
func Ask(request *steps.Request, options vertexcut.Options, masters *table.Destination) (err error) {
	if !options.OneSided {
		request.Reading = steps.TwoSided
	}
	request.Options.K, request.Options.Imbalance = options.K, options.Imbalance
	request.Extra, err = json.Marshal(task{options, masters})
	return err
}

func taskOf(r *steps.Run) (t task) {
	r.Fail(json.Unmarshal(r.Extra, &t))
	t.Threads = r.Options.Threads
	return t
}

// OutcomeKey is where in State.Own a Plan leaves its Outcome.
const OutcomeKey = "edges"

// An Outcome is what the summary needs.
type Outcome struct {
	Favourite string
	Figures   replication.Figures
}

// Plan reads the input, and if that fits the driver, finishes there as the memory
// engine would. If not, own runs with the options settled, and must write the result.
func Plan(name string, own ...plan.Step) plan.Plan {
	return plan.Plan{Name: name, Steps: append(steps.Read(), steps.While("edges-beyond-driver", 1, finishIfSmall, own...))}
}

func finishIfSmall(r *steps.Run) (tooLarge bool, err error) {
	if r.Round > 0 {
		return false, nil
	}
	t := taskOf(r)
	if t.OneSided {
		r.Left = 0
	}
	var left, right int64
	degrees := r.Scan(r.Level().Weights)
	for v := range degrees.Rows() {
		if hasEdges := min(degrees.At(v, r.DegreeColumn()), 1); v < r.Left {
			left += hasEdges
		} else {
			right += hasEdges
		}
	}
	if err := t.Settle(r.Level().Edges, left, right); err != nil {
		return false, err
	}
	if r.Extra, err = json.Marshal(t); err != nil || !r.Fits() {
		return true, err
	}
	g := r.LoadLevel(0)
	if err := r.Err(); err != nil {
		return false, err
	}
	result, err := vertexcut.Partition(r.Ctx, g, int(r.Left), t.Options)
	if err != nil {
		return false, err
	}
	return false, deliver(r, func(yield func(edge) bool) {
		for u := range int64(g.Vertices()) {
			for arc := g.Offsets[u]; arc < g.Offsets[u+1]; arc++ {
				if v := int64(g.Targets[arc]); u < v && !yield(edge{u, v, result.Parts[arc]}) {
					return
				}
			}
		}
	})
}

// An edge has its ends in either order.
type edge struct {
	u, v int64
	part int32
}

// WriteHashed is all that the algorithms that hash need: the driver works out each
// edge's part as it writes.
func WriteHashed() plan.Step {
	return steps.Step("write-hashed", func(r *steps.Run) error {
		hasher := vertexcut.NewHasher(taskOf(r).Options)
		return deliver(r, edgesWhere(r, func(u, v int64) (int32, bool) { return hasher.Part(u, v), u < v }))
	})
}

// edgesWhere yields the arcs of the input that place takes, by rising source.
func edgesWhere(r *steps.Run, place func(u, v int64) (part int32, taken bool)) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for arc := range r.Arcs() {
			if part, taken := place(arc.From, arc.To); taken && !yield(edge{arc.From, arc.To, part}) {
				return
			}
		}
	}
}
