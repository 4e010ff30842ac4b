package balance

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// CheckK refuses more parts than there are vertices.
func CheckK(k int, vertices int64) error {
	if int64(k) > vertices {
		return fault.New("k is %d but the graph has %d vertices; no part may be empty, so ask for at most %d", k, vertices, vertices)
	}
	return nil
}

// TooFewGroups refuses more parts than there are groups and vertices outside them.
func TooFewGroups(k int, pieces int64) error {
	return fault.New("k is %d but the groups and the vertices outside them make only %d pieces; no part may be empty, so ask for at most %[2]d", k, pieces)
}

// FixedBeyond refuses a thing, such as `vertex "a"`, that is fixed to none of k parts.
func FixedBeyond(thing string, part int32, k int) error {
	return fault.New("%s is fixed to part %d, and the parts are 0 to %d; fix it to one of those, or ask for more parts", thing, part, k-1)
}

// A Quantity words the refusals about one column of vertex weights.
type Quantity struct {
	// Noun is what the column holds, and Flag is what loosens its limits.
	Noun, Flag string
}

// QuantityOf names one of several columns. With edgeLoad, the last holds degrees.
func QuantityOf(column, columns int, edgeLoad bool) Quantity {
	switch {
	case edgeLoad && column == columns-1:
		return Quantity{"an edge load", "--edge-imbalance"}
	case columns == 1 || edgeLoad && columns == 2:
		return Quantity{"a weight", "--imbalance"}
	default:
		return Quantity{fmt.Sprintf("a weight (column %d)", column+1), "--imbalance"}
	}
}

// TooHeavy refuses a thing, such as `vertex "a"`, that outweighs the limit of the
// largest part, which at an imbalance of 0 would be target.
func (q Quantity) TooHeavy(thing string, weight, limit, target int64) error {
	return fault.New("%s has %s of %d, and no part may hold more than %d; ask for fewer parts, or for %s", thing, q.Noun, weight, limit, q.Remedy(weight, target))
}

// Remedy gives the flag, with the least value to four decimals, under which a part
// of that target may hold load.
func (q Quantity) Remedy(load, target int64) string {
	target = max(target, 1)
	return q.Flag + " " + roundedUp(max(load-target, 0), target)
}

// roundedUp prints a fraction to at most four decimals, and never below its value.
func roundedUp(numerator, denominator int64) string {
	const scale = 10000
	steps := big.NewRat(numerator, denominator)
	value := steps.SetFrac(ceil(steps.Mul(steps, big.NewRat(scale, 1))), big.NewInt(scale)).FloatString(4)
	return strings.TrimSuffix(strings.TrimRight(value, "0"), ".")
}
