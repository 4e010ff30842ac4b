package wdfs

import (
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// cutRuns cuts a sequence of atoms into runs within the bounds, where least edge
// weight crosses. Vertex v of g belongs to the atom at places[v], and no atom is
// larger than a run may be. It returns each vertex's run, or nil if the atoms do
// not fit in this order.
func cutRuns(g *graph.Graph, places []int32, atoms int, b Bounds) []int32 {
	// Entry i of each speaks of the border before atom i.
	before, crossing := make([]int64, atoms+1), make([]int64, atoms+1)
	for v, place := range places {
		before[place+1] += g.WeightColumn(0).At(v)
		targets, weights := g.Arcs(int32(v))
		for i, u := range targets {
			if places[u] > place {
				crossing[place+1] += weights.At(i)
				crossing[places[u]+1] -= weights.At(i)
			}
		}
	}
	for i := range atoms {
		before[i+1] += before[i]
		crossing[i+1] += crossing[i]
	}
	needed := fewestRuns(before, b.Size)
	if int64(needed[0]) > b.Clusters {
		return nil
	}
	runs := make([]int32, atoms)
	for start, run := 0, int32(0); start < atoms; run++ {
		end := start + 1
		for end < atoms && before[end+1]-before[start] <= b.Size {
			end++
		}
		// Only the second half of a run is searched, which keeps the time linear.
		for i := end - 1; i > start && before[i]-before[start] > b.Size/2 && int64(run+needed[i]) < b.Clusters; i-- {
			if crossing[i] < crossing[end] {
				end = i
			}
		}
		for ; start < end; start++ {
			runs[start] = run
		}
	}
	return coarsen.Project(runs, places, 1)
}

// fewestRuns counts, for each border, the runs that the atoms after it need at least.
func fewestRuns(before []int64, size int64) []int32 {
	needed := make([]int32, len(before))
	end := len(before) - 1
	for start := end - 1; start >= 0; start-- {
		for before[end]-before[start] > size {
			end--
		}
		needed[start] = needed[end] + 1
	}
	return needed
}
