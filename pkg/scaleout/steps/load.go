package steps

import (
	"context"
	"iter"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
)

// Arcs yields the arcs of the current level.
func (r *Run) Arcs() iter.Seq[record.Arc] {
	return func(yield func(record.Arc) bool) {
		for in := range r.Lines(r.Level().Graph) {
			for arc := (record.Arc{From: in.Natural()}); in.More(); {
				if arc.To, arc.Weight, _ = record.ReadNeighbour(in); !yield(arc) {
					return
				}
			}
		}
	}
}

// LoadLevel brings the current level into memory, with its first columns of
// weights. The vertices must fit. If the edges do not, the lightest are dropped.
func (r *Run) LoadLevel(columns int) *graph.Graph {
	level := r.Level()
	room := min(max(r.DriverMemory.Arcs(level.Vertices, level.Weighted)/2, 0), level.Edges)
	edges := r.Arcs()
	if room < level.Edges {
		progress.Phase(r.Ctx, "keeping the heaviest %d of %d edges on level %d", room, level.Edges, r.Depth())
		edges = r.heaviest(edges, room)
	}
	list := graph.EdgeList{Ends: make([]int32, 0, 2*room)}
	if level.Weighted {
		list.Weights = make([]int64, 0, room)
	}
	for arc := range edges {
		if arc.From < arc.To {
			if list.Ends = append(list.Ends, int32(arc.From), int32(arc.To)); level.Weighted {
				list.Weights = append(list.Weights, arc.Weight)
			}
		}
	}
	g, _, err := graph.Build(int(level.Vertices), r.Options.Threads, list)
	if err != nil {
		r.Fail(err)
		return &graph.Graph{}
	}
	g.Decimals = r.Decimals
	weights := r.Scan(level.Weights)
	for column := range columns {
		values := weights.Column(column)
		if !slices.ContainsFunc(values, func(weight int64) bool { return weight != 1 }) {
			values = nil
		}
		g.VertexWeights = append(g.VertexWeights, values)
	}
	return g
}

// heaviest yields that many edges, each from its lower end. Ties go by a hash.
func (r *Run) heaviest(arcs iter.Seq[record.Arc], count int64) iter.Seq[record.Arc] {
	const ties = 1 << 11
	return func(yield func(record.Arc) bool) {
		sorted := r.Sorter(4, 2)
		defer r.Close(sorted)
		for arc := range arcs {
			if arc.From < arc.To {
				sorted.Add(-arc.Weight, int64(random.Hash(random.Hash(r.Options.Seed, arc.From), arc.To)%ties), arc.From, arc.To)
			}
		}
		left := count
		for row := range sorted.Sorted() {
			if left--; left < 0 || !yield(record.Arc{From: row[2], To: row[3], Weight: -row[0]}) {
				return
			}
		}
	}
}

// CutTop loads the current level, with the run's limits and seed, and makes what
// solve returns its Parts.
func (r *Run) CutTop(solve func(context.Context, method.Problem) ([]int32, error)) error {
	problem := method.Problem{
		Graph: r.LoadLevel(len(r.Limits)), Limits: r.Limits, Seed: r.Options.Seed, Threads: parallel.Threads(r.Options.Threads),
		Sizes: r.Options.Sizes, EdgeLoad: r.Options.EdgeImbalance != nil,
	}
	if err := r.Err(); err != nil {
		return err
	}
	progress.Phase(r.Ctx, "cutting level %d on the driver, %d vertices", r.Depth(), problem.Graph.Vertices())
	parts, err := solve(progress.Watched(r.Ctx, nil), problem) // its own levels would only confuse
	r.StoreParts(parts)
	return err
}

// StoreParts makes parts the current level's.
func (r *Run) StoreParts(parts []int32) {
	r.Parts = r.Tabulate("parts", int64(len(parts)), int64(r.Options.K), func(v int64) int64 { return int64(parts[v]) })
}
