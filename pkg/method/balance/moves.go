package balance

import (
	"math/big"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// MoveBudget is floor(share * returning), where returning counts the vertices that
// have a part in the older partition. One whose part is gone counts as a move.
func MoveBudget(share float64, returning int64) int64 {
	exact := decimal(share)
	return floor(exact.Mul(exact, big.NewRat(returning, 1))).Int64()
}

// TooFewMoves refuses a budget below the moves that the other constraints need.
func TooFewMoves(needed, allowed, returning int64) error {
	return fault.New("balancing the parts takes %d moves, and %d are allowed; ask for --max-moves %s", needed, allowed, roundedUp(needed, returning))
}
