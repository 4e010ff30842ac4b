package plans

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

const heldBorders = "borders"

// keepBorders stores which parts of the top graph touch, and by how much weight.
func keepBorders(r *steps.Run, top *graph.Graph, parts []int32) {
	quotient := coarsen.Contract(top, parts, r.Options.K, 1)
	r.Held[heldBorders] = r.WriteArray("borders", 3, math.MaxInt64, func(out *array.Writer) {
		for part := range int32(quotient.Vertices()) {
			others, weights := quotient.Arcs(part)
			for i, other := range others {
				if part < other {
					out.Add(int64(part), int64(other), weights.At(i))
				}
			}
		}
	})
}

// groupParts puts neighbouring parts together, as many as a task holds. Moves
// within such a group change no edge that another group can change, so a round
// never makes the cut worse. Borders that earlier rounds had inside count for less.
//
// In every second round, and always if no two parts fit a task, each part gets
// record.None, and the mappers make the groups from the borders. That lets weight
// flow between all parts, as a social graph needs to gather its core.
func groupParts(r *steps.Run, ledger *steps.Ledger, earlier [][]int64) (groupOf []int64, groups int, err error) {
	const unit, leeway = 1 << 20, 1.1 // a task holds unit, and packing needs some leeway
	k, level := r.Options.K, r.Level()
	sizes := make([]int64, k)
	for part, degrees := range ledger.Loads[r.DegreeColumn()] {
		arcs := float64(degrees) / float64(max(r.Totals[r.DegreeColumn()], 1)) * float64(level.Arcs)
		sizes[part] = int64(unit*r.TaskMemory.Share(ledger.Vertices[part], int64(arcs), level.Weighted)) + 1
	}
	total := graph.Weights(sizes).Sum(k)
	groups = int(math.Ceil(leeway * float64(total) / unit))
	if groups == 1 || 2*groups > k || len(earlier)%2 == 1 {
		only := int64(0)
		if groups > 1 {
			only = record.None
		}
		return slices.Repeat([]int64{only}, k), groups, nil
	}

	quotient, _, err := graph.Build(k, 1, borderWeights(r, earlier))
	if err != nil {
		return nil, 0, err
	}
	quotient.VertexWeights = [][]int64{sizes}
	problem := method.Problem{Graph: quotient, Limits: [][]int64{slices.Repeat([]int64{unit}, groups)}, Seed: r.RoundSeed(), Threads: 1}
	grouping, err := multilevel.Attempt(progress.Watched(r.Ctx, nil), problem, multilevel.Default)
	for _, group := range grouping {
		groupOf = append(groupOf, int64(group))
	}
	return groupOf, groups, err
}

// borderWeights lists the borders between parts, each at a quarter of its weight
// for every earlier round that had it inside a group. A partition that did not
// come from a top graph has no list, and gets a random ring.
func borderWeights(r *steps.Run, earlier [][]int64) (list graph.EdgeList) {
	if r.Held[heldBorders] == "" {
		ring := random.New(r.RoundSeed()).Permutation(r.Options.K)
		for i, part := range ring {
			list.Ends = append(list.Ends, part, ring[(i+1)%len(ring)])
		}
		return list
	}
	borders := r.Scan(r.Held[heldBorders])
	for row := range borders.Rows() {
		a, b, weight := borders.At(row, 0), borders.At(row, 1), borders.At(row, 2)
		for _, groupOf := range earlier {
			if groupOf[a] == groupOf[b] && groupOf[a] != record.None {
				weight /= 4
			}
		}
		list.Ends, list.Weights = append(list.Ends, int32(a), int32(b)), append(list.Weights, weight)
	}
	return list
}
