package partition

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/measure/pieces"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// mergeGroups states p for a graph in which each group is one vertex, so that no
// step can split a group. It also returns the merged vertex of each vertex.
func mergeGroups(p method.Problem, together []int32) (method.Problem, []int32, error) {
	groupOf, firsts := coarsen.Singletons(len(together)), map[int32]int32{}
	for v, group := range together {
		if first, seen := firsts[group]; seen {
			groupOf[v] = first
		} else if group != Free {
			firsts[group] = int32(v)
		}
	}
	groups := coarsen.Number(groupOf)
	if groups < p.K() {
		return p, nil, balance.TooFewGroups(p.K(), int64(groups))
	}
	if p.Connected {
		// Each group must be one piece, or a connected part of groups might not be one of vertices.
		survey := pieces.Of(p.Graph, groupOf, groups, p.Threads)
		if group := slices.IndexFunc(survey.Pieces, func(count int) bool { return count > 1 }); group >= 0 {
			return p, nil, fault.New("the group that holds %s is in %d pieces, and --connected cannot honour --together unless each group is connected; add the vertices between them to the group",
				p.Describe(int32(slices.Index(groupOf, int32(group)))), survey.Pieces[group])
		}
	}
	starts, members := parallel.Group(1, groupOf, groups)
	merged := coarsen.Merge(p, groupOf, groups)
	merged.Name = func(group int32) string { return nameOf(p, members[starts[group]]) }
	for group := range groups {
		if inside := members[starts[group]:starts[group+1]]; len(inside) > 1 {
			if err := checkPins(p, inside); err != nil {
				return p, nil, err
			}
		}
	}
	for column, weights := range merged.Graph.VertexWeights {
		heaviest := slices.Index(weights, slices.Max(weights))
		if size := starts[heaviest+1] - starts[heaviest]; size > 1 {
			thing := fmt.Sprintf("the group of %d that holds %s", size, merged.Describe(int32(heaviest)))
			if err := p.CheckWeight(thing, column, weights[heaviest]); err != nil {
				return p, nil, err
			}
		}
	}
	return merged, groupOf, nil
}

func nameOf(p method.Problem, v int32) string {
	if p.Name == nil {
		return strconv.Itoa(int(v))
	}
	return p.Name(v)
}

// checkPins refuses a group whose members are fixed to different parts.
func checkPins(p method.Problem, group []int32) error {
	first := slices.IndexFunc(group, p.Pinned)
	for _, v := range group[first+1:] {
		if p.Pinned(v) && p.Fixed[v] != p.Fixed[group[first]] {
			u := group[first]
			return fault.New("%s is fixed to part %d and %s to part %d, but they are in one group; fix both to one part, or split the group",
				p.Describe(u), p.Fixed[u], p.Describe(v), p.Fixed[v])
		}
	}
	return nil
}
