package refine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/connect"
	"github.com/sunder-graph/sunder/pkg/method/internal/packing"
)

// Rebalance changes parts, each in [0, k), at little cost in cut, until fixed
// vertices are in place and no part is empty or outside its promised bounds,
// and each is connected if p asks for that. If it cannot, the
// error names the obstacle, and parts holds its best try.
//
// It does not know of the move budget, but given p.Previous it moves as few
// vertices from their old parts as it can. What it moves goes into the summary, so
// a caller that may drop the result passes a context that nobody watches.
func Rebalance(ctx context.Context, p method.Problem, parts []int32) error {
	for v, part := range p.Fixed {
		if part != method.Free {
			parts[v] = part
		}
	}
	if p = p.Promised(); Settled(p, parts) {
		return nil
	}
	if err := p.Obstacle(); err != nil {
		return err
	}
	if p.Connected {
		return connect.Solve(ctx, p, parts)
	}
	p.MaxMoves = math.MaxInt64
	before, s, harm := slices.Clone(parts), New(p, parts, ProhibitivePrice(p)), ""
	cut := s.cost
	if s.Balance(); !s.tracker.Within() {
		packing.Repair(ctx, p, parts, s.movable())
		s, harm = New(p, parts, s.price), "they were repacked by weight, with no regard to their edges"
	} else if p.Previous == nil && s.cost-cut > max(cut/20, 10) {
		harm = fmt.Sprintf("that raised the cut by %.0f%%", 100*float64(s.cost-cut)/float64(max(cut, 1)))
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if !s.tracker.Within() {
		return p.Unpackable(s.tracker.Loads())
	}
	if err := s.fill(); err != nil {
		return err
	}
	if p.Previous == nil || harm != "" { // else they count as moves
		method.ReportRebalanced(ctx, before, parts, harm)
	}
	return nil
}

// Settled reports whether Rebalance would have nothing to do.
func Settled(p method.Problem, parts []int32) bool {
	for v, part := range p.Fixed {
		if part != method.Free && part != parts[v] {
			return false
		}
	}
	p = p.Promised()
	return !slices.Contains(balance.Sums(nil, parts, p.K(), p.Threads), 0) && p.Track(parts).Within() && (!p.Connected || connect.Holds(p, parts))
}

// ProhibitivePrice is a price for a move that outweighs the gain of any vertex,
// as far as sums of it stay within 64 bits.
func ProhibitivePrice(p method.Problem) float64 {
	if p.Previous == nil {
		return 0
	}
	_, most := EdgeCost(p)
	return math.Floor(min(most*float64(p.Graph.Edges())+2, float64(1<<60/(p.MoveCosts.Sum(len(p.Previous))+1))))
}

// movable lists the vertices that are not fixed, those first that lose least by leaving their part.
func (s *State) movable() []int32 {
	var vertices []int32
	for v := range int32(len(s.parts)) {
		if !s.Pinned(v) {
			vertices = append(vertices, v)
		}
	}
	slices.SortFunc(vertices, func(u, v int32) int {
		return cmp.Or(cmp.Compare(s.ratings[u].inner, s.ratings[v].inner), cmp.Compare(u, v))
	})
	return vertices
}

// fill gives each empty part one vertex, smallest part first. A part may take the
// only vertex of a larger one, whose turn is still to come.
func (s *State) fill() error {
	if !slices.Contains(s.counts, 0) {
		return nil
	}
	limits, order := s.Limits[0], make([]int32, s.K())
	for part := range order {
		order[part] = int32(part)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(limits[a], limits[b]) })
	donors, next := s.movable(), 0
	for _, part := range order {
		for tried := 0; s.counts[part] == 0; tried++ {
			if tried >= 2*len(donors) {
				return fault.New("part %d may hold a weight of %d, and no vertex that light is free to go there; no part may be empty, so give it a larger size, or ask for fewer parts", part, limits[part])
			}
			v := donors[next%len(donors)]
			next++
			from := s.parts[v]
			if spare := s.counts[from] > 1 || tried >= len(donors) && limits[from] > limits[part]; spare && s.tracker.Fits(v, part) && s.tracker.Releases(v, from) {
				s.shift(v, part)
			}
		}
	}
	return nil
}
