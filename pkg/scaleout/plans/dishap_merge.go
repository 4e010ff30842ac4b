package plans

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// The columns of a sorted pick. The picking cluster's weights follow.
const (
	pickTree = iota
	pickLoss // its rank, negated to sort the highest first
	pickFrom
	pickTo
	pickWeights
)

// mergePicks grants the picks of dishap-pick under a cap, and leaves the level's
// Clusters and ClusterWeights, and each cluster's offset in its new one.
//
// Picks form trees, which merge apart from each other. So the picks are sorted by
// tree, and go through the in-memory forest a few trees at a time.
func mergePicks(r *steps.Run, most int64) {
	level, columns := r.Level(), len(r.Totals)
	picks := r.Scan(bestPicks(r))
	trees, weights := r.Scan(treesOf(r, picks)), r.Scan(level.Weights)
	sorted, row := r.Sorter(pickWeights+columns, 2), make([]int64, pickWeights+columns)
	defer r.Close(sorted)
	for v := range level.Vertices {
		row[pickTree], row[pickLoss], row[pickFrom], row[pickTo] = trees.At(v, 0), -picks.At(v, 1), v, picks.At(v, 0)
		weights.Row(v, row[pickWeights:])
		sorted.Add(row...)
	}

	b := batch{width: len(row), most: most, placed: r.Sorter(3, 1)}
	defer r.Close(b.placed)
	// A pick takes its row, and about 150 bytes in the numbering and the forest.
	full := int(r.DriverMemory.Buffer(4)) / (16*b.width + 150) * b.width
	level.ClusterWeights = r.WriteArray("cluster-weights", columns, slices.Max(r.Totals), func(out *array.Writer) {
		for pick := range sorted.Sorted() {
			if held := len(b.rows); held >= full || 2*held >= full && pick[pickTree] != b.rows[held-b.width+pickTree] {
				b.merge(out)
			}
			b.rows = append(b.rows, pick...)
		}
		b.merge(out)
	})
	column := func(name string, index int, largest int64) string {
		return r.WriteArray(name, 1, largest, func(out *array.Writer) {
			for row := range b.placed.Sorted() {
				out.Add(row[index])
			}
		})
	}
	level.Clusters, r.Held[offsetsKey(r.Depth())] = column("clusters", 1, level.Vertices), column("offsets", 2, r.Totals[0])
}

// bestPicks returns the array of each cluster's pick and its rank. One without a
// pick has itself and 0.
func bestPicks(r *steps.Run) string {
	clusters, lines := r.Level().Vertices, r.Sorter(3, 3)
	defer r.Close(lines)
	for in := range r.Lines(r.Outputs[pickJob.Name]) {
		from, to := in.Below(clusters), in.Below(clusters)
		lines.Add(from, -in.Natural(), to)
	}
	return r.WriteArray("picks", 2, math.MaxInt64, func(out *array.Writer) {
		skipTo := func(cluster int64) {
			for out.Rows() < cluster {
				out.Add(out.Rows(), 0)
			}
		}
		for line := range lines.Sorted() {
			if skipTo(line[0]); out.Rows() == line[0] {
				out.Add(line[2], -line[1])
			}
		}
		skipTo(clusters)
	})
}

// treesOf returns the array of the root that each cluster's picks lead to. A root is
// the lower of two clusters that pick each other. Ranks rise along a chain of picks,
// so one of over 16 is rare, and then counts as several trees.
func treesOf(r *steps.Run, picks *array.File) (ancestors string) {
	const doublings = 4
	clusters := picks.Rows()
	ancestors = r.Tabulate("parents", clusters, clusters, func(v int64) int64 { return picks.At(v, 0) })
	r.Scoped(func() {
		grandparents := r.Scan(r.Gather(ancestors, ancestors, clusters))
		ancestors = r.Tabulate("parents", clusters, clusters, func(v int64) int64 {
			if grandparents.At(v, 0) == v {
				return min(v, picks.At(v, 0))
			}
			return picks.At(v, 0)
		})
	})
	for range doublings {
		r.Scoped(func() { ancestors = r.Gather(ancestors, ancestors, clusters) })
	}
	return ancestors
}

// A batch is sorted picks that merge in memory.
type batch struct {
	rows  []int64
	width int
	most  int64
	// placed gets each cluster's number, new cluster and offset.
	placed *spill.Sorter
}

// merge empties the batch, and writes the weights of its new clusters to out. A pick
// that leads out of the batch, as in a hub's tree, meets a weightless stand-in, so
// that clusters with the same pick still merge with each other.
func (b *batch) merge(out *array.Writer) {
	var locals, merged piece.Numbering
	var weights []int64
	for row := range slices.Chunk(b.rows, b.width) {
		locals.Of(row[pickFrom])
		weights = append(weights, row[pickWeights])
	}
	for row := range slices.Chunk(b.rows, b.width) {
		if int(locals.Of(row[pickTo])) == len(weights) {
			weights = append(weights, 0)
		}
	}
	forest := dishap.NewForest(weights)
	for row := range slices.Chunk(b.rows, b.width) {
		forest.Join(locals.Of(row[pickFrom]), locals.Of(row[pickTo]), b.most)
	}
	var sums []int64
	columns := b.width - pickWeights
	for row := range slices.Chunk(b.rows, b.width) {
		root, offset, _ := forest.Locate(locals.Of(row[pickFrom]))
		number := int(merged.Of(int64(root)))
		if number*columns == len(sums) {
			sums = append(sums, make([]int64, columns)...)
		}
		for column, weight := range row[pickWeights:] {
			sums[number*columns+column] += weight
		}
		b.placed.Add(row[pickFrom], out.Rows()+int64(number), offset)
	}
	for row := range slices.Chunk(sums, columns) {
		out.Add(row...)
	}
	b.rows = b.rows[:0]
}
