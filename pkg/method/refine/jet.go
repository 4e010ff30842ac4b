package refine

import (
	"context"
)

// A JetRound is one run of Jet refinement.
type JetRound struct {
	// Temperature is the share of its inner edge weight that a vertex may offer to lose.
	Temperature float64
	// Patience is how many steps in a row may fail to improve the cut by 0.1%.
	Patience int
}

// Jet refines by the method of Gilbert, Madduri, Boman and Rajamanickam. In each
// step many vertices move at once, with no regard to the bounds, and eviction and
// refilling then restore them. So a vertex that gains much can enter a full part, and one
// that loses little leaves in its place. It ends at the best partition that it met.
func (s *State) Jet(ctx context.Context, round JetRound, budget Budget) {
	const mostSteps = 200
	j := newJet(s, round.Temperature)
	if s.checkpoint(); s.objective == nil { // else a rating may change with no neighbour's move
		s.dormant = newBitset(len(s.parts))
	}
	best, meter := s.Score(), s.newMeter(budget)
	for step, fruitless := 0, 0; step < mostSteps && fruitless < round.Patience && ctx.Err() == nil; step++ {
		moved := j.step(step)
		s.restoreBounds(false)
		fruitless++
		if score := s.Score(); !best.Better(score) {
			if score.compareBounds(best) < 0 || score.Cut < best.Cut-best.Cut/1000 {
				fruitless = 0
			}
			best = score
			s.checkpoint()
		}
		if !meter.pays(s.work, best.Cut) || moved == 0 && j.idle {
			break
		}
		j.idle = moved == 0
	}
	s.rollBack(0)
	for i, word := range s.dormant {
		s.boundary[i] |= word
	}
	s.dormant = nil
}

// usualCostShare is the share of a full part's toll that is charged when there is no flood.
// The whole toll would stop the slow drift by which good cuts form.
const usualCostShare = 0.3

type jet struct {
	*State
	temperature   float64
	isCandidate   bitset
	locked        bitset // those that moved in the last step, and sit this one out
	candidates    [][]move
	evictionCosts []float64 // by part
	rivals        []rivals  // by thread
	// idle says that the last step moved nothing. After two such, no step would.
	idle bool
}

func newJet(s *State, temperature float64) *jet {
	n := len(s.parts)
	return &jet{
		State: s, temperature: temperature, isCandidate: newBitset(n), locked: newBitset(n),
		evictionCosts: make([]float64, s.K()), rivals: make([]rivals, s.Threads),
	}
}

// step makes the moves of the step of that number, and counts them.
func (j *jet) step(number int) (moved int) {
	if j.refresh(number%4 == 0); number%4 == 0 {
		j.estimateEvictionCosts()
	}
	j.findCandidates()
	j.limitInflow()
	if j.objective == nil {
		j.afterburner()
	} else {
		j.afterburnerByTrial()
	}
	return j.apply()
}

// findCandidates lists the vertices that would gain, or lose little, by moving to their best other part.
func (j *jet) findCandidates() {
	clear(j.isCandidate)
	collect(j.State, &j.candidates, func(worker, lo, hi int, candidates []move) []move {
		for _, v := range j.promising(j.linksOf(worker), lo, hi, j.locked, j.temperature, 1) {
			if j.outweighsEviction(v, usualCostShare) {
				j.isCandidate.add(v)
				candidates = append(candidates, move{v, j.ratings[v].target})
			}
		}
		return candidates
	})
}

func (j *jet) apply() (moved int) {
	if j.bookChunks(j.candidates) {
		copy(j.locked, j.isBooked)
		moved = len(j.booked)
	} else {
		moved = j.bookInTurn()
	}
	j.settle()
	return moved
}

func (j *jet) bookInTurn() (moved int) {
	clear(j.locked)
	for _, chunk := range j.candidates {
		for _, candidate := range chunk {
			if v := candidate.vertex; j.admissible(v, candidate.part) && j.tryBook(v, candidate.part) {
				j.locked.add(v)
				moved++
			}
		}
	}
	return moved
}
