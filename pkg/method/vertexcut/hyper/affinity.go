package hyper

import "math"

// Unit is the pull of one copy that is certain to stay.
const Unit = 1 << 10

// A Curve says how hard a net pulls a node towards a part that holds so many of
// its other pins. The last entry serves all larger counts.
type Curve [16]int64

func (c *Curve) at(pins int32) int64 { return c[min(uint32(pins), uint32(len(c)-1))] }

// Exact counts copies: one pin in a part pulls as hard as any number.
var Exact = Smooth(0)

// Smooth is the chance that a copy remains if each pin leaves with the chance
// doubt: 1 - doubt^pins. Unlike Exact it rewards a move that only brings a net
// nearer to leaving a part, which leads a search across plateaus.
func Smooth(leaveChance float64) *Curve {
	var curve Curve
	gone := 1.0
	for pins := range curve {
		curve[pins] = Unit - int64(math.Round(Unit*gone))
		gone *= leaveChance
	}
	return &curve
}

// Affinities holds, for one node at a time, how hard its nets pull it towards each
// part. It serves one thread.
type Affinities struct {
	// Towards is by part, and is 0 but for the parts in Parts.
	Towards    []int64
	Parts      []int32
	wide       []int32  // the wide nets of the node at hand
	prefetched int32    // keeps the reads of warm from being optimised away
	_          [64]byte // keeps two workers' sums off one cache line
}

// NewAffinities serves placements of k parts.
func NewAffinities(k int) *Affinities {
	return &Affinities{Towards: make([]int64, k, k+8), Parts: make([]int32, 0, k+16)}
}

// Sum adds up the pulls on v, as if it were in no part.
func (s *Affinities) Sum(p *Placement, v int32, curve *Curve) {
	towards, parts := s.Towards, s.Parts[:cap(s.Parts)]
	for _, part := range s.Parts {
		towards[part] = 0
	}
	own, found := p.Parts[v], 0
	s.wide = s.wide[:0]
	for _, net := range p.Nets.Of(v) {
		start := p.starts[net]
		header := p.slots[start]
		if header.Part > fewCopies {
			s.wide = append(s.wide, net)
			continue
		}
		for _, c := range p.slots[start+1:][:header.Part] {
			others := c.Pins
			if c.Part == own {
				others--
			}
			before := towards[c.Part]
			after := before + int64(header.Pins)*curve.at(others)
			towards[c.Part], parts[found] = after, c.Part
			// 1 as the sum leaves 0. A branch here is mispredicted too often.
			found += int(uint64((before-1)&-after) >> 63)
		}
	}
	if s.Parts = parts[:found]; len(s.wide) > 0 {
		s.addWide(p, v, curve)
	}
}

// prefetch draws the counts of some nets into the cache. Sum stalls on each in turn,
// since its loops end unpredictably; here the reads overlap.
func (s *Affinities) prefetch(p *Placement, nets []int32) {
	var sum int32
	for _, net := range nets {
		sum += p.slots[p.starts[net]].Part
	}
	s.prefetched = sum
}

// Gain is by how much the affinity of v, which is placed, rises if it moves to another part.
func (p *Placement) Gain(v, to int32, curve *Curve) (gain int64) {
	for _, net := range p.Nets.Of(v) {
		gain += int64(p.Cost(net)) * (curve.at(p.pinsIn(net, to)) - curve.at(p.pinsIn(net, p.Parts[v])-1))
	}
	return gain
}

func (p *Placement) pinsIn(net, part int32) int32 {
	copies := p.Copies(net)
	if len(copies) > fewCopies {
		at, _ := search(copies, part)
		copies = copies[at:min(at+1, len(copies))]
	}
	for _, c := range copies {
		if c.Part == part {
			return c.Pins
		}
	}
	return 0
}
