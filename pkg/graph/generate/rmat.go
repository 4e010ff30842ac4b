package generate

import (
	"cmp"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/random"
)

// RMAT drops each edge into the adjacency matrix by choosing one quadrant after
// another (Chakrabarti, Zhan and Faloutsos). Each vertex gets one edge in its
// own row, so that none is left out. Edges may repeat.
type RMAT struct {
	Vertices int
	Degree   int
	// A, B and C are the chances of the top left, top right and bottom left
	// quadrants. The bottom right has the rest.
	A, B, C float64
}

// Model draws the graph that belongs to seed.
func (r RMAT) Model(seed uint64) (Model, error) {
	err := cmp.Or(checkDegree(r.Vertices, r.Degree),
		checkRange("-a", r.A, 0.001, 1), checkRange("-b", r.B, 0.001, 1), checkRange("-c", r.C, 0.001, 1))
	if err != nil {
		return Model{}, err
	}
	if sum := r.A + r.B + r.C; sum >= 1 {
		return Model{}, fault.New("-a, -b and -c add up to %.3g; keep them below 1, since the fourth quadrant has the rest", sum)
	}
	m := matrix{size: r.Vertices, top: chance(r.A + r.B), left: [2]int{chance(r.A / (r.A + r.B)), chance(r.C / (1 - r.A - r.B))}}
	return Model{r.Vertices, r.Degree, func(ends []int, v int) []int {
		own := random.Hash(seed, v)
		for edge := range r.Degree / 2 {
			row := v
			if edge > 0 {
				row = m.row(random.Hash(own, -edge))
			}
			column := m.column(random.Hash(own, edge), row)
			if column == row {
				column = (row + 1) % r.Vertices
			}
			ends = append(ends, row, column)
		}
		return ends
	}}, nil
}

// A matrix is halved as evenly as can be, so its size need not be a power of 2.
type matrix struct {
	size int
	top  int    // the chance of the top half
	left [2]int // the chance of the left half, in the top and in the bottom half
}

func (m matrix) row(seed uint64) int {
	coins, rows := coins{seed: seed}, span{0, m.size}
	for rows.length > 1 {
		rows = rows.half(coins.miss(m.top))
	}
	return rows.first
}

func (m matrix) column(seed uint64, row int) int {
	coins, rows, columns := coins{seed: seed}, span{0, m.size}, span{0, m.size}
	for columns.length > 1 {
		bottom := atLeast(row, rows.half(1).first)
		rows, columns = rows.half(bottom), columns.half(coins.miss(m.left[bottom]))
	}
	return columns.first
}

type span struct{ first, length int }

// half is the lower half of s for 0, and the upper for 1.
func (s span) half(upper int) span {
	return span{s.first + upper*((s.length+1)/2), (s.length + 1 - upper) / 2}
}

// coins cuts each hash into four tosses of 16 bits.
type coins struct {
	seed, bits uint64
	tosses     int
}

func chance(probability float64) int { return int(probability * (1 << 16)) }

// miss is 0 with the given chance, and else 1.
func (c *coins) miss(chance int) int {
	if c.bits >>= 16; c.tosses%4 == 0 {
		c.bits = random.Hash(c.seed, c.tosses)
	}
	c.tosses++
	return atLeast(int(uint16(c.bits)), chance)
}

// atLeast is 1 if a >= b and else 0, without a branch that would be a coin toss.
func atLeast(a, b int) int { return int(uint(b-a-1) >> 63) }
