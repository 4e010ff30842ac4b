package source

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A cellMatrix is an adjacency matrix that says nothing about its own symmetry or values.
type cellMatrix struct {
	rows, columns int64
	// each visits the entries, counted from 0. It is called twice, and may find the sizes.
	each func(visit cellVisitor) error
	// rightLabels, if set, name the columns of a two-sided graph.
	rightLabels map[int64]string
}

type cellVisitor func(row, column int64, value float64) error

// A cellSurvey is what a first pass finds.
type cellSurvey struct {
	allOnes, inRange bool
	// skew sums a hash of each entry, with the sign of its side of the diagonal.
	skew uint64
}

func (c *cellSurvey) add(row, column int64, value float64) error {
	c.allOnes, c.inRange = c.allOnes && value == 1, c.inRange && value >= 0 && value <= lines.MaxWeight
	hash := random.Hash(random.Hash(math.Float64bits(value), min(row, column)), max(row, column))
	if row < column {
		c.skew += hash
	} else if row > column {
		c.skew -= hash
	}
	return nil
}

// readCells emits a matrix. Of a symmetric one it takes one half, or the weights would double.
func (n *numbered) readCells(m *cellMatrix) error {
	survey := cellSurvey{allOnes: true, inRange: true}
	if err := m.each(survey.add); err != nil {
		return err
	}
	switch name := n.stream.Name(); {
	case max(m.rows, m.columns) > graph.MaxVertices:
		return fault.At(name, 0, "the matrix has more than %d rows or columns; write its entries as a list of edges", graph.MaxVertices)
	case m.rows != m.columns && !n.twoSided:
		return errNotSquare(name, 0, m.rows, m.columns)
	case !survey.inRange && n.options.Weighted:
		return fault.At(name, 0, "some values are negative, missing, or 2^53 or more, and so no weights; drop --weighted")
	case !survey.inRange && !n.options.Unweighted:
		n.usePattern()
	default:
		n.weighted = n.options.Weighted || !survey.allOnes && !n.options.Unweighted
	}
	half := survey.skew == 0 && !n.twoSided
	if n.rightLabels = m.rightLabels; half {
		n.fact("symmetric")
	}
	err := m.each(func(row, column int64, value float64) error {
		if half && row > column {
			return nil
		}
		if !n.weighted {
			value = 1
		}
		return n.edge(row+1, column+1, value)
	})
	if err != nil {
		return err
	}
	return n.declareAll(m.rows, 0)
}

func errNotSquare(name string, line, rows, columns int64) error {
	return fault.At(name, line, "the matrix has %d rows and %d columns, so they are different vertices; give a square one, or a general one to partition-edges", rows, columns)
}
