package edgesteps

import (
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// A pass is one job. It places the vertices whose draw lies in [from, to), of 100,
// and knows the copies that the passes before it have left.
type pass struct {
	from, to int64
	doubt    int64 // in hundredths, as for hyper.Smooth
}

// Tasks cannot see each other's choices within a pass. So a stream starts with a small
// batch, which gives the parts their first shape, and its batches grow. BiFennel then
// streams everything again, to mend what tasks chose at cross purposes.
var (
	streamPasses = [...]pass{{0, 4, 0}, {4, 20, 0}, {20, 55, 0}, {55, 100, 0}, {0, 100, 0}, {0, 100, 0}}
	edgePasses   = [...]pass{{0, 1, 0}, {1, 3, 0}, {3, 7, 0}, {7, 15, 0}, {15, 28, 0}, {28, 46, 0}, {46, 70, 0}, {70, 100, 0}}
	refinePasses = [...]pass{{0, 100, 70}, {0, 100, 60}, {0, 100, 50}, {0, 100, 40}, {0, 100, 30}, {0, 100, 20}, {0, 100, 10}}
)

// The numbers of jobs of Stream, StreamEdges and Refine.
const (
	StreamPasses = len(streamPasses)
	EdgePasses   = len(edgePasses)
	RefinePasses = len(refinePasses)
)

func (p pass) order(r *steps.Run) {
	r.Set("seed", int64(r.Options.Seed)) // a vertex's draw is the same in every pass
	r.Set("from", p.from)
	r.Set("to", p.to)
	r.Set("doubt", p.doubt)
}

// Stream is BiFennel.
func Stream() plan.Step {
	return passes("stream", "streaming", "bifennel-stream", streamPasses[:])
}

// Refine moves the favourites of State.Parts to where they need fewer copies.
func Refine() plan.Step {
	return passes("lower-copies", "refining", "bifennel-refine", refinePasses[:])
}

func passes(name, phase, reducer string, passes []pass) plan.Step {
	deal := plan.Job{
		Name:     name + "-shards",
		Stages:   job.Stages{Mapper: "bifennel-nets", Reducer: reducer, KeyFields: 3, WholeFiles: true},
		Settings: []string{"seed", "k", "pass", "shards", "first", "end", "from", "to", "doubt", "limit"},
		Files:    []string{"parts", "weights", "room"},
	}
	return steps.While(name, len(passes), func(r *steps.Run) (bool, error) {
		if r.Round > 0 {
			r.Parts, _ = r.Update(r.Parts, r.Outputs[deal.Name], int64(r.Options.K))
		}
		if r.Round == len(passes) {
			return false, nil
		}
		orderFavourites(r, "%s, pass %d of %d", phase, r.Round+1, len(passes))
		level, limit := r.Level(), r.Limits[0][0]
		needed := r.ReducersFor(level.Vertices, level.Arcs, false)
		shards := int64(max(needed, r.SetReducers(needed)))
		// A vertex too heavy for a shard's share of a part is the driver's to place.
		admit(r, limit/shards/4+2)
		r.ShipParts(r.Weigh())
		passes[r.Round].order(r)
		r.Set("pass", int64(r.Round))
		r.Set("shards", shards)
		r.Set("limit", limit)
		return true, nil
	}, deal)
}

// orderFavourites orders a job on the input, and tells it which vertices are favourites.
func orderFavourites(r *steps.Run, phase string, args ...any) {
	r.Order(r.Level().Graph, phase, args...)
	first, end := favourites(r)
	r.Set("first", first)
	r.Set("end", end)
}

// Aweto takes one job without a shuffle, since its machines exchange nothing.
func Aweto() plan.Step {
	place := plan.Job{Name: "place-favourites", Stages: job.Stages{Mapper: "aweto-place", WholeFiles: true}, Settings: []string{"seed", "k", "first", "end"}}
	return steps.While("aweto", 1, func(r *steps.Run) (bool, error) {
		if r.Round > 0 {
			r.Parts, _ = r.Update(r.Parts, r.Outputs[place.Name], int64(r.Options.K))
			return false, nil
		}
		orderFavourites(r, "placing the favourites")
		return true, nil
	}, place)
}
