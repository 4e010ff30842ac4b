package dishap

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/spelling"
)

// A Linkage says how similar two clusters are, given the edges between them.
type Linkage int

const (
	// Single takes their most similar edge.
	Single Linkage = iota
	// Complete takes their least similar edge.
	Complete
	// Average takes the sum over their edges, over the product of their weights.
	Average
)

var linkageNames = []string{"single", "complete", "average"}

// LinkageNamed reads a value of --linkage. Empty means Single.
func LinkageNamed(name string) (Linkage, error) {
	index := slices.Index(linkageNames, name)
	if index < 0 && name != "" {
		return Single, fault.New("there is no linkage %s; choose single, complete or average", spelling.Quote(name, "single", "complete", "average"))
	}
	return Linkage(max(index, 0)), nil
}

// Join merges the similarities of two edges between the same clusters.
func (l Linkage) Join(a, b int64) int64 {
	switch l {
	case Single:
		return max(a, b)
	case Complete:
		return min(a, b)
	default:
		return a + b
	}
}

// affinity rates two clusters of those weights by their joined similarity.
func (l Linkage) affinity(joined, weight, otherWeight int64) float64 {
	if l == Average {
		return float64(joined) / (float64(max(weight, 1)) * float64(max(otherWeight, 1)))
	}
	return float64(joined)
}

// JoinOf is the Join of the linkage of that name, or nil for the empty name.
func JoinOf(name string) func(a, b int64) int64 {
	if linkage, err := LinkageNamed(name); name != "" && err == nil {
		return linkage.Join
	}
	return nil
}
