package ranges

import (
	"iter"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
)

// A Range is the vertices that one task owns, with their arcs. Its ghosts are the
// vertices of other ranges that those lead to, and all the hubs of other ranges.
//
// A local number is a place in IDs: the own vertices come first, and then the ghosts.
type Range struct {
	Layout *Layout
	Index  int
	// IDs rise among the own vertices, and among the ghosts.
	IDs []int64
	// Graph has a row for each own vertex, with its neighbours by rising id.
	Graph *graph.Graph

	hub     []bool      // by local number; nil without hubs
	readers graph.Graph // by range, the own vertices that it has as ghosts
	last    int         // what Find found last
}

// Own is the number of own vertices.
func (r *Range) Own() int { return r.Graph.Vertices() }

// Crossing counts the arcs that lead to ghosts.
func (r *Range) Crossing() (arcs int) {
	last := int32(r.Own()) - 1
	for _, u := range r.Graph.Targets {
		arcs += int(uint32(last-u) >> 31)
	}
	return arcs
}

// IsHub reports whether a local number is a hub's.
func (r *Range) IsHub(v int32) bool { return r.hub != nil && r.hub[v] }

// Write stores the range.
func (r *Range) Write(t *block.Table, to int) {
	block.WriteList(t, to, r.IDs)
	block.WriteList(t, to, r.Graph.Offsets)
	block.WriteList(t, to, r.Graph.Targets)
	block.WriteList(t, to, r.Graph.EdgeWeights)
}

// Read loads what Write stored.
func Read(in *block.Reader, layout *Layout, index int) *Range {
	r := &Range{Layout: layout, Index: index, IDs: block.ReadList[int64](in), Graph: &graph.Graph{}}
	r.Graph.Offsets, r.Graph.Targets, r.Graph.EdgeWeights = block.ReadList[int64](in), block.ReadList[int32](in), block.ReadList[int64](in)
	r.markHubs()
	return r
}

func (r *Range) markHubs() {
	if len(r.Layout.Hubs) > 0 {
		r.hub = make([]bool, len(r.IDs))
	}
	for _, id := range r.Layout.Hubs {
		if v, found := r.Find(id); found {
			r.hub[v] = true
		}
	}
}

// Find is the local number of an id. It is quickest for ids that rise.
func (r *Range) Find(id int64) (v int32, found bool) {
	if next := r.last + 1; next < len(r.IDs) && r.IDs[next] == id {
		r.last = next
		return int32(next), true
	}
	lo, hi := 0, r.Own()
	if hi == 0 || id < r.IDs[0] || id > r.IDs[hi-1] {
		lo, hi = hi, len(r.IDs)
	}
	if lo <= r.last && r.last < hi && r.IDs[r.last] <= id {
		step := 8
		for lo = r.last; lo+step < hi && r.IDs[lo+step] <= id; step *= 4 {
			lo += step
		}
		hi = min(lo+step, hi)
	}
	at, found := slices.BinarySearch(r.IDs[lo:hi], id)
	if found {
		r.last = lo + at
	}
	return int32(lo + at), found
}

// Degree counts an own vertex's or a hub's neighbours, wherever its arcs are stored.
func (r *Range) Degree(v int32) int64 {
	if r.IsHub(v) && r.Layout.HubDegrees != nil {
		at, _ := slices.BinarySearch(r.Layout.Hubs, r.IDs[v])
		return r.Layout.HubDegrees[at]
	}
	return int64(r.Graph.Degree(v))
}

// Padded is Graph with an empty row for each ghost.
func (r *Range) Padded() *graph.Graph {
	g := *r.Graph
	g.Offsets = append(make([]int64, 0, len(r.IDs)+1), g.Offsets...)
	for len(g.Offsets) <= len(r.IDs) {
		g.Offsets = append(g.Offsets, int64(len(g.Targets)))
	}
	return &g
}

// AllArcs is Padded with the arcs from hubs to the plain own vertices added. Every arc
// of the level is in exactly one range's AllArcs.
func (r *Range) AllArcs() *graph.Graph {
	if r.hub == nil {
		return r.Padded()
	}
	each := func(arc func(from, to int32, weight int64)) {
		for v := range int32(r.Own()) {
			targets, weights := r.Graph.Arcs(v)
			for i, u := range targets {
				if arc(v, u, weights.At(i)); r.hub[u] && !r.hub[v] {
					arc(u, v, weights.At(i))
				}
			}
		}
	}
	return Collect(len(r.IDs), r.Graph.EdgeWeights != nil, each)
}

