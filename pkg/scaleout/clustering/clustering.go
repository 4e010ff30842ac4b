// Package clustering is the frame of the stages that cluster a level in rounds. In a
// round each range relabels its own vertices, while its ghosts keep their labels.
//
// Ranges cannot see each other's choices, so a cluster may outgrow the cap. They report
// a sample of their clusters' sizes, the driver lists the large ones, and every later
// task splits those by a hash. That takes no job of its own.
//
// It serves Sunder's own binaries and is not a stable API.
package clustering

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

// samplesPerCap is how many reported rows make up a cluster of the cap's size, at most.
const samplesPerCap = 16

// Pieces is the number of clusters into which one of that size is split.
func Pieces(size, limit int64) int64 {
	return max((size-limit/4+limit-1)/limit, 1) // a quarter more may be the error of the sample
}

// Labels returns the cluster of each own vertex and each ghost after the last round.
// Before the first, each is alone.
func Labels(t *stage.Task, r *ranges.Range) []int64 {
	labels := slices.Clone(r.IDs)
	copy(labels, stage.Stored[int64](t, protocol.Labels))
	if t.In.Has(protocol.GhostLabels) {
		for u, row := range r.Ghosts(t.In.Table(protocol.GhostLabels)) {
			labels[u] += row.Signed()
		}
	}
	var large ident.Numbering
	var pieces []int64
	for i, label := range t.Splitting.Large {
		if count := Pieces(t.Splitting.Sizes[i], t.Splitting.Caps[0]); count > 1 {
			large.Of(label)
			pieces = append(pieces, count)
		}
	}
	for v := 0; v < len(labels) && pieces != nil; v++ {
		if at := large.Find(labels[v]); at >= 0 {
			labels[v] = pieceOf(t.Splitting, labels[v], random.Below(random.Hash(t.Splitting.Seed, r.IDs[v]), int(pieces[at])))
		}
	}
	return labels
}

func pieceOf(s protocol.Splitting, label int64, piece int) int64 {
	if piece == 0 {
		return label
	}
	return ident.Drawn(random.Hash(random.Hash(s.Seed, label), piece))
}

// SaveLabels stores the own vertices' labels, and publishes them.
func SaveLabels(t *stage.Task, r *ranges.Range, labels []int64) {
	stage.Store(t, protocol.Labels, labels[:r.Own()])
	r.Publish(t.Out.Table(protocol.GhostLabels), func(v int32, row *block.Writer) { row.Signed(labels[v] - r.IDs[v]) })
}

// A Round is a range's view of the clusters. Each is known by the local number of its first
// member here, and each slice has an entry for each own vertex and each ghost.
type Round struct {
	*ranges.Range
	task *stage.Task
	// Clusters holds each vertex's cluster, and Sizes its size. A ghost's size is a guess in the first round.
	Clusters []int32
	Sizes    []int64
	// Labels and Loads hold each cluster's id and size, as far as that is known here.
	Labels, Loads []int64
	Cap           int64

	before []int32
	fixed  []int32
}

// Stage runs a reducer that is one round of a clustering. relabel changes the own vertices' Clusters.
func Stage(source string, relabel func(*stage.Task, *Round, protocol.Labelling)) {
	stage.Ranger(source, func(t *stage.Task, r *ranges.Range, s protocol.Labelling) error {
		c := begin(t, r)
		if s.InOrder {
			c.packInOrder()
		} else {
			relabel(t, c, s)
		}
		c.finish(s.Last)
		return nil
	})
}

// begin reads what the last round left.
func begin(t *stage.Task, r *ranges.Range) *Round {
	c := &Round{Range: r, task: t, Labels: Labels(t, r), Cap: t.Splitting.Caps[0], fixed: stage.Stored[int32](t, protocol.Fixed)}
	c.Clusters, c.Sizes, c.Loads = make([]int32, len(r.IDs)), make([]int64, len(r.IDs)), make([]int64, len(r.IDs))
	var known ident.Numbering
	var firsts []int32
	if !t.In.Has(protocol.Labels) {
		c.Clusters = coarsen.Singletons(len(r.IDs))
	} else {
		known.Reserve(len(r.IDs) / 2)
		known.OfAll(c.Clusters, c.Labels)
		for v, number := range c.Clusters {
			if int(number) == len(firsts) {
				firsts = append(firsts, int32(v))
			}
		}
		c.Clusters = ident.Gather(c.Clusters[:0], firsts, c.Clusters)
	}
	c.readSizes()
	for i, label := range t.Splitting.Large {
		pieces := Pieces(t.Splitting.Sizes[i], c.Cap)
		for piece := range int(pieces) {
			if number := known.Find(pieceOf(t.Splitting, label, piece)); number >= 0 {
				c.Loads[firsts[number]] = t.Splitting.Sizes[i] / pieces
			}
		}
	}
	c.before = slices.Clone(c.Clusters[:r.Own()])
	return c
}

