package wdfs

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

// pack finds another order in which the atoms can run, for bounds with little room:
// it fills cluster after cluster with the largest atom that fits and waits for no
// other. It returns each atom's place.
func (d *digraph) pack(atomOf []int32, atoms int, size int64) []int32 {
	starts, members := parallel.Group(1, atomOf, atoms)
	eachSuccessor := func(atom int32, visit func(int32)) {
		for _, v := range members[starts[atom]:starts[atom+1]] {
			for arc := d.Offsets[v]; arc < d.Offsets[v+1]; arc++ {
				if u := d.Targets[arc]; d.ways[arc]&outward != 0 && d.components[u] != d.components[v] {
					visit(atomOf[u])
				}
			}
		}
	}
	waits := make([]int64, atoms)
	for atom := range int32(atoms) {
		eachSuccessor(atom, func(next int32) { waits[next]++ })
	}
	var ready buckets
	for atom := int32(atoms) - 1; atom >= 0; atom-- {
		if waits[atom] == 0 {
			ready.put(atom, int64(starts[atom+1]-starts[atom]))
		}
	}
	places, room := make([]int32, atoms), size
	for place := range int32(atoms) {
		if ready[0].size > room {
			room = size
		}
		atom := ready.take(room)
		places[atom], room = place, room-int64(starts[atom+1]-starts[atom])
		eachSuccessor(atom, func(next int32) {
			if waits[next]--; waits[next] == 0 {
				ready.put(next, int64(starts[next+1]-starts[next]))
			}
		})
	}
	return places
}

// buckets holds atoms by rising size. No shelf is empty.
type buckets []bucket

type bucket struct {
	size  int64
	atoms []int32
}

func (s buckets) find(size int64) (int, bool) {
	return slices.BinarySearchFunc(s, size, func(at bucket, size int64) int { return int(at.size - size) })
}

func (s *buckets) put(atom int32, size int64) {
	at, found := s.find(size)
	if !found {
		*s = slices.Insert(*s, at, bucket{size: size})
	}
	(*s)[at].atoms = append((*s)[at].atoms, atom)
}

// take removes the newest of the largest atoms within room. There must be one.
func (s *buckets) take(room int64) int32 {
	at, found := s.find(room)
	if !found {
		at--
	}
	atoms := (*s)[at].atoms
	if (*s)[at].atoms = atoms[:len(atoms)-1]; len(atoms) == 1 {
		*s = slices.Delete(*s, at, at+1)
	}
	return atoms[len(atoms)-1]
}

// moveSingles mends what a depth-first order does badly: it leaves a task with no
// predecessors far from its successors. A vertex on no cycle moves to the cluster of
// its last predecessor or first successor, if that has room and more of its edges.
// No cluster is left empty.
func (d *digraph) moveSingles(ctx context.Context, order, clusters []int32, size int64) {
	const mostSweeps = 8
	loads := make([]int64, len(clusters))
	for _, cluster := range clusters {
		loads[cluster]++
	}
	order = slices.Clone(order)
	for sweep, moved := 0, true; moved && sweep < mostSweeps && ctx.Err() == nil; sweep++ {
		slices.Reverse(order)
		moved = false
		for _, v := range order {
			own := clusters[v]
			if d.sizes[d.components[v]] > 1 || loads[own] == 1 {
				continue
			}
			choices, weights := d.choices(v, clusters)
			best := 0
			for i, cluster := range choices {
				if weights[i] > weights[best] && loads[cluster] < size {
					best = i
				}
			}
			clusters[v], moved = choices[best], moved || best > 0
			loads[own]--
			loads[clusters[v]]++
		}
	}
}

// choices returns the cluster of v, then the earliest and the latest that it could
// run in, with the weight of its edges into each.
func (d *digraph) choices(v int32, clusters []int32) (choices [3]int32, weights [3]int64) {
	choices = [3]int32{clusters[v], none, int32(len(clusters))}
	targets, edgeWeights := d.Arcs(v)
	for i, u := range targets {
		cluster, way := clusters[u], d.ways[d.Offsets[v]+int64(i)]
		if way == inward && cluster > choices[1] {
			choices[1], weights[1] = cluster, 0
		} else if way == outward && cluster < choices[2] {
			choices[2], weights[2] = cluster, 0
		}
		for j, choice := range choices {
			if cluster == choice {
				weights[j] += edgeWeights.At(i)
			}
		}
	}
	return choices, weights
}
