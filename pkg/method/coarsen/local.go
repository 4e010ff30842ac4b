package coarsen

import (
	"context"
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// Meshes, roads and crawls come with neighbours numbered close to each other. A range
// of such vertices fits a core's cache, and one thread can cluster it with no admission.

// rangeLength is the number of vertices in a range of g, or 0 if g is too small for
// ranges, or too many of its edges leave them.
func rangeLength(g *graph.Graph) int {
	const fewestRanges, shortest, longest, samples, leastInside = 16, 1 << 12, outside, 256, 0.75
	length := min(g.Vertices()/fewestRanges, longest)
	if length < shortest || g.ArcCount() == 0 {
		return 0
	}
	inside := 0
	for i := range samples {
		if v, u, _ := arcs.Draw(g, random.Hash(0, i)); int(v)/length == int(u)/length {
			inside++
		}
	}
	if inside < leastInside*samples {
		return 0
	}
	return length
}

// clusterRanges is label propagation, from singletons, within each range. It returns
// the vertices that it left undecided.
func (p *propagation) clusterRanges(ctx context.Context, length int) []int32 {
	// A further sweep costs less than the larger level that it spares.
	n, sweeps := len(p.labels), 2
	if !p.g.Weighted() {
		sweeps++ // the first has only lots to go by
	}
	undecided, workers := make([][]int32, parallel.Chunks(n, length)), make([]rangeWorker, max(p.Threads, 1))
	parallel.For(p.Threads, n, length, func(worker, lo, hi int) {
		if ctx.Err() != nil {
			return
		}
		w := &workers[worker]
		if w.order == nil {
			w.order, w.shuffled = make([]int32, length), make([]int32, length)
		}
		seed := random.Hash(p.Seed, lo)
		order, hubs := w.visitingOrder(p.g, lo, hi, seed)
		var left []int32
		if !p.weigh {
			if w.uniform == nil {
				w.uniform = new(uniformRange)
			}
			w.uniform.load(p.g, &w.Block, lo, hi, order)
		}
		for sweep, moved := 0, len(order); sweep < sweeps && moved > len(order)/4; sweep++ {
			if salt := uint32(random.Hash(seed, sweep)); p.weigh {
				left, moved = p.sweep(w, lo, hi, order, left[:0], salt)
			} else {
				left, moved = w.uniform.sweep(p.clusters, order, left[:0], salt)
			}
		}
		undecided[lo/length] = append(left, hubs...)
	})
	return slices.Concat(undecided...)
}

// sweep lets each vertex of a range choose, and appends to left those that stay undecided.
func (p *propagation) sweep(w *rangeWorker, lo, hi int, order, left []int32, salt uint32) (undecided []int32, moved int) {
	ties := arcs.Sized(&w.ties, hi-lo+1)
	for block := range arcs.Blocks(p.g, order) {
		w.Load(p.g, block)
		for i, v := range block {
			first, end := w.Span(i)
			label, decided := p.chooseInRange(ties, &w.places, int32(lo), v, w.Targets[first:end], w.WeightsIn(first, end), saltOf(v, salt))
			switch {
			case decided && label == p.labels[v]:
			case decided && p.admits(label, v):
				p.join(label, v)
				moved++
			default:
				left = append(left, v)
			}
		}
	}
	return left, moved
}

// A rangeWorker is the scratch space of one thread.
type rangeWorker struct {
	uniform *uniformRange
	// ties has a place for each label of the range, and one for all outside. They are 0 between two vertices.
	ties            []int64
	order, shuffled []int32
	places          [hubDegree]uint32 // of one vertex's neighbours
	arcs.Block
}

// visitingOrder lists the vertices of a range that have edges, low degrees first, and its hubs apart.
// Those of one class come in short runs, which are shuffled, and so is each run.
func (w *rangeWorker) visitingOrder(g *graph.Graph, lo, hi int, seed uint64) (order, hubs []int32) {
	const run = 256
	draw, firsts := random.New(seed), make([]int, parallel.Chunks(hi-lo, run))
	for i := range firsts {
		firsts[i] = lo + i*run
	}
	random.Shuffle(draw, firsts)
	var starts [degreeClasses]int
	shuffled := w.shuffled[:0]
	for _, first := range firsts {
		begin := len(shuffled)
		for v := int32(first); v < int32(min(first+run, hi)); v++ {
			shuffled = append(shuffled, v)
			starts[degreeClass(g, v)]++
		}
		random.Shuffle(draw, shuffled[begin:])
	}
	isolated := starts[0]
	parallel.PrefixSum(starts[:])
	for _, v := range shuffled {
		class := degreeClass(g, v)
		w.order[starts[class]] = v
		starts[class]++
	}
	firstHub := starts[bits.Len(hubDegree-1)]
	return w.order[isolated:firstHub], w.order[firstHub:len(shuffled)]
}

// A vertex of this degree or more is a hub, and stays undecided.
const hubDegree = 64

func saltOf(v int32, salt uint32) uint32 { return salt ^ uint32(v)*0x85ebca6b }

// chooseInRange finds the best cluster for v in the range that starts at first. Each
// neighbour outside counts as a singleton, and if the best is one of those, v stays undecided.
func (p *propagation) chooseInRange(ties []int64, places *[hubDegree]uint32, first, v int32, targets []int32, weights graph.Weights, salt uint32) (label int32, decided bool) {
	beyond := uint32(len(ties) - 1)
	labels, column := p.labels[first:][:beyond], &p.columns[0]
	own, size := p.labels[v], column.weights.At(int(v))
	var bestOutside uint64
	for i, u := range targets {
		place, weight := uint32(u-first), weights.At(i)
		if place < beyond {
			place = uint32(labels[place] - first)
		} else {
			place = beyond
			bestOutside = max(bestOutside, withLot(p.score(weight, column.weights.At(int(u))+size), lotOf(u, salt)))
		}
		places[i] = place
		ties[place] += weight
	}
	ties[beyond] = 0
	best, most := own, uint64(0)
	for _, place := range places[:len(targets)] {
		weight, candidate := ties[place], first+int32(min(place, beyond-1))
		ties[place] = 0 // so a cluster counts once
		load := column.loads[candidate]
		if candidate != own {
			load += size
		}
		if score := withLot(p.score(weight, load), lotOf(candidate, salt)) & uint64(-weight>>63); score > most {
			best, most = candidate, score
		}
	}
	return best, most >= bestOutside
}