// readSizes takes for a cluster's load the most that this range or a neighbour has seen of it.
func (c *Round) readSizes() {
	var total int64
	for v := range c.Own() {
		c.Sizes[v] = c.Graph.WeightColumn(0).At(v)
		for column, limit := range c.task.Splitting.Caps[1:] {
			c.Sizes[v] = max(c.Sizes[v], int64(float64(c.Graph.WeightColumn(column+1).At(v))/float64(limit)*float64(c.Cap)))
		}
		total += c.Sizes[v]
	}
	seen := make([]int64, len(c.IDs)-c.Own())
	if c.task.In.Has(protocol.GhostSizes) {
		for u, row := range c.Ghosts(c.task.In.Table(protocol.GhostSizes)) {
			c.Sizes[u], seen[int(u)-c.Own()] = row.Int(), row.Int()
		}
	} else {
		for u := c.Own(); u < len(c.IDs); u++ {
			c.Sizes[u] = total / int64(c.Own())
		}
	}
	for v, cluster := range c.Clusters {
		c.Loads[cluster] += c.Sizes[v]
	}
	for ghost, cluster := range c.Clusters[c.Own():] {
		c.Loads[cluster] = max(c.Loads[cluster], seen[ghost])
	}
}

// IsPinned reports whether an own vertex is fixed to a part.
func (c *Round) IsPinned(v int) bool { return c.fixed != nil && c.fixed[v] != method.Free }

// GroupSingletons merges the own vertices that are still alone, as the in-memory coarsening does.
func (c *Round) GroupSingletons() {
	g := c.Padded()
	g.VertexWeights = [][]int64{c.Sizes}
	coarsen.GroupSingletons(g, c.Clusters, coarsen.Rules{Caps: []int64{c.Cap}, Threads: 1}, len(c.Clusters))
}

// packInOrder fills clusters with consecutive vertices, whatever their edges.
func (c *Round) packInOrder() {
	first, load := 0, int64(0)
	for v := range c.Own() {
		if load += c.Sizes[v]; load > c.Cap {
			first, load = v, c.Sizes[v]
		}
		c.Clusters[v] = int32(first)
	}
}

// finish saves Clusters for the next round. The vertices that are fixed to a part form one
// cluster, which looks full to all others.
func (c *Round) finish(last bool) {
	t, own := c.task, c.Own()
	var changed int64
	labels, sizes := make([]int64, own), make([]int64, len(c.IDs))
	for v, cluster := range c.Clusters[:own] {
		if labels[v] = c.Labels[cluster]; c.IsPinned(v) {
			labels[v] = ident.Pinned(c.fixed[v])
			continue
		}
		if sizes[cluster] += c.Sizes[v]; cluster != c.before[v] {
			changed++
		}
	}
	t.Report(protocol.Changed, changed)
	c.reportSizes(sizes)
	SaveLabels(t, c.Range, labels)
	if last {
		return
	}
	loads := ident.Gather(nil, c.Loads, c.Clusters[:own])
	c.Publish(t.Out.Table(protocol.GhostSizes), func(v int32, row *block.Writer) {
		if row.Int(c.Sizes[v]); c.IsPinned(int(v)) {
			row.Int(c.Cap)
		} else {
			row.Int(loads[v])
		}
	})
}

// reportSizes is a threshold sample: a size below the step is reported as the step, with the
// chance that makes the expected sum right.
func (c *Round) reportSizes(sizes []int64) {
	step, seed, report := max(c.Cap/samplesPerCap, 1), random.Hash(c.task.Seed, c.Index), c.task.Out.Report(protocol.ClusterSizes)
	for cluster, size := range sizes {
		if size > 0 && int64(random.Below(random.Hash(seed, cluster), int(step))) < size {
			report.Row(0).Int(c.Labels[cluster]).Int(max(size, step))
		}
	}
}
