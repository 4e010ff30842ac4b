package initial

import (
	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// A rule says which neighbour a growing set takes next.
type rule int

const (
	// byRatio takes the least (degree - 2 * edges into the set) / weight, which
	// lowers the partial ratio cut most.
	byRatio rule = iota
	// byGain takes the vertex that adds least to the cut.
	byGain
	// byShare takes the vertex with the largest share of its edges in the set.
	byShare
	// byDistance takes the vertex that was reached first.
	byDistance
)

// A pool holds the vertices that sets are grown from.
type pool struct {
	g        *graph.Graph
	vertices []int32 // those that a set may take
	closed   []bool  // by vertex: not among them
	degrees  []int64 // by vertex: the edge weight that a set pays for cutting
}

// A goal is what a set should weigh, by column.
type goal struct {
	enough, most []int64
	pinned       []int32 // the vertices that it holds from the start
}

// A grower grows one set after another. It serves one thread.
type grower struct {
	*pool
	frontier *queue.Queue
	links    []int64 // by vertex: its edge weight into the set
	settled  []bool  // by vertex: taken, or found too heavy
	touched  []int32

	set   []int32
	loads []int64
	cut   int64
}

func newGrower(p *pool) *grower {
	n := p.g.Vertices()
	return &grower{pool: p, frontier: queue.New(n), links: make([]int64, n), settled: make([]bool, n), loads: make([]int64, p.g.WeightColumns())}
}

// grow builds a set from the pool's start-th vertex until it weighs enough. It
// skips a vertex that does not fit, and goes on elsewhere when the frontier is empty.
func (w *grower) grow(start int, by rule, want goal) {
	const mostMisfits = 1000
	w.reset()
	for _, v := range want.pinned {
		w.take(v, by)
	}
	for tried, misfits := 0, 0; misfits < mostMisfits && (len(w.set) == 0 || !w.reached(want)); {
		var v int32
		switch {
		case w.frontier.Len() > 0:
			v = w.frontier.Pop()
		case tried < len(w.vertices):
			v = w.vertices[(start+tried)%len(w.vertices)]
			tried++
		default:
			return
		}
		switch {
		case w.settled[v]:
		case w.fits(v, want):
			w.take(v, by)
			misfits = 0
		default:
			w.settle(v)
			misfits++
		}
	}
}

func (w *grower) reset() {
	for _, v := range w.touched {
		w.links[v], w.settled[v] = 0, false
	}
	w.frontier.Clear()
	clear(w.loads)
	w.touched, w.set, w.cut = w.touched[:0], w.set[:0], 0
}

func (w *grower) reached(want goal) bool {
	for column, load := range w.loads {
		if load < want.enough[column] {
			return false
		}
	}
	return true
}

func (w *grower) fits(v int32, want goal) bool {
	for column, load := range w.loads {
		if load+w.g.WeightColumn(column).At(int(v)) > want.most[column] {
			return false
		}
	}
	return true
}

func (w *grower) settle(v int32) {
	w.settled[v] = true
	w.touched = append(w.touched, v)
}

func (w *grower) take(v int32, by rule) {
	w.settle(v)
	w.set = append(w.set, v)
	w.cut += w.degrees[v] - 2*w.links[v]
	for column := range w.loads {
		w.loads[column] += w.g.WeightColumn(column).At(int(v))
	}
	sizes := w.g.WeightColumn(0)
	targets, weights := w.g.Arcs(v)
	for i, u := range targets {
		if w.links[u] == 0 {
			w.touched = append(w.touched, u)
		}
		w.links[u] += weights.At(i)
		if w.settled[u] || w.closed[u] {
			continue
		}
		switch gain := float64(2*w.links[u] - w.degrees[u]); by {
		case byRatio:
			w.frontier.Set(u, gain/max(float64(sizes.At(int(u))), 0.5))
		case byGain:
			w.frontier.Set(u, gain)
		case byShare:
			w.frontier.Set(u, gain/float64(w.degrees[u]+1))
		case byDistance:
			if !w.frontier.Has(u) {
				w.frontier.Set(u, -float64(len(w.touched)))
			}
		}
	}
}

// newPool opens every vertex of g that fixed, which may be nil, does not pin.
func newPool(g *graph.Graph, fixed []int32) *pool {
	n := g.Vertices()
	p := &pool{g: g, vertices: make([]int32, 0, n), closed: make([]bool, n), degrees: make([]int64, n)}
	for v := range int32(n) {
		targets, weights := g.Arcs(v)
		p.degrees[v] = weights.Sum(len(targets))
		if p.closed[v] = fixed != nil && fixed[v] >= 0; !p.closed[v] {
			p.vertices = append(p.vertices, v)
		}
	}
	return p
}
