package steps

import (
	"iter"
	"slices"

	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
)

// A vertex's standing in the cluster that it chose. Earlier ones are admitted first.
const (
	stays = iota
	joins
	beside
	standings
)

// Regroup applies a job's record.Choice lines to the current level's Clusters,
// and counts those that join one. Tasks choose at once and may overfill a cluster;
// whoever does not fit its caps starts a new one. Clusters are numbered anew from 0.
func (r *Run) Regroup(output string, caps []int64) (joined int64) {
	r.regroup(caps, func(yield func(vertex, rank int64) bool) {
		sorted := r.Sorter(2, 1)
		defer r.Close(sorted)
		for in := range r.Lines(output) {
			choice, standing := record.ReadChoice(in), int64(joins)
			if choice.Beside {
				standing = beside
			} else {
				joined++
			}
			sorted.Add(choice.Vertex, choice.Cluster*standings+standing)
		}
		clusters, next := r.Scan(r.Level().Clusters), int64(0)
		stayUpTo := func(vertex int64) {
			for ; next < min(vertex, clusters.Rows()); next++ {
				yield(next, clusters.At(next, 0)*standings+stays)
			}
		}
		for row := range sorted.Sorted() {
			if stayUpTo(row[0]); next == row[0] {
				yield(next, row[1])
				next++
			}
		}
		stayUpTo(clusters.Rows())
	})
	return joined
}

// packInOrder fills clusters with consecutive vertices, whatever their edges.
func (r *Run) packInOrder(caps []int64) {
	r.regroup(caps, func(yield func(vertex, rank int64) bool) {
		for v := range r.Level().Vertices {
			yield(v, 0)
		}
	})
}

// regroup takes every vertex in order, with cluster*standings + its standing.
func (r *Run) regroup(caps []int64, ranks iter.Seq2[int64, int64]) {
	level, columns := r.Level(), len(r.Totals)
	members, numbered := r.Sorter(2+columns, 1), r.Sorter(2, 1)
	defer r.Close(members)
	defer r.Close(numbered)
	weights, row := r.Scan(level.Weights), make([]int64, 2+columns)
	for row[1], row[0] = range ranks {
		weights.Row(row[1], row[2:])
		members.Add(row...)
	}
	var clusters int64
	level.ClusterWeights = r.WriteArray("cluster-weights", columns, slices.Max(r.Totals), func(out *array.Writer) {
		sums, group := make([]int64, columns), int64(0)
		for member := range members.Sorted() {
			// Those who stay and those who join form one group, and those beside it another.
			own := member[0]
			if (own+standings)%standings == joins {
				own += stays - joins
			}
			if clusters == 0 || own != group || !fitsCaps(sums, member[2:], caps) {
				if clusters++; clusters > 1 {
					out.Add(sums...)
				}
				group = own
				clear(sums)
			}
			for column, weight := range member[2:] {
				sums[column] += weight
			}
			numbered.Add(member[1], clusters-1)
		}
		out.Add(sums...)
	})
	level.Clusters = r.WriteArray("clusters", 1, clusters, func(out *array.Writer) {
		for row := range numbered.Sorted() {
			out.Add(row[1])
		}
	})
}

func fitsCaps(sums, weights, caps []int64) bool {
	for column, limit := range caps {
		if sums[column]+weights[column] > limit {
			return false
		}
	}
	return true
}
