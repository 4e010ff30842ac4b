package hyper

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// A net with more than fewCopies is wide. Reading all its copies for each of its
// pins would cost its size times k, so only sampledCopies of them become candidates
// for a pin. A wide net still counts in full towards every candidate.
const fewCopies, sampledCopies = 128, 16

// Wide reports whether a net has too many copies to read for each pin.
func (p *Placement) Wide(net int32) bool { return p.slots[p.starts[net]].Part > fewCopies }

// Candidates returns the copies of a net, or some of them, by draw, if it is wide.
func (p *Placement) Candidates(net int32, draw uint64) []Copy {
	copies := p.Copies(net)
	if len(copies) <= fewCopies {
		return copies
	}
	// A window may hang over either end, so that every copy is as likely to be in it.
	end := 1 + random.Below(draw, len(copies)+sampledCopies-1)
	return copies[max(end-sampledCopies, 0):min(end, len(copies))]
}

// Reaches reports whether a net has a copy in a part.
func (p *Placement) Reaches(net, part int32) bool { return p.pinsIn(net, part) > 0 }

func search(copies []Copy, part int32) (at int, found bool) {
	for n := len(copies); n > 1; n -= n / 2 {
		at += n / 2 & int((copies[at+n/2].Part-part-1)>>31)
	}
	if copies[at].Part < part {
		return at + 1, false
	}
	return at, copies[at].Part == part
}

// addSorted is AddPins for a wide net. It works in place, in the net's spare slots.
func addSorted(copies []Copy, part, pins int32) []Copy {
	at, found := search(copies, part)
	if !found {
		return slices.Insert(copies, at, Copy{part, pins})
	}
	if copies[at].Pins += pins; copies[at].Pins == 0 {
		return slices.Delete(copies, at, at+1)
	}
	return copies
}

// addWide adds the wide nets of v to the sums of its other nets. The candidates are
// the parts found so far, its own, the lightest, and a sample from each wide net.
func (s *Affinities) addWide(p *Placement, v int32, curve *Curve) {
	own, kept := p.Parts[v], len(s.Parts)
	nominate := func(part int32) {
		if part != Unplaced && s.Towards[part] == 0 {
			s.Towards[part], s.Parts = 1, append(s.Parts, part) // the 1 only marks it
		}
	}
	nominate(own)
	nominate(p.Lightest())
	draw := random.Hash(uint64(p.Loads[p.Lightest()]), v)
	for _, net := range s.wide {
		for _, c := range p.Candidates(net, random.Hash(draw, net)) {
			nominate(c.Part)
		}
	}
	for _, net := range s.wide {
		add := func(part, pins int32) {
			if part == own {
				pins--
			}
			s.Towards[part] += int64(p.Cost(net)) * curve.at(pins)
		}
		if copies := p.Copies(net); len(copies) > 4*len(s.Parts) {
			at := 0
			for _, part := range s.Parts {
				// Sampled parts come in runs, which need one search each.
				if at++; at >= len(copies) || copies[at].Part != part {
					var found bool
					if at, found = search(copies, part); !found {
						continue
					}
				}
				add(part, copies[at].Pins)
			}
		} else {
			for _, c := range copies {
				if s.Towards[c.Part] > 0 {
					add(c.Part, c.Pins)
				}
			}
		}
	}
	for _, part := range s.Parts[kept:] {
		if s.Towards[part]--; s.Towards[part] > 0 {
			s.Parts[kept] = part
			kept++
		}
	}
	s.Parts = s.Parts[:kept]
}
