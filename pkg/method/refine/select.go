package refine

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// Eviction and refilling need the best few of all vertices. They find in a sample how good that is,
// and scan for those, on threads and with no sort of all.

// Each round looks further down the list of vertices, and from this one on at all.
const firstFullRound = 3

// reachOf is how many times the weight that has to move a round looks at.
func reachOf(round int) float64 {
	if round >= firstFullRound {
		return math.Inf(1)
	}
	return float64(int(2) << (2 * round))
}

// A scored vertex has a key, of which the highest comes first.
type scored struct {
	vertex int32
	part   int32 // that it is ranked for
	key    float64
}

func highestFirst(a, b scored) int { return cmp.Compare(b.key, a.key) }

// A scorer gives the part and key of a vertex, or nowhere to leave it out. It runs on any thread.
type scorer func(l *affinities, v int32) (part int32, key float64)

// gainForWeight favours a heavy vertex that gains, and one that loses little for its weight.
func gainForWeight(gain int64, weight float64, tieBreak uint64) float64 {
	score := float64(gain) - float64(uint32(tieBreak)*0x9e3779b1)/(1<<40)
	if gain > 0 {
		return score * weight
	}
	return score / weight
}

// sample draws a vertex from every stride, which makes about 2 sqrt(n/k) of each part. It returns
// by part, and sorted, those that are not fixed or left out.
func (s *State) sample(score scorer) (byPart [][]scored, stride int) {
	const grain = 256
	stride = 1 + int(math.Sqrt(float64(len(s.parts)/s.K())))/2
	drawn, salt := arcs.Sized(&s.drawn, len(s.parts)/stride), s.random.Uint64()
	parallel.For(s.Threads, len(drawn), grain, func(worker, lo, hi int) {
		for i := lo; i < hi; i++ { // a loop of its own, so that its cache misses overlap
			v := int32(i*stride + random.Below(random.Hash(salt, i), stride))
			drawn[i] = scored{v, s.parts[v], float64(s.ratings[v].inner)}
		}
		for i := lo; i < hi; i++ {
			c := &drawn[i]
			if c.part, c.key = score(s.linksOf(worker), c.vertex); s.Pinned(c.vertex) {
				c.part = nowhere
			}
		}
	})
	byPart = s.byPart(drawn)
	parallel.For(s.Threads, s.K(), 1+grain*s.K()/(len(drawn)+1), func(_, lo, hi int) {
		for _, list := range byPart[lo:hi] {
			slices.SortFunc(list, highestFirst)
		}
	})
	return byPart, stride
}

// byPart deals the vertices to their parts, in order, and drops those that have none.
func (s *State) byPart(vertices []scored) [][]scored {
	starts := make([]int, s.K()+2)
	for _, c := range vertices {
		starts[c.part+1]++
	}
	starts[0] = 0
	sorted, lists := make([]scored, parallel.PrefixSum(starts)), make([][]scored, s.K())
	for part := range lists {
		lists[part] = sorted[starts[part+1]:starts[part+1]:starts[part+2]]
	}
	for _, c := range vertices {
		if c.part != nowhere {
			lists[c.part] = append(lists[c.part], c)
		}
	}
	return lists
}

// thresholdOf is the key a little past where a sorted sample reaches that weight, or -Inf if it does not.
func thresholdOf(sample []scored, weight float64, weigh func(v int32) float64) float64 {
	for i := 0; i+1 < len(sample); i++ {
		if weight -= weigh(sample[i].vertex); weight <= 0 {
			return sample[i+1].key
		}
	}
	return math.Inf(-1)
}

// scan lists the vertices that are not fixed or left out. A key must be at
// most the vertex's gain for its weight, and none that is wanted below lowest.
func (s *State) scan(lowest float64, score scorer) []scored {
	if s.interiorBounds == nil {
		s.boundInterior()
	}
	collect(s, &s.scanned, func(worker, lo, hi int, found []scored) []scored {
		l := s.linksOf(worker)
		for word := lo >> 6; word<<6 < hi; word++ {
			candidates := s.boundary[word]
			if s.dormant != nil {
				candidates |= s.dormant[word]
			}
			if float64(s.interiorBounds[word]) >= lowest {
				candidates = ^uint64(0) >> max(word<<6+64-hi, 0)
			}
			for ; candidates != 0; candidates &= candidates - 1 {
				v := int32(word<<6 + bits.TrailingZeros64(candidates))
				if part, key := score(l, v); part != nowhere && !s.Pinned(v) {
					found = append(found, scored{v, part, key})
				}
			}
		}
		return found
	})
	s.work += int64(len(s.parts) / 16)
	return slices.Concat(s.scanned...)
}

func (s *State) boundInterior() {
	if s.interiorBounds = make([]float32, len(s.boundary)); s.objective != nil {
		return // bounds of 0 rule out no vertex
	}
	parallel.For(s.Threads, len(s.parts), s.grain(), func(worker, lo, hi int) {
		for first := lo; first < hi; first += 64 {
			s.interiorBounds[first>>6] = float32(-s.leastStrength(s.linksOf(worker), int32(first), int32(min(first+64, hi))))
		}
	})
}

// leastStrength is the least edge weight for its size of any of the vertices lo..hi-1.
func (s *State) leastStrength(l *affinities, lo, hi int32) float64 {
	least := math.MaxFloat32
	if !s.Graph.Weighted() && len(s.Limits) == 1 && s.Graph.WeightColumn(0) == nil {
		degree := math.MaxInt
		for v := lo; v < hi; v++ {
			degree = min(degree, s.Graph.Degree(v))
		}
		return float64(degree)
	}
	for v := lo; v < hi; v++ {
		targets, weights := l.Arcs(s.Graph, v)
		if strength := float64(weights.Sum(len(targets))) / s.tracker.Size(v); strength < least {
			least = strength
		}
	}
	return least
}
