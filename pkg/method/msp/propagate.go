package msp

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// propagate is weighted label propagation. In each round all vertices choose at
// once, by the clusters of the round before, as the MapReduce job does.
func propagate(ctx context.Context, g *graph.Graph, rules coarsen.Rules) []int32 {
	p := newPropagation(g, rules)
	for round := 0; round < Rounds && ctx.Err() == nil; round++ {
		p.choose(random.Hash(rules.Seed, round))
		p.refuseOverflow()
		if Settled(p.apply(), int64(len(p.voters))) {
			break
		}
	}
	return p.choices
}

type propagation struct {
	coarsen.Rules
	g       *graph.Graph
	voters  []voter
	choices []int32
	// By column and cluster: what it weighs, and the weight that wishes to join it.
	loads, demand [][]int64
	counters      []*voteCounter // by worker
}

// A voter holds all that an arc needs of its target, for one cache miss.
type voter struct {
	cluster   int32
	influence float32
}

func newPropagation(g *graph.Graph, rules coarsen.Rules) *propagation {
	n := g.Vertices()
	p := &propagation{Rules: rules, g: g, voters: make([]voter, n), choices: make([]int32, n), counters: make([]*voteCounter, rules.Threads)}
	for range rules.Caps {
		p.loads, p.demand = append(p.loads, make([]int64, n)), append(p.demand, make([]int64, n))
	}
	p.eachVertex(func(v int) {
		targets, weights := g.Arcs(int32(v))
		p.voters[v] = voter{int32(v), Influence(weights.Sum(len(targets)), g.WeightColumn(0).At(v))}
		for column, loads := range p.loads {
			loads[v] = g.WeightColumn(column).At(v)
		}
	})
	return p
}

func (p *propagation) eachVertex(body func(v int)) {
	parallel.For(p.Threads, len(p.voters), parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			body(v)
		}
	})
}

func (p *propagation) choose(seed uint64) {
	parallel.For(p.Threads, len(p.voters), parallel.Grain/4, func(worker, lo, hi int) {
		if p.counters[worker] == nil {
			p.counters[worker] = new(voteCounter)
		}
		for v := lo; v < hi; v++ {
			if p.choices[v] = p.voters[v].cluster; Active(seed, int64(v)) {
				p.choices[v] = p.winner(v, p.counters[worker], seed)
			}
			if p.choices[v] != p.voters[v].cluster {
				p.add(p.demand, p.choices[v], v, 1)
			}
		}
	})
}

func (p *propagation) winner(v int, counter *voteCounter, seed uint64) int32 {
	targets, weights := p.g.Arcs(int32(v))
	tallies, own := counter.count(targets, weights, p.voters), p.voters[v].cluster
	weight := func(column int) int64 { return p.g.WeightColumn(column).At(v) }
	// Looking up a cluster's room is a cache miss, and the favourite mostly has some.
	for _, trusting := range []bool{true, false} {
		choice := NewChoice(seed, int64(own))
		for _, t := range tallies {
			if choice.Contends(t.votes) {
				choice.Offer(t.cluster, t.votes, trusting || p.hasRoom(int32(t.cluster), weight))
			}
		}
		if winner := int32(choice.Winner()); winner == own || p.hasRoom(winner, weight) {
			return winner
		}
	}
	return own
}

func (p *propagation) hasRoom(cluster int32, weight func(column int) int64) bool {
	for column, limit := range p.Caps {
		if p.loads[column][cluster]+weight(column) > limit {
			return false
		}
	}
	return true
}

// refuseOverflow keeps the caps. Where all who wish to join a cluster fit, all
// may. The others are admitted one by one, in the order of their numbers.
func (p *propagation) refuseOverflow() {
	contested := make([][]int32, parallel.Chunks(len(p.voters), parallel.Grain))
	p.eachVertex(func(v int) {
		chosen := p.choices[v]
		if chosen != p.voters[v].cluster && !p.hasRoom(chosen, func(column int) int64 { return p.demand[column][chosen] }) {
			contested[v/parallel.Grain] = append(contested[v/parallel.Grain], int32(v))
		}
	})
	applicants := slices.Concat(contested...)
	for _, v := range applicants {
		p.add(p.demand, p.choices[v], int(v), -1)
	}
	for _, v := range applicants {
		chosen := p.choices[v]
		if p.hasRoom(chosen, func(column int) int64 { return p.demand[column][chosen] + p.g.WeightColumn(column).At(int(v)) }) {
			p.add(p.demand, chosen, int(v), 1)
		} else {
			p.choices[v] = p.voters[v].cluster
		}
	}
}

// apply moves the vertices to their wishes, and counts those that change.
func (p *propagation) apply() int64 {
	return parallel.Sum(p.Threads, len(p.voters), parallel.Grain, func(_, lo, hi int) (changed int64) {
		for column, demand := range p.demand {
			for cluster := lo; cluster < hi; cluster++ {
				if demand[cluster] != 0 {
					atomic.AddInt64(&p.loads[column][cluster], demand[cluster])
					demand[cluster] = 0
				}
			}
		}
		for v := lo; v < hi; v++ {
			if own := &p.voters[v].cluster; *own != p.choices[v] {
				p.add(p.loads, *own, v, -1)
				*own = p.choices[v]
				changed++
			}
		}
		return changed
	})
}

// add adds sign times the weight of v to a cluster's sums, from any thread.
func (p *propagation) add(sums [][]int64, cluster int32, v int, sign int64) {
	for column := range sums {
		atomic.AddInt64(&sums[column][cluster], sign*p.g.WeightColumn(column).At(v))
	}
}
