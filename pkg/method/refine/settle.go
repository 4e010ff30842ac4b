package refine

import (
	"sync/atomic"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// A notice tells the neighbours of some booked vertices of their moves.
type notice struct {
	vertices []int32
	parts    []int32 // by arc: that of its target
	moves    []shift // by arc: that of its source
	arcs.Block
}

// settle rates the booked vertices anew, and lets the owners of their neighbours update those.
// It goes in waves, which bounds the memory.
func (s *State) settle() {
	const noticesPerThread = 16
	grain := max(min(arcs.BlockLength, parallel.Grain*len(s.parts)/(s.Graph.ArcCount()+1)), 1)
	if missing := min(noticesPerThread*s.Threads, parallel.Chunks(len(s.booked), grain)) - len(s.notices); missing > 0 {
		s.notices = append(s.notices, make([]notice, missing)...)
	}
	var twice atomic.Int64 // the rise of the inner weights, which each edge is in twice
	for rest := s.booked; len(rest) > 0; {
		wave := rest[:min(len(rest), grain*len(s.notices))]
		notices, count := s.notices[:parallel.Chunks(len(wave), grain)], 0
		parallel.For(s.Threads, len(wave), grain, func(worker, lo, hi int) {
			twice.Add(s.rateMovers(s.linksOf(worker), wave[lo:hi], &notices[lo/grain]))
		})
		for i := range notices {
			count += len(notices[i].Targets)
		}
		parallel.Owners(s.Threads, count, func(o *parallel.Owner) {
			for i := range notices {
				for own := range o.Of(notices[i].Targets) {
					s.tell(&notices[i], own)
				}
			}
		})
		rest, s.work = rest[len(wave):], s.work+2*int64(count+4*len(wave))
	}
	if len(s.booked) > len(s.isBooked)/8 {
		clear(s.isBooked)
	} else {
		for _, m := range s.booked {
			s.isBooked.remove(m.vertex)
		}
	}
	s.booked, s.cost = s.booked[:0], s.cost-twice.Load()/2
}

// rateMovers rates vertices that have left those parts, fills their notice, and returns by how
// much the inner weights rise, theirs and their neighbours'.
func (s *State) rateMovers(l *affinities, moves []move, n *notice) (rise int64) {
	vertices := arcs.Sized(&n.vertices, len(moves))
	for i, m := range moves {
		vertices[i] = m.vertex
		rise -= s.ratings[m.vertex].inner
	}
	n.Load(s.Graph, vertices)
	n.parts = n.Look(s.parts)
	shifts := arcs.Sized(&n.moves, len(n.parts))
	for i, m := range moves {
		v, from, to := m.vertex, m.part, s.parts[m.vertex]
		lo, hi := n.Span(i)
		for arc := lo; arc < hi; arc++ {
			shifts[arc] = shift{from, to}
			part, stayed := n.parts[arc], s.isBooked.bit(n.Targets[arc])-1
			rise += (n.Weights.At(arc)&equalMask(part, to) - n.Weights.At(arc)&equalMask(part, from)) & stayed
		}
		l.Sum(n.parts[lo:hi], n.WeightsIn(lo, hi))
		s.complete(l, v, to, nowhere)
		s.rateBy(l, v)
		rise += s.ratings[v].inner - s.priceOf(v, from, to) // the price is an edge with one end
	}
	return rise
}

// tell updates the targets of some arcs of a notice.
func (s *State) tell(n *notice, own []int32) {
	var hubs int64
	for _, arc := range own {
		u, m := n.Targets[arc], n.moves[arc]
		if !s.isBooked.has(u) {
			s.ratings[u].follow(n.parts[arc], m.from, m.to, n.Weights.At(int(arc)))
		}
		s.boundary.add(u)
		own[hubs] = arc
		hubs += s.hubs.members.bit(u)
	}
	for _, arc := range own[:hubs] {
		s.hubs.update(n.Targets[arc], n.moves[arc].from, n.moves[arc].to, n.Weights.At(int(arc)))
	}
}
