package arcs

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// A Run holds the arcs of some consecutive vertices.
type Run struct {
	Targets []int32
	Weights []int64
}

// Empty keeps the room.
func (r *Run) Empty() { r.Targets, r.Weights = r.Targets[:0], r.Weights[:0] }

// A Filler gives a graph its arcs, run by run, on threads.
type Filler struct {
	// Graph has room for its offsets, and nothing else of its arcs.
	Graph            *graph.Graph
	Weighted, Packed bool
	// Room is the number of arcs that is expected, or a little more.
	Room int
	// Grain is the number of vertices in a run.
	Grain, Threads int
	// Make appends to r the arcs of the vertices lo..hi-1, and puts their degrees in the offsets.
	Make func(worker, lo, hi int, r *Run)
}

// Fill makes all the runs.
func (f Filler) Fill() {
	const leastPacked = 1 << 15 // a small graph is worked on too often
	if f.Packed && f.Room >= leastPacked {
		f.pack()
	} else {
		f.concatenate()
	}
	f.Graph.Offsets[f.Graph.Vertices()] = 0
	parallel.LongPrefixSum(f.Threads, f.Graph.Offsets)
}

func (f Filler) pack() {
	g := f.Graph
	g.Packed = packed.NewLists(g.Vertices(), f.Weighted)
	runs, encoders := make([]Run, max(f.Threads, 1)), make([]packed.Encoder, max(f.Threads, 1))
	parallel.For(f.Threads, g.Vertices(), f.Grain, func(worker, lo, hi int) {
		r, e := runs[worker], encoders[worker] // copies share no cache line
		r.Empty()
		f.Make(worker, lo, hi, &r)
		arc := 0
		for i, degree := range g.Offsets[lo:hi] {
			end := arc + int(degree)
			e.Add(int32(lo+i), r.Targets[arc:end], r.Weights[min(arc, len(r.Weights)):min(end, len(r.Weights))])
			arc = end
		}
		e.Store(g.Packed, lo)
		runs[worker], encoders[worker] = r, e
	})
}

// A piece is where a run lies among those that a thread has made, and where it goes in the graph.
type piece struct{ worker, lo, hi, offset int }

var spareRuns parallel.Pool[Run]

// concatenate makes the runs in waves, so that only one wave is ever held twice.
func (f Filler) concatenate() {
	const runsPerThread = 32
	g, n, made := f.Graph, f.Graph.Vertices(), spareRuns.Take(f.Threads)
	defer spareRuns.Return(made)
	runs := parallel.Chunks(n, f.Grain)
	wave := make([]piece, min(runs, runsPerThread*len(made)))
	if runs == len(wave) {
		f.Room = 0 // the one wave will tell
	}
	if g.Targets = pages.Dirty[int32](f.Room)[:0]; f.Weighted {
		g.EdgeWeights = pages.Dirty[int64](f.Room)[:0]
	}
	for first := 0; first < runs; first += len(wave) {
		wave = wave[:min(len(wave), runs-first)]
		for _, r := range made {
			r.Empty()
		}
		parallel.Each(f.Threads, len(wave), func(worker, i int) {
			lo := len(made[worker].Targets)
			f.Make(worker, (first+i)*f.Grain, min(n, (first+i+1)*f.Grain), made[worker])
			wave[i] = piece{worker: worker, lo: lo, hi: len(made[worker].Targets)}
		})
		f.add(made, wave, float64(first+len(wave))/float64(runs))
	}
}

// add appends a wave, which brings the graph to that share of its vertices.
func (f Filler) add(made []*Run, wave []piece, done float64) {
	g, end := f.Graph, len(f.Graph.Targets)
	for i := range wave {
		wave[i].offset = end
		end += wave[i].hi - wave[i].lo
	}
	room := max(int(float64(end)*min(1+1.25*(1-done)/done, 2)), end)
	if g.Targets = extend(g.Targets, end, room, f.Threads); f.Weighted {
		g.EdgeWeights = extend(g.EdgeWeights, end, room, f.Threads)
	}
	parallel.Each(f.Threads, len(wave), func(_, i int) {
		p, r := wave[i], made[wave[i].worker]
		if copy(g.Targets[p.offset:], r.Targets[p.lo:p.hi]); f.Weighted {
			copy(g.EdgeWeights[p.offset:], r.Weights[p.lo:p.hi])
		}
	})
}

// extend gives values that length, and if they must move for it, that room.
func extend[T int32 | int64](values []T, length, room, threads int) []T {
	if length <= cap(values) {
		return values[:length]
	}
	moved := pages.Dirty[T](room)[:length]
	parallel.For(threads, len(values), 16*parallel.Grain, func(_, lo, hi int) { copy(moved[lo:hi], values[lo:hi]) })
	return moved
}