// Collect makes a graph with that many rows of the arcs that each gives, which it calls twice.
func Collect(rows int, weighted bool, each func(arc func(from, to int32, weight int64))) *graph.Graph {
	g := &graph.Graph{Offsets: make([]int64, rows+1)}
	each(func(from, _ int32, _ int64) { g.Offsets[from]++ })
	if g.Targets = make([]int32, parallel.PrefixSum(g.Offsets)); weighted {
		g.EdgeWeights = make([]int64, len(g.Targets))
	}
	next := slices.Clone(g.Offsets)
	each(func(from, to int32, weight int64) {
		if g.Targets[next[from]] = to; weighted {
			g.EdgeWeights[next[from]] = weight
		}
		next[from]++
	})
	return g
}

// Owns reports whether the stored arc from v to u stands for its edge. One arc of each
// edge does, and a hash picks it, so that all ranges get an even share.
func (r *Range) Owns(v, u int32) bool {
	if r.IsHub(u) != r.IsHub(v) {
		return true
	}
	from, to := r.IDs[v], r.IDs[u]
	return from < to == (uint64(from+to)*0x9e3779b97f4a7c15>>63 == 0)
}

// Edges yields each edge that the range Owns, as its own end and its arc in Graph.
func (r *Range) Edges() iter.Seq2[int32, int64] {
	return func(yield func(int32, int64) bool) {
		for v := range int32(r.Own()) {
			for arc := r.Graph.Offsets[v]; arc < r.Graph.Offsets[v+1]; arc++ {
				if r.Owns(v, r.Graph.Targets[arc]) && !yield(v, arc) {
					return
				}
			}
		}
	}
}

// Publish sends a row for each own vertex to every range that has it as a ghost. The
// rows need no id: Ghosts yields them in the same order.
func (r *Range) Publish(t *block.Table, fill func(v int32, row *block.Writer)) {
	r.PublishSome(t, nil, fill)
}

// PublishSome is Publish for the vertices that pick accepts, whose rows must hold their ids.
func (r *Range) PublishSome(t *block.Table, pick func(v int32) bool, fill func(v int32, row *block.Writer)) {
	if r.readers.Offsets == nil {
		r.findReaders()
	}
	for to := range int32(r.readers.Vertices()) {
		for _, v := range r.readers.Neighbours(to) {
			if pick == nil || pick(v) {
				fill(v, t.Row(int(to)))
			}
		}
	}
}

// findReaders lists for each range the own vertices that are its ghosts. Arcs go both ways,
// so those are the ones with an arc to it. But a hub does not store its plain neighbours.
func (r *Range) findReaders() {
	own, owners := int32(r.Own()), slices.Repeat([]int32{-1}, len(r.IDs))
	for u, owner := own, 0; int(u) < len(r.IDs); u++ {
		for owner < len(r.Layout.Starts) && r.Layout.Starts[owner] <= r.IDs[u] {
			owner++
		}
		if !r.IsHub(u) {
			owners[u] = int32(owner)
		}
	}
	byArc := ident.Gather(nil, owners, r.Graph.Targets)
	r.readers = *Collect(r.Layout.Ranges(), false, func(add func(to, v int32, _ int64)) {
		for v := range own {
			for to := 0; r.IsHub(v) && to < r.Layout.Ranges(); to++ {
				if to != r.Index {
					add(int32(to), v, 0)
				}
			}
			last := int32(-1)
			for _, to := range byArc[r.Graph.Offsets[v]:r.Graph.Offsets[v+1]] {
				if to > last {
					last = to
					add(to, v, 0)
				}
			}
		}
	})
}

// Ghosts yields each ghost with the row that its owner has published.
func (r *Range) Ghosts(in *block.Reader) iter.Seq2[int32, *block.Reader] {
	return func(yield func(int32, *block.Reader) bool) {
		for u := int32(r.Own()); int(u) < len(r.IDs) && yield(u, in.Row()); {
			u++
		}
	}
}
