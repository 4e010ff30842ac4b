package plans

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

const borders = "borders"

// keepBorders stores which parts of the top graph touch, and by how much weight.
func keepBorders(r *steps.Run, top *graph.Graph, parts []int32) {
	quotient := coarsen.Contract(top, parts, r.Options.K, 1)
	r.Held[borders] = r.WriteTables(func(out *block.Outbox) {
		for part := range int32(quotient.Vertices()) {
			others, weights := quotient.Arcs(part)
			for i, other := range others {
				if part < other {
					out.Table(borders).Row(0).Int(int64(part)).Int(int64(other)).Int(weights.At(i))
				}
			}
		}
	})
}

// groupParts puts neighbouring parts together, as many as a task holds. Moves
// within such a group change no edge that another group can change, so a round
// never makes the cut worse. Borders that earlier rounds had inside count for less.
//
// In every second round, and always if no two parts fit a task, the tasks make the groups
// from the borders. That lets weight flow between all parts, as a social graph needs to
// gather its core.
func groupParts(r *steps.Run, earlier []protocol.Grouping) (protocol.Grouping, error) {
	const unit, leeway = 1 << 20, 1.1 // a task holds unit, and packing needs some leeway
	k, level := r.Options.K, r.Level()
	sizes, vertices := make([]int64, k), r.Loads.Vertices()
	for part := range sizes {
		own := *level
		own.Edges = int64(float64(r.Loads.Degrees()[part]) / float64(max(r.Totals[r.DegreeColumn()], 1)) * float64(level.Edges))
		own.Vertices = int64(float64(r.Loads[0][part]) / float64(max(r.Totals[0], 1)) * float64(level.Vertices))
		if tally.Total(vertices) == level.Vertices { // else they are counted on a coarser level
			own.Vertices = vertices[part]
		}
		sizes[part] = int64(unit*r.Share(r.TaskMemory, &own)) + 1
	}
	s := protocol.Grouping{Groups: int(math.Ceil(leeway * float64(tally.Total(sizes)) / unit))}
	if s.Groups == 1 {
		s.GroupOf = make([]int32, k)
	}
	if s.Groups == 1 || 2*s.Groups > k || len(earlier)%2 == 1 {
		return s, nil
	}
	quotient, _, err := graph.Build(k, 1, borderWeights(r, earlier))
	if err != nil {
		return s, err
	}
	quotient.VertexWeights = [][]int64{sizes}
	problem := method.Problem{Graph: quotient, Limits: [][]int64{slices.Repeat([]int64{unit}, s.Groups)}, Seed: r.RoundSeed(), Threads: 1}
	s.GroupOf, err = multilevel.Attempt(r.Unwatched(), problem, multilevel.Default)
	return s, err
}

// borderWeights lists the borders between parts, each at a quarter of its weight
// for every earlier round that had it inside a group. A partition that did not
// come from a top graph has no list, and gets a random ring.
func borderWeights(r *steps.Run, earlier []protocol.Grouping) (list graph.EdgeList) {
	stored, found := r.Held[borders]
	if !found {
		ring := random.New(r.RoundSeed()).Permutation(r.Options.K)
		for i, part := range ring {
			list.Ends = append(list.Ends, part, ring[(i+1)%len(ring)])
		}
		return list
	}
	for _, row := range r.Rows(borders, stored) {
		a, b, weight := row.Int(), row.Int(), row.Int()
		for _, round := range earlier {
			if round.GroupOf != nil && round.GroupOf[a] == round.GroupOf[b] {
				weight /= 4
			}
		}
		list.Ends, list.Weights = append(list.Ends, int32(a), int32(b)), append(list.Weights, weight)
	}
	return list
}
