package balance

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/graph"
)

// A side compares loads with their limits, or with their floors: a floor is a limit on
// the negated load. Amounts that it adds up over columns are in units of the first.
type side struct {
	columns []bounded
	sign    int64 // 1 for limits, and -1 for floors
	broken  int   // the number of loads beyond their bounds
}

// A column holds one kind of weight, by vertex and by part.
type column struct {
	weights graph.Weights
	loads   []int64
	unit    float64
}

type bounded struct {
	column
	bounds []int64
}

// newSide bounds as many of the first columns as there are bounds for.
func newSide(columns []column, bounds Loads, sign int64) side {
	s := side{sign: sign}
	for i := range bounds {
		s.columns = append(s.columns, bounded{columns[i], bounds[i]})
	}
	s.recount()
	return s
}

func (s *side) recount() {
	s.broken = 0
	for i := range s.columns {
		for part := range int32(len(s.columns[i].bounds)) {
			s.broken += negative(s.slack(&s.columns[i], part))
		}
	}
}

func negative(x int64) int { return int(uint64(x) >> 63) }

// slack is how far part is within its bound, and negative if it is beyond.
func (s *side) slack(c *bounded, part int32) int64 { return s.sign * (c.bounds[part] - c.loads[part]) }

// foresee counts the bounds that will be broken once v has moved to another part.
func (s *side) foresee(v, from, to int32) {
	for i := range s.columns {
		c := &s.columns[i]
		shift, left, joined := s.sign*c.weights.At(int(v)), s.slack(c, from), s.slack(c, to)
		s.broken += negative(left+shift) - negative(left) + negative(joined-shift) - negative(joined)
	}
}

// bears reports whether part can come nearer to its bounds by the weight of v, and add to no breach.
func (s *side) bears(v, part int32) bool {
	for i := range s.columns {
		if c := &s.columns[i]; c.weights.At(int(v)) > max(s.slack(c, part), 0) {
			return false
		}
	}
	return true
}

// leastSlack is that of the tightest column, or +Inf if there is none.
func (s *side) leastSlack(part int32) float64 {
	least := math.Inf(1)
	for i := range s.columns {
		c := &s.columns[i]
		if slack := float64(s.slack(c, part)) * c.unit; slack < least {
			least = slack
		}
	}
	return least
}

// breach is how far part is beyond its bounds.
func (s *side) breach(part int32) (sum float64) {
	for i := range s.columns {
		c := &s.columns[i]
		sum += float64(max(-s.slack(c, part), 0)) * c.unit
	}
	return sum
}

// breaches adds up the breach of every part.
func (s *side) breaches() (sum float64) {
	if s.broken > 0 {
		for part := range int32(len(s.columns[0].loads)) {
			sum += s.breach(part)
		}
	}
	return sum
}

// breachRemoved is by how much the breach of part falls if it goes back from its bounds by the weight of v.
func (s *side) breachRemoved(v, part int32) (sum float64) {
	for i := range s.columns {
		c := &s.columns[i]
		sum += float64(min(c.weights.At(int(v)), max(-s.slack(c, part), 0))) * c.unit
	}
	return sum
}

// breachAdded is by how much the breach of part rises if it goes towards its bounds by the weight of v.
func (s *side) breachAdded(v, part int32) (sum float64) {
	for i := range s.columns {
		c := &s.columns[i]
		sum += float64(max(c.weights.At(int(v))-max(s.slack(c, part), 0), 0)) * c.unit
	}
	return sum
}

// on returns the side with the same bounds on other columns.
func (s *side) on(columns []column) side {
	other := side{make([]bounded, len(s.columns)), s.sign, s.broken}
	for i, c := range s.columns {
		other.columns[i] = bounded{columns[i], c.bounds}
	}
	return other
}
