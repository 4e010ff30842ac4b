package partition

import (
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A movePlan counts vertices: those that have an old part, those of them that may
// move, and those that move whatever happens.
type movePlan struct{ returning, allowed, forced int64 }

// planMoves gives p, whose vertices are the groups of groupOf, its previous parts
// and its budget. A group is at home where it is fixed, or else where most of its
// members were. The other members are forced to move, like those whose part is gone.
func planMoves(p *method.Problem, o Options, groupOf []int32) (plan movePlan) {
	groups := p.Graph.Vertices()
	p.Previous, p.MoveCosts = make([]int32, groups), make([]int64, groups)
	starts, members := parallel.Group(1, groupOf, groups)
	votes := links.New(o.K)
	for group := range int32(groups) {
		votes.Clear()
		for _, v := range members[starts[group]:starts[group+1]] {
			if home := o.From[v]; home != Free {
				plan.returning++
				if int(home) < o.K {
					votes.Add(home, 1)
				}
			}
		}
		home, found := votes.Best(Free, o.Seed)
		if p.Pinned(group) {
			home, found = p.Fixed[group], true
		}
		if p.Previous[group] = Free; found {
			p.Previous[group], p.MoveCosts[group] = home, votes.To(home)
		}
	}
	plan.allowed, plan.forced = balance.MoveBudget(o.MaxMoves, plan.returning), plan.returning-p.MoveCosts.Sum(groups)
	p.MaxMoves = plan.allowed - plan.forced
	return plan
}

// Moved counts the vertices that have a part in from, and another in parts.
func Moved(from, parts []int32) int64 {
	p := method.Problem{Previous: from}
	return p.Moves(parts)
}
