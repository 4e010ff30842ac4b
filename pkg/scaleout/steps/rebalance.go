package steps

import (
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/refine"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
)

const mostEvictions = 12

var evictJob = Job{Name: "evict", Reducer: "range-evict", Reads: OnParts(protocol.Fixed, protocol.Previous), Writes: []string{protocol.Parts, protocol.Moves}}

// Rebalance ends with the parts within their bounds, none empty and every vertex placed, or
// else names the obstacle. It takes jobs only if needed, and mostly one.
func Rebalance() plan.Loop {
	return While("rebalance", mostEvictions, (*Run).rebalance, evictJob.Step())
}

func (r *Run) rebalance() (bool, error) {
	before := math.Inf(1)
	if r.Round > 0 {
		r.Fail(json.Unmarshal(r.Own["overload"], &before))
		// The driver sees no edges, so it steps in only for what rounding leaves, or if eviction stalls.
		rounding := float64(r.Level().Ranges()) / float64(r.Level().Vertices)
		if left := r.overload(r.Loads); left > 0 && (left <= rounding || left > before/2 || r.Round == mostEvictions) {
			r.repack()
		}
	}
	switch left := r.overload(r.Loads); {
	case r.Err() != nil:
		return false, r.Err()
	case left == 0 && r.Loads.Moved() > r.MaxMoves:
		return false, balance.TooFewMoves(r.Loads.Moved(), r.MaxMoves, r.Returning)
	case left == 0:
		return false, nil
	case r.Round == mostEvictions || r.Round > 2 && left >= before:
		return false, r.imbalanceFault()
	default:
		r.Own["overload"], _ = json.Marshal(left) // it is finite
	}
	r.Order(evictJob, protocol.Evicting{
		Loads: balance.Loads(r.Loads), Limits: r.Limits, Floors: r.promisedFloors(), Sparing: r.MaxMoves < r.Returning,
		Candidates: int(min(r.topVertices(), mostCandidates*int64(r.Options.K)))/r.Level().Ranges() + 1,
	}, "rebalancing, round %d", r.Round+1)
	return true, nil
}

// mostCandidates is for each part.
const mostCandidates = 4096

// Balanced reports whether every vertex has a part, and no part is empty or outside its bounds.
func (r *Run) Balanced() bool { return r.overload(r.Loads) == 0 }

// overload adds up the shares of the weight that are outside the bounds, and of the vertices
// that lack a part or are needed to fill one.
func (r *Run) overload(loads assignment.Loads) (share float64) {
	k := r.Options.K
	for column, limits := range r.Limits {
		for part, limit := range limits {
			share += float64(max(loads[column][part]-limit, 0)) / float64(r.Totals[column]+1)
		}
	}
	for column, floors := range r.promisedFloors() {
		for part, floor := range floors {
			share += float64(max(floor-loads[column][part], 0)) / float64(r.Totals[column]+1)
		}
	}
	astray := loads.Vertices()[k]
	for _, vertices := range loads.Vertices()[:k] {
		astray += 1 - min(vertices, 1)
	}
	return share + float64(astray)/float64(r.Level().Vertices)
}

// Slack is how far the parts may change from here.
func (r *Run) Slack() protocol.Slack {
	s := protocol.Slack{Room: balance.NewLoads(len(r.Limits), r.Options.K), Spare: balance.NewLoads(len(r.Floors), r.Options.K), Moves: r.MaxMoves - r.Loads.Moved()}
	for column, limits := range r.Limits {
		for part, limit := range limits {
			if s.Room[column][part] = limit - r.Loads[column][part]; column < len(r.Floors) {
				s.Spare[column][part] = r.Loads[column][part] - r.Floors[column][part]
			}
		}
	}
	return s
}

func (r *Run) promisedFloors() balance.Loads { return r.problem(nil).Promised().Floors }

// repack settles what single moves could not, as when weights call for swaps. It hands the
// in-memory rebalancer the vertices that the ranges have offered, without their edges.
func (r *Run) repack() {
	k, g := r.Options.K, &graph.Graph{VertexWeights: make([][]int64, len(r.Totals))}
	var ids []int64
	var before, previous []int32
	for _, row := range r.Last.Lists(protocol.Candidates) {
		ids, before, previous = append(ids, row[0]), append(before, int32(row[1])), append(previous, int32(row[2]))
		for column, weight := range row[3:] {
			g.VertexWeights[column] = append(g.VertexWeights[column], weight)
		}
	}
	rest := assignment.NewLoads(len(r.Totals), k)
	rest.AddFlat(r.Loads.Flat())
	for v, part := range before {
		rest.Add(g, v, part, previous, -1)
	}

	// All other vertices of a part are one fixed vertex of no weight, and take their room off its limit.
	p, parts := r.problem(&graph.Graph{}), make([]int32, len(ids))
	p.Fixed, p.Previous, p.Limits = slices.Repeat([]int32{method.Free}, len(ids)), slices.Clone(previous), balance.NewLoads(len(r.Limits), k)
	p.Floors = balance.NewLoads(len(r.promisedFloors()), k)
	for v, part := range before {
		if parts[v] = part % int32(k); int(previous[v]) >= k {
			p.Previous[v] = method.Free
		}
	}
	for part := range int32(k) {
		if rest.Vertices()[part] > 0 {
			parts, p.Fixed, p.Previous = append(parts, part), append(p.Fixed, part), append(p.Previous, method.Free)
		}
	}
	for column, limits := range r.Limits {
		p.Graph.VertexWeights = append(p.Graph.VertexWeights, slices.Concat(g.VertexWeights[column], make([]int64, len(parts)-len(ids))))
		for part, limit := range limits {
			if p.Limits[column][part] = max(limit-rest[column][part], 0); column < len(p.Floors) {
				p.Floors[column][part] = max(r.Floors[column][part]-rest[column][part], 0)
			}
		}
	}
	if p.Graph.Offsets = make([]int64, len(parts)+1); r.Returning == 0 {
		p.Previous = nil
	}
	// A refusal would be about the sample. What counts is whether the best try is better.
	if err := refine.Rebalance(r.Unwatched(), p, parts); !errors.Is(err, fault.ErrInput) {
		r.Fail(err)
	}
	for v, part := range parts[:len(ids)] {
		rest.Add(g, v, part, previous, +1)
	}
	if r.overload(rest) < r.overload(r.Loads) {
		r.Loads = rest
		Assign(r, ids, parts)
	}
}

func (r *Run) imbalanceFault() error {
	loads := balance.NewLoads(len(r.Limits), r.Options.K)
	for column := range loads {
		copy(loads[column], r.Loads[column])
	}
	if loads.Overload(r.Limits)+loads.Shortfall(r.promisedFloors()) > 0 {
		return r.wholeProblem().Unpackable(loads)
	}
	return fault.New("part %d is too small for any vertex that another can spare; ask for fewer parts, or a larger --imbalance", max(slices.Index(r.Loads.Vertices(), 0), 0))
}
